// Finds which of the console's colours each pixel stands for.
import { AssetError } from '../../errors.ts'
import { CLEAR, colourDistance, type Picture } from '../../loaders/content.ts'
import { describePosition } from '../../loaders/raster.ts'
import { counted, formatColour } from '../../request/wording.ts'
import {
  builtInPalettes,
  type ColourMatch,
  colourNames,
  FAR,
  findNearestColour,
  resemblesColour,
  SEE_THROUGH,
} from './palettes.ts'

/** A picture in the console's colour numbers. */
export interface Numbered {
  source: Picture
  numbers: Uint8Array
  /** The palette that it seems to have been drawn with. */
  palette: number[]
  warnings: string[]
}

/** One colour of a picture, or one entry of an indexed picture's palette. */
interface UsedColour {
  rgb: number
  index?: number
  firstPixel: number
  pixelCount: number
}

export interface MatchedColours {
  palette: number[]
  colours: (UsedColour & ColourMatch)[]
  /** For each pixel, its place in `colours`. */
  places: Uint16Array
}

/** More colours than this are a photograph, whatever its rows look like. */
const MOST_COLOURS = 4096
const WARNINGS_LISTED = 6
/** TMSColor's users draw colour 0 in this grey. */
const TMSCOLOR_KEY = 0x404040
/** PVColLib's users draw colour 0 in magenta, at index 0. Editors that keep fewer bits save it a little darker. */
const isMagenta = (rgb: number) => colourDistance(rgb, 0xff00ff) <= 2 * 8 ** 2
const AS_COLOUR_0: ColourMatch = { number: SEE_THROUGH, distance: 0 }

function minimumBy<T>(items: T[], measure: (item: T) => number): T {
  const measures = items.map(measure)
  return items[measures.indexOf(Math.min(...measures))]
}

/** The colours in the order in which they first appear, or nothing when there are too many. */
function listUsedColours({ pixels, indexed }: Picture) {
  const colours: UsedColour[] = []
  const places = new Uint16Array(pixels.length)
  const counts = new Int32Array(MOST_COLOURS)
  const known = new Map<number, number>()
  // A direct-mapped cache in front of the map makes the largest pictures several times as quick.
  const cachedKeys = new Int32Array(256).fill(CLEAR - 1)
  const cachedPlaces = new Uint16Array(256)
  const indices = indexed?.indices
  for (let at = 0; at < pixels.length; at++) {
    const key = indices && pixels[at] !== CLEAR ? indices[at] : pixels[at]
    const slot = Math.imul(key, 0x9e3779b1) >>> 24
    if (cachedKeys[slot] !== key) {
      if (!known.has(key)) {
        if (colours.length === MOST_COLOURS) return undefined
        known.set(key, colours.push({ rgb: pixels[at], index: indices?.[at], firstPixel: at, pixelCount: 0 }) - 1)
      }
      cachedKeys[slot] = key
      cachedPlaces[slot] = known.get(key) as number
    }
    places[at] = cachedPlaces[slot]
    counts[cachedPlaces[slot]]++
  }
  return { colours: colours.map((colour, place) => ({ ...colour, pixelCount: counts[place] })), places }
}

/** Whether the file's own palette is in the console's order. Its indices tell shades apart that a guess would not. */
function isInConsoleOrder({ indexed }: Picture, colours: UsedColour[], given?: number[]): boolean {
  if (!indexed || colours.some(({ rgb, index = 0 }) => rgb !== CLEAR && index > 15)) return false
  const [first, ...rest] = indexed.palette.slice(0, 16)
  // Programs that make a PNG smaller drop the unused entries at the end of its palette.
  const isLongEnough = rest.length === 15 || (rest.length >= 2 && (first === rest[0] || isMagenta(first)))
  return isLongEnough && rest.every((rgb, i) => rgb === given?.[i + 1] || resemblesColour(rgb, i + 1))
}

function standsForColour0({ rgb, index }: UsedColour, inOrder: boolean, given?: number[]): boolean {
  if (rgb === CLEAR || (inOrder && index === 0)) return true
  if (inOrder || given?.includes(rgb, 1)) return false
  return rgb === given?.[0] || rgb === TMSCOLOR_KEY || (index === 0 && isMagenta(rgb))
}

function guessPalette(colours: UsedColour[]): number[] {
  const misfit = (palette: number[]) =>
    colours.reduce((sum, { rgb }) => sum + Math.min(4 * FAR, findNearestColour(palette, rgb).distance), 0)
  return minimumBy(builtInPalettes, misfit)
}

/** Art may be pasted together from several palettes, so the picture's own decides only when no other does better. */
function matchAnyPalette(rgb: number, palette: number[]): ColourMatch {
  const own = findNearestColour(palette, rgb)
  const matches = builtInPalettes.map((other) => findNearestColour(other, rgb))
  const best = minimumBy([own, ...matches], (match) => match.distance)
  return best.distance === 0 || (own.distance > FAR && best.distance <= FAR) ? best : own
}

/** Matches each colour of a picture to one of the console's, by the `given` palette or else the likeliest. */
export function matchColours(source: Picture, given?: number[]): MatchedColours | undefined {
  const used = listUsedColours(source)
  if (!used) return undefined
  const inOrder = isInConsoleOrder(source, used.colours, given)
  const isColour0 = (colour: UsedColour) => standsForColour0(colour, inOrder, given)
  const palette = given ?? guessPalette(used.colours.filter((colour) => !isColour0(colour)))
  const match = (colour: UsedColour): ColourMatch => {
    const { rgb, index = 0 } = colour
    if (isColour0(colour)) return AS_COLOUR_0
    if (inOrder && (!given || given[index] === rgb)) return { number: index, distance: 0 }
    return given ? findNearestColour(given, rgb) : matchAnyPalette(rgb, palette)
  }
  return { palette, places: used.places, colours: used.colours.map((colour) => ({ ...colour, ...match(colour) })) }
}

export function numberColours(source: Picture, given?: number[]): Numbered {
  const matched = matchColours(source, given)
  if (!matched) {
    throw new AssetError(
      `the picture has more than ${MOST_COLOURS} colours, but the ColecoVision has 15\n` +
        'Add dither or fit to have them reduced, or redraw it with two colours in each row of 8 pixels.',
    )
  }
  const { palette, colours, places } = matched
  const numberAtPlace = Uint8Array.from(colours, ({ number }) => number)
  const numbers = new Uint8Array(places.length)
  for (let at = 0; at < places.length; at++) numbers[at] = numberAtPlace[places[at]]
  return { source, numbers, palette, warnings: warnOfPoorMatches(matched, source.width) }
}

function warnOfPoorMatches({ colours }: MatchedColours, width: number): string[] {
  const describe = ({ rgb, firstPixel }: UsedColour) =>
    `#${formatColour(rgb)} (at ${describePosition(firstPixel, width)})`
  const warnings: string[] = []
  const takenBy = new Map<number, UsedColour>()
  for (const colour of colours) {
    const { rgb, number, distance } = colour
    if (number === SEE_THROUGH) continue
    const becomes = `${colourNames[number]} (${number})`
    const other = takenBy.get(number)
    if (distance > FAR) {
      const hint = isMagenta(rgb) ? `; transparent=${formatColour(rgb)} makes it see-through` : ''
      warnings.push(`${describe(colour)} is far from every ColecoVision colour, and becomes ${becomes}${hint}`)
    } else if (!other) {
      takenBy.set(number, colour)
    } else if (other.rgb !== rgb) {
      warnings.push(`${describe(other)} and ${describe(colour)} both become ${becomes}`)
    }
  }
  const unlisted = warnings.splice(WARNINGS_LISTED).length
  return unlisted > 0 ? [...warnings, `and so it is with ${counted(unlisted, 'more colour')}`] : warnings
}

/** The picture as the console shows it. */
export function paintNumbers({ source: { width, height }, numbers, palette }: Numbered): Picture {
  const colours = Int32Array.from(palette.with(SEE_THROUGH, CLEAR))
  const pixels = new Int32Array(numbers.length)
  for (let at = 0; at < numbers.length; at++) pixels[at] = colours[numbers[at]]
  return { width, height, pixels }
}
