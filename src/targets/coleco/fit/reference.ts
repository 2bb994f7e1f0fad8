// What a fitted picture aims at. Pixel art in the console's colours is told from a photograph, because in art most
// pixels are right already and must stay as they are.
import { CLEAR, type Picture } from '../../../loaders/content.ts'
import type { Query } from '../../../request/query.ts'
import { findClashes, mergeBlacks } from '../clashes.ts'
import { type MatchedColours, matchColours, type Numbered } from '../colours.ts'
import { FAR, findNearestColour, palettes, SEE_THROUGH } from '../palettes.ts'

/** In place of a colour number, for a pixel that is none of the console's colours. */
export const FOREIGN = 16

export interface Reference {
  /** The source, with the colours that stand for the console's replaced by those of `palette`. */
  picture: Picture
  /** The colour that each pixel should keep if it can, or `FOREIGN`. */
  numbers: Uint8Array
  palette: number[]
  isArt: boolean
}

/**
 * A picture is art when this share of its pixels stand for the console's colours. No benchmark records other values for
 * this or the next two.
 */
const ART_SHARE = 0.9
/** In art, any colour as near as this to one of the console's stands for it. */
const NEAR = 12 ** 2
/** A picture of so few colours was drawn by hand, even if they are not the console's. */
const FEW_COLOURS = 16

type Colour = MatchedColours['colours'][number]

/** Of the colours that become one number, the commonest stands for it, and so do those that are very near. */
function listNativeColours(colours: Colour[]): Colour[] {
  const commonest = new Map<number, Colour>()
  for (const colour of colours) {
    const rival = commonest.get(colour.number)
    if (colour.distance <= FAR && colour.pixelCount > (rival?.pixelCount ?? 0)) commonest.set(colour.number, colour)
  }
  return colours.filter((colour) => colour.distance <= NEAR || commonest.get(colour.number) === colour)
}

const countOpaquePixels = (colours: Colour[]) =>
  colours.reduce((sum, { rgb, pixelCount }) => sum + (rgb === CLEAR ? 0 : pixelCount), 0)

export function buildNumberedReference(source: Picture, given: number[] | undefined, query: Query): Reference {
  const dithers = Boolean(query.dither)
  const matched = matchColours(source, given)
  if (!matched) return buildPhotoReference(source, given ?? palettes.mame)
  const { colours, places } = matched
  const native = new Set(listNativeColours(colours))
  const isArt = countOpaquePixels([...native]) >= ART_SHARE * countOpaquePixels(colours)
  const isDrawn = colours.length <= FEW_COLOURS
  const palette = isArt ? matched.palette : (given ?? palettes.mame)
  const aims = colours.map((colour) => {
    const { rgb, number, index } = colour
    // A photograph may have any colour by chance, so only an entry of its own can stand for colour 0.
    const isKey = number === SEE_THROUGH && (isArt || isDrawn || index === 0)
    if (isKey || rgb === CLEAR) return { rgb: CLEAR, number: SEE_THROUGH }
    if (isArt && native.has(colour)) return { rgb: palette[number], number }
    const keepsNearest = isDrawn && !isArt && !dithers
    return { rgb, number: keepsNearest ? findNearestColour(palette, rgb).number : findExactColour(palette, rgb) }
  })
  const pixels = new Int32Array(places.length)
  const numbers = new Uint8Array(places.length)
  for (let at = 0; at < places.length; at++) {
    pixels[at] = aims[places[at]].rgb
    numbers[at] = aims[places[at]].number
  }
  if (isArt && !query.overlay && query.as !== 'sprites')
    keepMergedBlacks({ source, numbers, palette, warnings: [] }, pixels)
  const { width, height, animation } = source
  return { picture: { width, height, pixels, animation }, numbers, palette, isArt: isArt || (isDrawn && !dithers) }
}

/** Where an exact conversion would merge indices 0 and 1, so does a fitted one. */
function keepMergedBlacks(picture: Numbered, pixels: Int32Array): void {
  const { numbers, palette, source } = picture
  if (!source.indexed || numbers.includes(FOREIGN)) return
  const merged = mergeBlacks(picture, findClashes(picture)).picture.numbers
  for (let at = 0; at < numbers.length; at++)
    if (merged[at] !== numbers[at]) pixels[at] = merged[at] === SEE_THROUGH ? CLEAR : palette[merged[at]]
  numbers.set(merged)
}

/** Each pixel's colour number, with the nearest in place of `FOREIGN`. */
export const listNearestNumbers = ({ picture, numbers, palette }: Reference): Uint8Array =>
  numbers.map((number, at) => (number === FOREIGN ? findNearestColour(palette, picture.pixels[at]).number : number))

function findExactColour(palette: number[], rgb: number): number {
  const number = palette.indexOf(rgb, 1)
  return number < 0 ? FOREIGN : number
}

function buildPhotoReference(picture: Picture, palette: number[]): Reference {
  const { pixels } = picture
  const numbers = new Uint8Array(pixels.length)
  for (let at = 0; at < pixels.length; at++) {
    numbers[at] = pixels[at] === CLEAR ? SEE_THROUGH : findExactColour(palette, pixels[at])
  }
  return { picture, numbers, palette, isArt: false }
}

/** Fills a reference out to whole tiles by repeating its edges, so that the filling asks for no other colour. */
export function padReference(reference: Reference): Reference {
  const { picture } = reference
  const width = 8 * Math.ceil(picture.width / 8)
  const height = 8 * Math.ceil(picture.height / 8)
  if (width === picture.width && height === picture.height) return reference
  const pixels = new Int32Array(width * height)
  const numbers = new Uint8Array(width * height)
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const from = Math.min(y, picture.height - 1) * picture.width + Math.min(x, picture.width - 1)
      pixels[y * width + x] = picture.pixels[from]
      numbers[y * width + x] = reference.numbers[from]
    }
  }
  return { ...reference, picture: { width, height, pixels }, numbers }
}
