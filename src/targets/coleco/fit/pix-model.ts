// Prices rows for `pix`, by putting them to the codec's own model. Tiles that it could copy whole are priced as if
// they were spelled out.
import type { BitCoder } from '../../../codecs/pix/tms/coder.ts'
import { models, type RowModel } from '../../../codecs/pix/tms/models.ts'
import { CostCounter, DecisionCounter } from '../../../codecs/pix/tms/prices.ts'
import { BIT_COUNTS } from '../overlay/rows.ts'
import type { TileTables } from '../tiles.ts'
import type { TableModel } from './rate.ts'

/** `CostCounter` counts this many to a bit. */
const PRICE_SCALE = 64
/**
 * Prices are worked out again from the counts after this many rows. Half or twice this moves the `fit-coleco` pictures
 * by under 0.05 dB.
 */
const REPRICING_ROWS = 64

const areSimilar: Record<keyof TileTables, (byte: number, other: number) => boolean> = {
  patterns: (byte, other) => BIT_COUNTS[byte ^ other] <= 2 || (byte ^ other) === 255 || other === 0 || other === 255,
  colors: (byte, other) => [other >> 4, other & 15].some((colour) => colour === byte >> 4 || colour === (byte & 15)),
}

export class PixModel implements TableModel {
  readonly bytes: Uint8Array
  readonly bits = new Float64Array(256)
  readonly #columns: number
  readonly #codeRow: RowModel
  /** The bytes that a row can have. Ink is always the higher colour. */
  readonly #values: number[]
  /** For each byte, those that are a small change from it. */
  readonly #similar: number[][]
  readonly #decisions = new DecisionCounter()
  #costs = new CostCounter()
  #rowsLearnt = 0

  constructor(columns: number, rowCount: number, table: keyof TileTables) {
    this.bytes = new Uint8Array(rowCount)
    this.#columns = columns
    this.#codeRow = models[table].codeRow
    this.#values = [...this.bits.keys()].filter((byte) => table === 'patterns' || byte >> 4 > (byte & 15))
    this.#similar = Array.from({ length: 256 }, (_, byte) =>
      this.#values.filter((other) => areSimilar[table](byte, other)),
    )
  }

  #byteAt(row: number): number {
    return row < 0 ? 0 : this.bytes[row]
  }

  #code(coder: BitCoder, row: number): void {
    if (row >= this.bytes.length) return
    const columns = this.#columns
    const above = this.#byteAt(row - columns)
    const isTopOfTile = Math.floor(row / columns) % 8 === 0
    const aboveLeft = isTopOfTile ? above : this.#byteAt(row - columns - 1)
    this.#codeRow(coder, this.bytes[row], above, this.#byteAt(row - 2 * columns), this.#byteAt(row - 1), aboveLeft)
  }

  /** Looking ahead is slow, so it is only for bytes like the row's present one, and for those of its neighbours. */
  #listLikelyValues(row: number): number[] {
    const columns = this.#columns
    const neighbours = [-2 * columns, -columns, -1, 1, columns, 2 * columns].map(
      (offset) => this.bytes[row + offset] ?? 0,
    )
    return this.#similar[this.bytes[row]].concat(neighbours)
  }

  price(row: number, looksAhead: boolean): void {
    const costs = this.#costs
    const present = this.bytes[row]
    this.bits.fill(Number.POSITIVE_INFINITY)
    for (const value of looksAhead ? this.#listLikelyValues(row) : this.#values) {
      if (this.bits[value] < Number.POSITIVE_INFINITY) continue
      this.bytes[row] = value
      costs.total = 0
      this.#code(costs, row)
      if (looksAhead) {
        this.#code(costs, row + 1)
        this.#code(costs, row + this.#columns)
        this.#code(costs, row + 2 * this.#columns)
      }
      this.bits[value] = costs.total / PRICE_SCALE
    }
    this.bytes[row] = present
  }

  learn(row: number): void {
    this.#code(this.#decisions, row)
    if (++this.#rowsLearnt % REPRICING_ROWS === 0) this.#costs = new CostCounter(this.#decisions.counts)
  }

  age(): void {
    const { counts } = this.#decisions
    for (let at = 0; at < counts.length; at++) counts[at] >>= 1
  }
}
