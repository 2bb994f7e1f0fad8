// From a board to a painting that is within the limits on colours and on tiles.

import type { Effort } from '../../../codecs/codec.ts'
import { AssetError } from '../../../errors.ts'
import type { Picture } from '../../../loaders/content.ts'
import type { Query } from '../../../request/query.ts'
import type { FitOptions } from '../../lossy/fitter.ts'
import type { DesignOptions } from '../../lossy/indexed/design.ts'
import { Painter } from '../../lossy/indexed/painter.ts'
import { copyPainting, type Painting, SETTLED } from '../../lossy/indexed/painting.ts'
import { finishPhoto, isPacked, sketchPhoto, smoothPhoto } from '../../lossy/indexed/photo.ts'
import { PixelPrices } from '../../lossy/indexed/rate.ts'
import { hasFewColours } from '../../lossy/indexed/reference.ts'
import { buildExactHistograms, MOST_ART_COLOURS } from '../../lossy/indexed/strays.ts'
import { reduceTo15Bits } from '../colour.ts'
import type { Merging } from '../tiles.ts'
import type { Board } from './board.ts'
import { TileMerger } from './merge.ts'
import { mendStrays } from './strays.ts'
import { groupByTile, listTiledCells, shareEqualTiles, tieTiles } from './tiling.ts'

/**
 * Rounds of repainting the merged tiles and choosing among them. Doubling the figure for `normal` gains under 0.05 dB
 * on the `fit-indexed` pictures.
 */
const ROUNDS: Record<Effort, number> = { fast: 1, normal: 4, max: 12 }
/** Twice the Mode 7 map. A photograph of more pixels has surely not been resized yet. */
const MOST_PHOTO_PIXELS = 2 * 1024 * 1024

/** A board whose sub-palettes are chosen, and whose pixels have their nearest colours. */
export interface Sketch extends Board {
  /** Present for pixel art in which only a few pixels had to change: their number. */
  strays?: number
  /** Whether it aims at colours without their low bits, as an exact conversion shows them. */
  dropsLowBits: boolean
}

/** The bits of 0xRRGGBB that the console keeps. */
const KEPT_BITS = 0xf8f8f8

/** CGRAM has 256 colours, and a sprite's entry 0 may be one more. */
export const mayFitExactly = (picture: Picture): boolean => hasFewColours(picture, 257, KEPT_BITS)

export function checkSizeIfPhoto(picture: Picture): void {
  if (!hasFewColours(picture, MOST_ART_COLOURS, KEPT_BITS)) checkPhotoSize(picture)
}

function checkPhotoSize({ width, height }: { width: number; height: number }): void {
  if (width * height <= MOST_PHOTO_PIXELS) return
  throw new AssetError(
    `the picture is ${width}x${height}, and one whose colours must change all over can be fitted up to ${MOST_PHOTO_PIXELS} pixels\n` +
      'Add resize=256x224 to make it a screen.',
  )
}

/** Art for the console has either nothing in the low three bits of each channel, or a copy of the high ones. */
const isConsoleColour = (rgb: number) => (rgb & 0x070707) === 0 || reduceTo15Bits(rgb) === rgb

/** `photoPalettes` is how many of the board's sub-palettes a photograph may use. */
export function sketchBoard(board: Board, photoPalettes: number, options: DesignOptions): Sketch {
  const { painting } = board
  const exact = { ...painting, aims: painting.aims.map((aim) => (aim === SETTLED ? aim : reduceTo15Bits(aim))) }
  const histogram = buildExactHistograms(painting) && buildExactHistograms(exact)
  const mended = histogram && mendStrays(exact, histogram)
  if (mended) return { ...board, ...mended, dropsLowBits: true }
  checkPhotoSize(painting)
  const dropsLowBits = painting.aims.every((aim) => aim === SETTLED || isConsoleColour(aim))
  const photo = { ...(dropsLowBits ? exact : painting), palettes: painting.palettes.slice(0, photoPalettes) }
  sketchPhoto(photo, options)
  return { ...board, painting: photo, dropsLowBits }
}

export interface Finish extends FitOptions {
  dither: Query['dither']
  merging: Merging
  mostTiles: number
}

/** Gives up detail at `bitCost`, merges tiles down to the limit, and dithers. The sketch stays as it is. */
export function finishSketch(sketch: Sketch, finish: Finish, bitCost: number): Painting {
  const { merging, mostTiles, effort } = finish
  const original = sketch.painting
  const painting = copyPainting(original)
  const isArt = sketch.strays !== undefined
  const pixelCost = isPacked(finish) ? bitCost : 0
  // Equal cells stay equal, so that dithering neither adds tiles nor makes an animation flicker.
  const cells = listTiledCells(sketch, merging.flips)
  for (const [first, ...others] of groupByTile(cells)) {
    for (const { cell } of others) painting.cellPalettes[cell] = painting.cellPalettes[first.cell]
  }
  tieTiles(painting, original, cells)
  if (pixelCost > 0) smoothPhoto(painting, pixelCost, effort)

  const hasTooMany = () => groupByTile(cells).length > mostTiles
  const merger = new TileMerger(painting, original, cells)
  const mustMerge = merging.merge && (bitCost > 0 || hasTooMany())
  if (mustMerge && hasTooMany()) shareEqualTiles(painting, cells, (at) => painting.slots[at])
  const isOver = hasTooMany()
  if (isOver) {
    checkFamilies(new Set(cells.map(({ family }) => family)).size, mostTiles)
    merger.cluster(mostTiles)
  }
  if (mustMerge && bitCost > 0) merger.dropCostlyTiles(bitCost, pixelCost > 0 ? new PixelPrices(painting) : undefined)
  const rounds = isOver && !isArt ? ROUNDS[effort] : Number(mustMerge && (isOver || bitCost > 0))
  for (let round = 0; round < rounds; round++) {
    if (!isArt) {
      tieTiles(painting, original, cells)
      const painter = new Painter(painting, 1)
      painter.refresh()
      painter.sweep(pixelCost)
      painter.improveColours()
    }
    merger.chooseTiles(pixelCost)
    finish.onProgress((round + 1) / (rounds + 1))
  }
  // The mean of two tiles of pixel art looks worse than either.
  if (isArt) return painting
  if (mustMerge) tieTiles(painting, original, cells)
  if (mustMerge || finish.dither) finishPhoto(painting, finish.dither, pixelCost, effort)
  return painting
}

function checkFamilies(count: number, mostTiles: number): void {
  if (count <= mostTiles) return
  throw new AssetError(
    `tiles that show a pinned colour or overhang the picture are kept apart, which takes ${count} tiles where ${mostTiles} are allowed\n` +
      'Allow more tiles, or pin fewer colours.',
  )
}
