// What decisions cost, for the searches: a fixed price for each context and bit, taken from an earlier pass's counts.
import { scaledLog2 } from '../../log2.ts'
import { type BitCoder, TMS_CONTEXT_COUNT } from './coder.ts'

/** Prices are whole numbers, with this many to a bit. */
const PRICE_SCALE = 64

/**
 * Added to each decision's price, so that of two ways that are about as small the quicker one wins.
 * With 16, the screens of docs/benchmarks.md unpack 1% sooner and are 1% larger.
 */
const TIME_PRICE = 2

/** Adds up the prices of the decisions that are put to it. */
export class CostCounter implements BitCoder {
  total = 0
  /** At `2 * context + bit`. */
  readonly #prices: Int32Array

  /** Without counts, every decision costs a bit. */
  constructor(counts = new Int32Array(2 * TMS_CONTEXT_COUNT)) {
    // The Krichevsky-Trofimov estimate: each count is taken to be a half more.
    this.#prices = counts.map((count, i) => {
      const total = count + counts[i ^ 1]
      return scaledLog2(2 * total + 2, PRICE_SCALE) - scaledLog2(2 * count + 1, PRICE_SCALE) + TIME_PRICE
    })
  }

  code(context: number, bit: number): number {
    this.total += this.#prices[2 * context + bit]
    return bit
  }
}

export class DecisionCounter implements BitCoder {
  readonly counts = new Int32Array(2 * TMS_CONTEXT_COUNT)

  code(context: number, bit: number): number {
    this.counts[2 * context + bit]++
    return bit
  }
}
