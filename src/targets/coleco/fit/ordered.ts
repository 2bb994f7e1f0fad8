// Ordered dithering with two colours in a row. Each pixel is projected onto the line between a row's two colours, and
// a fixed threshold picks one. Two rows, one above the other, choose their colours together so that four can mix. The
// result depends only on the 8x2 pixels themselves, so a flat area gets one regular pattern.
import { canonicalRow } from '../tiles.ts'
import { createRowVector, type ErrorCanvas } from './canvas.ts'
import { COMPENSATION, CONTRAST_WEIGHT, findBestShare, MixingPlanner } from './mixing-plan.ts'
import type { RowPainter } from './painter.ts'
import type { RateModel } from './rate.ts'
import type { RowPrices } from './row-solver.ts'

/** Unlike a line of Bayer's matrix, these are spread evenly, since the next line may have other colours. */
const THRESHOLDS = [0, 4, 2, 6, 1, 5, 3, 7].map((rank) => (rank + 0.5) / 8)
/** Each line's thresholds lie this far along from those above, which puts sparse dots on an even lattice. */
const LINE_SHIFT = 3
/**
 * A row makes up for at most this much of the other's error in a channel. More is a sharp edge, best left alone. Half
 * or twice this moves the `fit-coleco` pictures by under 0.15 dB.
 */
const MOST_COMPENSATED = 64

/** A row's two colours, and how much of the ink each pixel wants. */
class Mixture {
  ink = 1
  paper = 1
  readonly shares = new Float64Array(8)
  /** The mixed colours less the target. */
  readonly errors = createRowVector()

  pattern(y: number): number {
    let pattern = 0
    for (let x = 0; x < 8; x++) if (this.shares[x] > THRESHOLDS[(x + LINE_SHIFT * y) & 7]) pattern |= 128 >> x
    return pattern
  }

  encode(y: number): number {
    return canonicalRow(this.pattern(y), 16 * this.ink + this.paper)
  }
}

export class OrderedDither {
  readonly #canvas: ErrorCanvas
  readonly #planner: MixingPlanner
  readonly #mixtures = [new Mixture(), new Mixture()]
  readonly #aim = createRowVector()
  /** Dot products of each colour with each pixel of the aim, and with each colour. */
  readonly #dots = new Float64Array(16 * 8)
  readonly #products: Float64Array

  constructor(canvas: ErrorCanvas) {
    this.#canvas = canvas
    this.#planner = new MixingPlanner(canvas)
    this.#products = Float64Array.from({ length: 256 }, (_, pair) => canvas.dot(pair >> 4, canvas.colours, pair & 15))
  }

  /** The rows for two targets, the first on the even line `y`. `price` gives the prices of either. */
  solveRows(targets: Float64Array[], y: number, price?: (line: number, upper: number) => RowPrices): number[] {
    const [upper, lower] = this.#mixtures
    const mean = [0, 0, 0]
    for (let at = 0; at < lower.errors.length; at++) mean[at % 3] += (targets[0][at] + targets[1][at]) / 16
    const planned = this.#planner.planLowerError(mean)
    for (let at = 0; at < lower.errors.length; at++) lower.errors[at] = planned[at % 3]
    for (let turn = 0; turn < 4; turn++) {
      const line = turn & 1
      const prices = price?.(line, upper.encode(y))
      this.#chooseMixture(this.#mixtures[line], targets[line], this.#mixtures[1 - line].errors, y + line, prices)
    }
    return [upper.encode(y), lower.encode(y + 1)]
  }

  #chooseMixture(mixture: Mixture, target: Float64Array, others: Float64Array, y: number, prices?: RowPrices): void {
    const aim = this.#aim
    const dots = this.#dots
    for (let i = 0; i < aim.length; i++) {
      aim[i] = target[i] - COMPENSATION * Math.max(-MOST_COMPENSATED, Math.min(MOST_COMPENSATED, others[i]))
    }
    for (let at = 8; at < dots.length; at++) dots[at] = this.#canvas.dot(at >> 3, aim, at & 7)
    let least = Number.POSITIVE_INFINITY
    for (let ink = 1; ink < 16; ink++) {
      for (let paper = 1; paper <= ink; paper++) {
        let error = this.#mix(ink, paper, mixture.shares)
        if (prices && error < least) {
          const row = canonicalRow(mixture.pattern(y), 16 * ink + paper)
          error += prices.colors[row & 255] + (row >> 8 ? prices.patterns[row >> 8] : 0)
        }
        if (error >= least) continue
        least = error
        mixture.ink = ink
        mixture.paper = paper
      }
    }
    const { ink, paper, shares, errors } = mixture
    const { colours } = this.#canvas
    this.#mix(ink, paper, shares)
    for (let at = 0; at < errors.length; at++) {
      const share = shares[Math.floor(at / 3)]
      errors[at] = share * colours[3 * ink + (at % 3)] + (1 - share) * colours[3 * paper + (at % 3)] - target[at]
    }
  }

  /** Fills in the best shares of ink, and returns their error, less a constant. */
  #mix(ink: number, paper: number, shares: Float64Array): number {
    const dots = this.#dots
    const products = this.#products
    const along = products[16 * ink + paper] - products[17 * paper]
    const contrast = products[17 * ink] - products[17 * paper] - 2 * along
    let error = 8 * products[17 * paper]
    for (let i = 0; i < 8; i++) {
      const reach = dots[8 * ink + i] - dots[8 * paper + i] - along - (CONTRAST_WEIGHT / 2) * contrast
      const curvature = (1 - CONTRAST_WEIGHT) * contrast
      const share = findBestShare(reach, curvature)
      shares[i] = share
      error += share * (share * curvature - 2 * reach) - 2 * dots[8 * paper + i]
    }
    return error
  }
}

/** Dithers every row that is not locked. One with see-through pixels has a single colour, which the painter finds. */
export function paintOrderedRows(painter: RowPainter, rate?: RateModel): void {
  const { canvas } = painter
  const dither = new OrderedDither(canvas)
  const columns = canvas.width / 8
  const targets = [createRowVector(), createRowVector()]
  for (let place = 0; place < painter.rows.length; place += 2) {
    const upper = painter.findStoredRow(place)
    const rows = [upper, upper + columns]
    if (rows.every((row) => painter.locked[row])) continue
    for (const [line, row] of rows.entries()) canvas.addTarget(8 * row, targets[line].fill(0), 1)
    const price = (line: number, upperRow: number) => {
      if (line === 1) rate?.assume(upper, upperRow)
      return (rate as RateModel).priceRow(rows[line])
    }
    const solved = dither.solveRows(targets, place & 7, rate && price)
    for (const [line, row] of rows.entries()) {
      if (painter.locked[row]) continue
      if (canvas.findClearPixels(8 * row) === 0) {
        painter.paintRow(row, solved[line])
      } else {
        painter.loadRow(row)
        painter.solveRow(row)
      }
      rate?.record(row, painter.rows[row])
    }
  }
}
