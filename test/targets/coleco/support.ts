import { CLEAR } from '../../../src/loaders/content.ts'
import { packArrangements } from '../../../src/pipeline/arrange.ts'
import { convertOrFit } from '../../../src/pipeline/fit.ts'
import { Packer } from '../../../src/pipeline/packer.ts'
import { verifyByDrawing } from '../../../src/pipeline/verify.ts'
import { seededRandom } from '../../../src/random.ts'
import { resolveSettings } from '../../../src/request/options.ts'
import { colecoConverter } from '../../../src/targets/coleco/converter.ts'
import { decodeAttributes } from '../../../src/targets/coleco/overlay/attributes.ts'
import { palettes } from '../../../src/targets/coleco/palettes.ts'
import { memoryFile, paint, sourceOf } from '../../support/pictures.ts'

export const { render, inspect } = colecoConverter
export const convert = (picture, query = '') => colecoConverter.convert(sourceOf(picture, `${query}&store`, 'coleco'))
export const partOf = ({ parts }, name) => [...parts.find((part) => part.name === name).bytes]

/** A picture whose colour numbers are `numberAt(x, y)`. */
export const numbered = (width, height, numberAt, palette = palettes.mame) =>
  paint(width, height, (x, y) => (numberAt(x, y) === 0 ? CLEAR : palette[numberAt(x, y)]))

/** A picture from rows of hexadecimal colour numbers. */
export const hex = (rows) => numbered(rows[0].length, rows.length, (x, y) => Number.parseInt(rows[y][x], 16))

/** A valid picture made of `kinds` different tiles, which have plain rows and rows that repeat. */
export function scenery(width, height, kinds, seed = 1) {
  const random = seededRandom(seed)
  const tiles = Array.from({ length: kinds }, () => {
    let row = [0, 0, 0]
    return Array.from({ length: 8 }, (_, y) => {
      const colours = y === 0 || random(3) === 0 ? [3 * random(6), 3 * random(6)] : row.slice(1)
      row = [[0, 255, row[0], 255 >> random(8), random(256)][random(5)], ...colours]
      return row
    })
  })
  const cells = Array.from({ length: width * height }, () => tiles[random(kinds)])
  return numbered(width, height, (x, y) => {
    const [pattern, ink, paper] = cells[(y >> 3) * width + (x >> 3)][y & 7]
    return (pattern << (x & 7)) & 128 ? ink : paper
  })
}

export function errorOf(work) {
  try {
    work()
  } catch (error) {
    return error
  }
  throw new Error('nothing was thrown')
}

export const samePixels = (a, b) =>
  a.width === b.width && Buffer.from(a.pixels.buffer).equals(Buffer.from(b.pixels.buffer))

/** Runs the whole job on the first of `files`, or on one picture, and gives its plain arrangement as a conversion. */
export function packFiles(files, query, settings = {}) {
  const source = sourceOf(files.pixels ? files : memoryFile(files), query, 'coleco')
  const all = { ...resolveSettings({ target: 'coleco', effort: 'fast', ...settings }), cartridge: 'standard' }
  const conversion = convertOrFit(source, all)
  const arrangements = packArrangements(verifyByDrawing(conversion, colecoConverter), new Packer(source.query, all))
  return { ...conversion, arrangements }
}

/** The places of the pixels in which two pictures differ. */
export const listDifferences = (a, b) => [...a.pixels.keys()].filter((at) => a.pixels[at] !== b.pixels[at])

/** Smooth shading with a hard-edged disc, in thousands of colours. */
export const photo = (width, height) =>
  paint(width, height, (x, y) => {
    const isDisc = (x - width / 2) ** 2 + (y - height / 2) ** 2 < (height / 3) ** 2
    const red = Math.floor((200 * x) / width) + 30
    const green = Math.floor((160 * y) / height) + 50
    return isDisc ? (green << 16) | (red << 8) | 90 : (red << 16) | (green << 8) | (230 - (green >> 1))
  })

/** The most sprites of an overlay on any line of the screen. */
export function countSpritesOnALine(converted) {
  const sprites = decodeAttributes(Uint8Array.from(partOf(converted, 'attributes')))
  const lines = Array.from({ length: 192 }, (_, line) => sprites.filter(({ y }) => line >= y && line < y + 16).length)
  return Math.max(...lines)
}

/** A valid screen with up to `count` round sprites over it, placed as the VDP allows, so that an overlay exists. */
export function sceneWithSprites(count, seed) {
  const random = seededRandom(seed)
  const rows = Array.from({ length: 768 }, () => [2 + random(3), 5 + random(3), random(256)])
  const picture = numbered(256, 192, (x, y) => {
    const [ink, paper, pattern] = rows[(y >> 3) * 32 + (x >> 3)]
    return ((pattern >> (y & 3)) << (x & 7)) & 128 ? ink : paper
  })
  const load = new Array(192 + 16).fill(0)
  let placed = 0
  for (let tries = 0; tries < 2000 && placed < count; tries++) {
    const [left, top, colour] = [random(241), random(177), 8 + random(8)]
    if (load.slice(top, top + 16).includes(4)) continue
    placed++
    for (let y = 0; y < 16; y++) {
      load[top + y]++
      for (let x = 0; x < 16; x++) {
        const isSet = (x - 7.5) ** 2 + (y - 7.5) ** 2 < 66 && random(3) > 0
        if (isSet) picture.pixels[(top + y) * 256 + left + x] = palettes.mame[colour]
      }
    }
  }
  return { picture, placed }
}

/** A tile of each colour, one below another. */
export const stripes = (colours) => paint(8, 8 * colours.length, (_x, y) => colours[y >> 3])

/** The colour number of each tile's first row, which must be of one colour. */
export const numbersOf = (converted) =>
  partOf(converted, 'colors').flatMap((color, row) =>
    row % 8 ? [] : partOf(converted, 'patterns')[row] ? color >> 4 : color & 15,
  )
