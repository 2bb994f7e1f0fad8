// Reads the query's mode, depth, palette and mask, and turns each picture into pixel values.
import { AssetError, UsageError } from '../../errors.ts'
import { CLEAR, type Picture, type Source } from '../../loaders/content.ts'
import { chooseMode, decodeMode, type Mode } from '../../loaders/sprites/modes.ts'
import type { Query } from '../../request/query.ts'
import { atScreenDepth, type ColourRequest, colourPicture, findLeastDepth } from './colours.ts'
import type { PixelSheet } from './sheet.ts'

export const LARGEST_PROGRAM = 0x1c00000
const SQUARE = { width: 90, height: 90 }

/** What a picture was when it came from a sprite, which holds unless the query says otherwise. */
export interface Original {
  mode: Mode
  hasPalette: boolean
}

export interface MadeSheet {
  sheet: PixelSheet
  /** The picture as the machine is to show it. */
  expected: Picture
  /** What `expected` is compared with, to say how much fitting changed. */
  reference: Picture
  warnings: string[]
}

export type SheetMaker = (picture: Picture, names: string[], original?: Original) => MadeSheet

/** Changes a picture so that it can be coloured as requested. `reference` is as in `FittedPictures`. */
export type Adapter = (picture: Picture, request: ColourRequest) => { picture: Picture; reference: Picture } | undefined

/** Reads the query once, for all the pictures of an asset. */
export function createSheetMaker(source: Source, adapt?: Adapter): SheetMaker {
  const { query } = source
  const asked = readAskedMode(query)
  const palette = loadAskedPalette(source)
  return (given, names, original) => {
    const kept = query.bpp || query.palette || asked ? undefined : original
    const masked = query.mask ?? given.pixels.includes(CLEAR)
    const askedBpp = asked?.bpp ?? query.bpp ?? kept?.mode.bpp
    checkRoom(given, askedBpp)
    const request: ColourRequest = {
      bpp: askedBpp,
      palette: kept && !kept.hasPalette && kept.mode.bpp <= 8 ? 'default' : palette,
      reorder: query.reorder,
      masked,
    }
    const adapted = adapt?.(given, request)
    const picture = adapted?.picture ?? given
    const colouring = colourPicture(picture, request)
    const { bpp, values, warnings, firstMovableEntry } = colouring
    const reorder = query.reorder ?? !picture.indexed
    const width = picture.width / names.length
    const solid = masked
      ? stackFrames(
          picture.pixels.map((rgb) => Number(rgb !== CLEAR)),
          picture.width,
          width,
        )
      : undefined
    const sheet = {
      names,
      width,
      height: picture.height,
      palette: colouring.palette,
      mode: asked ?? chooseMode(bpp, query.dpi ?? original?.mode.dpi ?? SQUARE),
      values: stackFrames(values, picture.width, width),
      solid: solid && new Uint8Array(solid),
      // A program that plots plain pixels with AND and OR counts on what is under the mask.
      freedom: {
        firstMovableEntry: reorder ? firstMovableEntry : 256,
        underMask: reorder && masked && query.as !== 'pixels',
      },
    }
    const expected = atScreenDepth(picture, colouring, masked)
    // Without a mask a see-through pixel shows some colour, which is no change.
    const aimed = adapted?.reference.pixels.map((rgb, at) => (rgb === CLEAR ? expected.pixels[at] : rgb))
    return { sheet, expected, reference: aimed ? { ...expected, pixels: aimed } : expected, warnings }
  }
}

/** Refuses a picture that is far too large before any work is spent on it. */
function checkRoom(picture: Picture, askedBpp: number | undefined): void {
  const { width, height } = picture
  if (4 * width * height <= LARGEST_PROGRAM) return
  const bpp = askedBpp ?? findLeastDepth(picture)
  const bytes = Math.ceil((width * height * bpp) / 8)
  if (bytes <= LARGEST_PROGRAM) return
  throw new AssetError(
    `${width}x${height} pixels at ${bpp}bpp take ${bytes} bytes, but the target riscos holds at most ${LARGEST_PROGRAM}\n` +
      'Use a smaller picture or fewer colours, take a piece of it with crop=X,Y,W,H, or add fit and resize=WxH.',
  )
}

/** Frames that lie side by side, one after another. */
function stackFrames(values: Int32Array | Uint32Array, width: number, frameWidth: number): Uint32Array {
  const result = new Uint32Array(values.length)
  let to = 0
  for (let left = 0; left < width; left += frameWidth) {
    for (let from = left; from < values.length; from += width, to += frameWidth) {
      result.set(values.subarray(from, from + frameWidth), to)
    }
  }
  return result
}

function readAskedMode({ mode: number, bpp, dpi }: Query): Mode | undefined {
  if (number === undefined) return
  const mode = decodeMode(number)
  if (!mode || mode.pixelBits !== mode.bpp) {
    throw new UsageError(
      `mode ${number} is ${mode ? 'kept for BBC Micro programs' : 'for text only'}\nUse another, such as 12, 13, 27 or 28.`,
    )
  }
  if (bpp && bpp !== mode.bpp)
    throw new UsageError(`mode ${number} has ${mode.bpp}bpp, not ${bpp}\nRemove bpp= or mode=.`)
  if (dpi) throw new UsageError('a mode has its own resolution\nRemove dpi= or mode=.')
  return mode
}

function loadAskedPalette({ query: { palette }, loadPalette }: Source): ColourRequest['palette'] {
  if (palette === undefined || palette === 'own') return
  if (palette === 'default') return palette
  if (/^[a-z]+$/i.test(palette)) {
    throw new UsageError(`palette cannot be "${palette}"\nIt takes own, default or the path of a palette or a picture.`)
  }
  const colours = loadPalette(palette)
  if (colours) return colours.map((rgb) => (rgb === CLEAR ? 0 : rgb))
  throw new AssetError(
    `${palette} does not number its colours\nUse a palette file, a swatch or an indexed picture, or palette=default.`,
  )
}
