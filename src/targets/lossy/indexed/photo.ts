// The steps that paint a photograph, or any picture whose colours have to change all over.
import type { Effort } from '../../../codecs/codec.ts'
import type { Query } from '../../../request/query.ts'
import type { FitOptions } from '../fitter.ts'
import { type DesignOptions, designPalettes } from './design.ts'
import { chooseCellPalettes, moveColoursToMeans, paintNearest, paintOrdered } from './nearest.ts'
import { Painter } from './painter.ts'
import { CHOSEN, type Painting } from './painting.ts'
import { paintForSize } from './rate.ts'

/**
 * The share of plain error in what dithering minimises. Less gives a higher blurred PSNR in the fit-indexed benchmark, but
 * visible grain in flat areas. A given palette may lack a hue, which then has to be mixed from far colours.
 */
const SHARPNESS = { chosen: 0.12, given: 0.04 }
/**
 * Dithering's measure counts a lone error for less, so a bit must count for less too. No benchmark records other
 * values.
 */
const DITHERED_COST = 0.4
/**
 * Turns of choosing the slots and then the colours. Doubling the figure for `normal` gains under 0.05 dB on the
 * `fit-indexed` pictures.
 */
const TURNS: Record<Effort, number> = { fast: 1, normal: 4, max: 12 }
/** The costs of a bit that suit these palettes are this much lower than those that the budget search begins with. */
export const BIT_COST_SCALE = 1 / 8

/** Chooses the palettes, and gives each pixel its nearest colour. */
export function sketchPhoto(painting: Painting, options: DesignOptions): void {
  designPalettes(painting, options)
  chooseCellPalettes(painting)
  paintNearest(painting)
  if (options.effort === 'fast' || options.dithers) return
  moveColoursToMeans(painting)
  paintNearest(painting)
}

/** Whether smoother pixels would take fewer bytes. */
export const isPacked = ({ codecs }: FitOptions): boolean => codecs.some((codec) => codec !== 'store')

/** Gives up the detail that is not worth `bitCost` a bit. */
export function smoothPhoto(painting: Painting, bitCost: number, effort: Effort): void {
  for (let turn = 0; turn <= TURNS[effort]; turn++) {
    paintForSize(painting, bitCost, turn > 0)
    moveColoursToMeans(painting)
  }
}

/** Dithers as the query asks, or else settles the pixels that have been tied. */
export function finishPhoto(painting: Painting, dither: Query['dither'], bitCost: number, effort: Effort): void {
  if (dither === 'ordered') {
    paintOrdered(painting)
    if (bitCost === 0) return
  }
  const isGiven = painting.palettes.every(({ roles }) => !roles.includes(CHOSEN))
  const painter = new Painter(painting, dither ? SHARPNESS[isGiven ? 'given' : 'chosen'] : 1)
  const dithersFreely = dither === true && bitCost === 0
  if (dithersFreely) painter.sweep()
  else painter.refresh()
  for (let turn = 0; turn < (dither ? TURNS[effort] : 1); turn++) {
    painter.improveColours()
    painter.sweep(dither ? bitCost * DITHERED_COST : bitCost)
    if (dithersFreely && turn % 4 === 1) painter.tryOtherPalettes()
    else if (dithersFreely) painter.swapNeighbours()
  }
}
