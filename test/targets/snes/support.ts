import { fileURLToPath } from 'node:url'
import { codecs } from '../../../src/codecs/index.ts'
import { CLEAR } from '../../../src/loaders/content.ts'
import { verifyByDrawing } from '../../../src/pipeline/verify.ts'
import { seededRandom } from '../../../src/random.ts'
import { snesConverter } from '../../../src/targets/snes/converter.ts'
import { diskFile, memoryFile, paint, paintIndexed, sourceOf } from '../../support/pictures.ts'

/** Converts a picture, a file or other art. `files` has what `palette=` may name. */
export function convert(art, query = '', files = {}) {
  const file = art.open ? art : memoryFile({ art: art.kind ? paint(1, 1, () => 0) : art, ...files })
  const source = sourceOf(file, `${query}&store`, 'snes')
  const conversion = snesConverter.convert(art.kind ? { ...source, art } : source)
  return withNamedParts({ ...conversion, source })
}

const withNamedParts = (conversion) => ({
  ...conversion,
  ...Object.fromEntries(conversion.parts.map(({ name, bytes }) => [name, bytes])),
})

/** The plain conversion and, if it has one, a rearrangement. Each is checked as a build checks it. */
export function listArrangements(conversion) {
  const { rearrange } = verifyByDrawing(conversion, snesConverter)
  if (!rearrange) return [conversion]
  const parts = rearrange(codecs.sdd1.pricer({}), 'normal')
  return [conversion, withNamedParts({ ...conversion, parts })]
}

/** One of the small files that stand for faults which converters are known to have. */
export const caseFile = (name) => diskFile(fileURLToPath(new URL(`../../fixtures/cases/${name}`, import.meta.url)))

/** The error that a conversion ends with. */
export function refusal(...args) {
  try {
    convert(...args)
  } catch (error) {
    return error
  }
  throw new Error('the picture was converted')
}

export const words = (bytes) =>
  Array.from({ length: bytes.length / 2 }, (_, i) => bytes[2 * i] + 256 * bytes[2 * i + 1])

/** Colour number `n`, different from all others at 15 bits. */
export const shade = (n) => ((n & 31) << 19) | (((n >> 5) & 31) << 11) | ((n >> 10) << 3)

/** Pixels without the bits that the console drops. */
export const at15Bits = (pixels) => pixels.map((rgb) => (rgb === CLEAR ? CLEAR : rgb & 0xf8f8f8))

/** An indexed picture whose entry n has `shade(n)`, unless it is given a palette. */
export function numbered(
  width,
  height,
  entryAt,
  { palette = Array.from({ length: 256 }, (_, n) => shade(n)), clear } = {},
) {
  return paintIndexed(width, height, palette, entryAt, clear)
}

/** A row of 8x8 tiles, each of which shows one set of colour numbers. */
export const tilesOf = (sets) =>
  paint(8 * sets.length, 8, (x, y) => shade(sets[x >> 3][(y * 8 + (x & 7)) % sets[x >> 3].length]))

/** Sets of 2 to `most` colours, each from one of `count` overlapping palettes of 15 out of `pool` colours. */
export function plantedSets(length, { count = 8, pool = 50, most = 8, seed = 1 } = {}) {
  const random = seededRandom(seed)
  const some = (from, size) => {
    const left = [...from]
    return Array.from({ length: size }, () => left.splice(random(left.length), 1)[0])
  }
  const palettes = Array.from({ length: count }, () => some(Array(pool).keys(), 15))
  return Array.from({ length }, () => some(palettes[random(count)], 2 + random(most - 1)))
}

/** One pixel of planar tiles, read as the hardware manuals describe it. `x` and `y` may reach into the next characters. */
export function slotAt(tiles, bpp, character, x, y) {
  const start = (character + (x >> 3) + 16 * (y >> 3)) * 8 * bpp + 2 * (y % 8)
  let slot = 0
  for (let plane = 0; plane < bpp; plane++) {
    if (tiles[start + 16 * Math.floor(plane / 2) + (plane % 2)] & (0x80 >> (x % 8))) slot += 2 ** plane
  }
  return slot
}

/** Draws a background with a row-major map, sharing no code with the converter. */
export function shownBy(
  { tiles, map, palette },
  { width, height },
  { bpp = 4, tile = 8, tileHeight = tile, backdrop = false } = {},
) {
  const [entries, colours] = [words(map), words(palette)]
  return paint(width, height, (x, y) => {
    const entry = entries[Math.floor(y / tileHeight) * Math.ceil(width / tile) + Math.floor(x / tile)]
    const within = (at, size, isFlipped) => (isFlipped ? size - 1 - (at % size) : at % size)
    const slot = slotAt(
      tiles,
      bpp,
      entry & 1023,
      within(x, tile, entry & 0x4000),
      within(y, tileHeight, entry & 0x8000),
    )
    if (slot === 0) return backdrop ? shade(colours[0]) : CLEAR
    return shade(colours[((entry >> 10) & 7) * 2 ** bpp + slot])
  }).pixels
}
