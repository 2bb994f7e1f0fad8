// Chooses a picture's depth and palette, and gives each pixel its value.
import { AssetError, UsageError } from '../../errors.ts'
import { CLEAR, colourDistance, type Picture } from '../../loaders/content.ts'
import { describePosition, markAt } from '../../loaders/raster.ts'
import { DEPTHS } from '../../loaders/sprites/modes.ts'
import { colourOfPixel, defaultPalettes, pixelOfColour } from '../../loaders/sprites/palettes.ts'
import { FIT_HINT } from '../../request/parameters/lossy.ts'
import { formatColour } from '../../request/wording.ts'

/** What is asked of a picture's colours. What is absent is chosen. */
export interface ColourRequest {
  bpp?: number
  /** Absent for a palette of the picture's own. */
  palette?: 'default' | number[]
  reorder?: boolean
  /** Without a mask, see-through pixels need a value to themselves. */
  masked: boolean
}

export interface Colouring {
  bpp: number
  /** Laid out like the picture. */
  values: Uint32Array
  palette: number[]
  /** Entries from this one on may change places. */
  firstMovableEntry: number
  warnings: string[]
}

/** Each visible colour and where it first appears. */
type FirstPlaces = Map<number, number>

const PALETTE_DEPTHS = DEPTHS.filter((bpp) => bpp <= 8)
const MOST_LISTED = 8
const FIXED = { firstMovableEntry: 256, warnings: [] }

/** The least depth that can number this many colours. */
export const findPaletteDepth = (count: number) => PALETTE_DEPTHS.find((bpp) => count <= 1 << bpp)

/** Gives each pixel its value, at the least depth that shows the picture exactly unless one is asked for. */
export function colourPicture(picture: Picture, request: ColourRequest): Colouring {
  const { bpp, palette } = request
  if (bpp && bpp > 8) {
    if (palette) throw new UsageError(`a picture of ${bpp}bpp has no palette\nRemove palette=, or use 8bpp or less.`)
    return colourDirectly(picture, bpp)
  }
  if (palette) return colourInGivenPalette(picture, palette, request)
  const firstPlaces = countColours(picture, 256)
  if (picture.indexed && !request.reorder) {
    const kept = keepIndices(picture, picture.indexed, request)
    if (kept) return kept
  }
  const own = colourInOwnPalette(picture, firstPlaces, request)
  if (own && picture.indexed && !request.reorder) {
    own.warnings.push(`the colours are renumbered, as their numbers do not fit ${bpp}bpp; add reorder to say so`)
  }
  if (own) return own
  if (bpp) throw tooManyColours(picture, bpp, request.masked)
  return colourDirectly(picture, findTrueDepth(picture))
}

/** No colouring of the picture has fewer bits a pixel than this. */
export const findLeastDepth = (picture: Picture) =>
  findPaletteDepth(countColours(picture, 256).size) ?? findTrueDepth(picture)

const findTrueDepth = ({ pixels }: Picture) => (pixels.every((rgb) => rgb === CLEAR || at16bpp(rgb) === rgb) ? 16 : 32)

/** What the screen is to show. Without a mask, a see-through pixel shows whichever colour its value has. */
export function atScreenDepth({ width, height, pixels }: Picture, colouring: Colouring, masked: boolean): Picture {
  const { bpp, values, palette } = colouring
  const colours = bpp > 8 ? [] : palette.length > 0 ? palette : defaultPalettes[bpp]
  const shown = pixels.map((rgb, at) => {
    if (rgb === CLEAR) return masked ? CLEAR : (colours[values[at]] ?? 0)
    return bpp === 16 ? at16bpp(rgb) : rgb
  })
  return { width, height, pixels: shown }
}

const at16bpp = (rgb: number) => colourOfPixel(pixelOfColour(rgb, 16), 16)

/** It stops counting after one more than `most`. */
function countColours({ pixels }: Picture, most: number): FirstPlaces {
  const firstPlaces: FirstPlaces = new Map()
  // The colour that was last met in each slot, which spares most pixels a look into the Map.
  const recent = new Int32Array(4096).fill(CLEAR)
  for (let at = 0; at < pixels.length; at++) {
    const rgb = pixels[at]
    const slot = Math.imul(rgb, 0x9e3779b1) >>> 20
    if (recent[slot] === rgb || rgb === CLEAR) continue
    recent[slot] = rgb
    if (!firstPlaces.has(rgb) && firstPlaces.set(rgb, at).size > most) break
  }
  return firstPlaces
}

function mapPixels({ pixels }: Picture, valueAt: (rgb: number, at: number) => number): Uint32Array {
  const values = new Uint32Array(pixels.length)
  for (let at = 0; at < pixels.length; at++) if (pixels[at] !== CLEAR) values[at] = valueAt(pixels[at], at)
  return values
}

function keepIndices(picture: Picture, indexed: NonNullable<Picture['indexed']>, request: ColourRequest) {
  const { indices, palette } = indexed
  const matters = (at: number) => !request.masked || picture.pixels[at] !== CLEAR
  let highest = 0
  for (let at = 0; at < indices.length; at++) if (indices[at] > highest && matters(at)) highest = indices[at]
  const bpp = request.bpp ?? findPaletteDepth(highest + 1) ?? 8
  if (highest >> bpp === 0) {
    const values = new Uint32Array(indices).map((index) => (index >> bpp ? 0 : index))
    return { ...FIXED, bpp, values, palette: palette.slice(0, 1 << bpp) }
  }
  if (request.reorder !== false) return
  const at = indices.findIndex((index, at) => index >> bpp > 0 && matters(at))
  throw new AssetError(
    `the pixel at ${describePosition(at, picture.width)} has colour number ${indices[at]}, but ${bpp}bpp ends at ${(1 << bpp) - 1}\n` +
      `Use bpp=${findPaletteDepth(highest + 1)}, or remove reorder=false.`,
    [markAt(at, picture.width)],
  )
}

function colourInOwnPalette(
  picture: Picture,
  firstPlaces: FirstPlaces,
  { bpp, masked }: ColourRequest,
): Colouring | undefined {
  const reserved = !masked && picture.pixels.includes(CLEAR) ? [0] : []
  const palette = [...reserved, ...firstPlaces.keys()]
  const least = findPaletteDepth(palette.length)
  if (!least || (bpp && bpp < least)) return
  const numbers = new Map(palette.map((rgb, index) => [rgb, index]))
  const values = mapPixels(picture, (rgb) => numbers.get(rgb) ?? 0)
  return { bpp: bpp ?? least, values, palette, firstMovableEntry: reserved.length, warnings: [] }
}

function colourInGivenPalette(picture: Picture, given: 'default' | number[], request: ColourRequest): Colouring {
  const coloursAt = (bpp: number) => (given === 'default' ? defaultPalettes[bpp] : given.slice(0, 1 << bpp))
  const firstPlaces = countColours(picture, 256)
  const lacking = (bpp: number) => [...firstPlaces].filter(([rgb]) => !coloursAt(bpp).includes(rgb))
  // Pictures that share a palette get one depth, whichever of its colours each uses.
  const depths = request.bpp
    ? [request.bpp]
    : given === 'default'
      ? PALETTE_DEPTHS
      : [findPaletteDepth(given.length) ?? 8]
  const [bpp] = depths.toSorted((a, b) => lacking(a).length - lacking(b).length)
  const colours = coloursAt(bpp)
  if (lacking(bpp).length > 0) throw notInPalette(picture, lacking(bpp), colours, bpp)
  const numbers = new Map([...firstPlaces.keys()].map((rgb) => [rgb, colours.indexOf(rgb)]))
  const values = mapPixels(picture, (rgb, at) => {
    const own = picture.indexed?.indices[at] ?? -1
    return colours[own] === rgb ? own : (numbers.get(rgb) ?? 0)
  })
  return { ...FIXED, bpp, values, palette: given === 'default' ? [] : colours }
}

function colourDirectly(picture: Picture, bpp: number): Colouring {
  const values = mapPixels(picture, (rgb) => pixelOfColour(rgb, bpp))
  return { ...FIXED, bpp, values, palette: [], warnings: bpp === 16 ? warnOfMergedColours(picture, values) : [] }
}

function warnOfMergedColours({ pixels, width }: Picture, values: Uint32Array): string[] {
  const owners = new Int32Array(1 << 15).fill(CLEAR)
  for (let at = 0; at < pixels.length; at++) {
    const rgb = pixels[at]
    const owner = owners[values[at]]
    if (rgb === CLEAR || rgb === owner) continue
    if (owner !== CLEAR) {
      return [
        `${hex(owner)} and ${hex(rgb)} (at ${describePosition(at, width)}) are one colour at 16bpp; bpp=32 keeps all apart`,
      ]
    }
    owners[values[at]] = rgb
  }
  return []
}

const hex = (rgb: number) => `#${formatColour(rgb)}`

function tooManyColours(picture: Picture, bpp: number, masked: boolean): AssetError {
  const MOST_COUNTED = 1024
  const firstPlaces = countColours(picture, MOST_COUNTED)
  const clear = !masked && picture.pixels.includes(CLEAR) ? 1 : 0
  // A table of every colour is far quicker than a Map, and only the pages that are touched take memory.
  const counts = new Uint32Array(1 << 24)
  const { pixels } = picture
  for (let at = 0; at < pixels.length; at++) if (pixels[at] !== CLEAR) counts[pixels[at]]++
  const rarest = [...firstPlaces]
    .map(([rgb, at]) => ({ rgb, at, count: counts[rgb] }))
    .sort((a, b) => a.count - b.count)
    .slice(0, Math.min(MOST_LISTED, firstPlaces.size + clear - (1 << bpp)))
  const count = firstPlaces.size > MOST_COUNTED ? `over ${MOST_COUNTED}` : firstPlaces.size
  const listed = rarest.map(
    ({ rgb, at, count }) => `${hex(rgb)} (${count} px, at ${describePosition(at, picture.width)})`,
  )
  return new AssetError(
    `the picture has ${count} colours${clear ? ' and one for see-through' : ''}, but ${bpp}bpp allows ${1 << bpp}\n` +
      `The rarest: ${listed.join(', ')}\nUse fewer colours, or bpp=${findPaletteDepth(firstPlaces.size + clear) ?? 32}.\n${FIT_HINT}`,
    rarest.map(({ at }) => markAt(at, picture.width)),
  )
}

function notInPalette(picture: Picture, lacking: [rgb: number, at: number][], colours: number[], bpp: number) {
  const listed = lacking.slice(0, MOST_LISTED).map(([rgb, at]) => {
    const [nearest] = colours.toSorted((a, b) => colourDistance(a, rgb) - colourDistance(b, rgb))
    return `${hex(rgb)} at ${describePosition(at, picture.width)}: the nearest is ${hex(nearest)}`
  })
  return new AssetError(
    `the picture has colours that the ${bpp}bpp palette lacks\n${listed.join('\n')}\n` +
      `Draw with the palette, or remove palette= to give the picture its own.\n${FIT_HINT}`,
    lacking.map(([, at]) => markAt(at, picture.width)),
  )
}
