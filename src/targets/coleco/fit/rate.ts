// Estimates what a row costs to store, for `maxBytes`. The estimate learns from the rows that are chosen, so choices
// that have been common become cheap and are made again, as in entropy-constrained vector quantisation (Chou,
// Lookabaugh and Gray, 1989). The true codec then measures the result.
import type { CodecName } from '../../../codecs/codec.ts'
import { isPlain, type TileTables } from '../tiles.ts'
import { ByteModel } from './byte-model.ts'
import { PixModel } from './pix-model.ts'
import type { RowPrices } from './row-solver.ts'

/** Estimates what each byte of the pattern or the colour table costs under some kind of codec. */
export interface TableModel {
  /** The table, in the picture's order of rows. */
  readonly bytes: Uint8Array
  /** The bits for each value of the row that was last priced. */
  readonly bits: Float64Array
  /** `looksAhead` adds what each value would make the later rows cost, once they have been painted. */
  price(row: number, looksAhead: boolean): void
  /** Counts a row's byte, which makes its like cheaper. */
  learn(row: number): void
  /** Halves what has been learnt, so that the last pass counts most. */
  age(): void
}

/** These gain only from a byte that repeats the one before, or little more. */
const RUN_CODECS: CodecName[] = ['store', 'rle', 'dan0', 'dan0alt']

export class RateModel {
  readonly #bitCost: number
  readonly #colors: TableModel
  readonly #patterns: TableModel
  readonly #prices = { colors: new Float64Array(256), patterns: new Float64Array(256) }
  /** For each colour, the cheapest pattern and colour byte that show only it in the row that was last priced. */
  readonly #solids = new Uint16Array(16)
  #passes = 0

  constructor(columns: number, rowCount: number, bitCost: number, codecs: CodecName[]) {
    const findsMatches = codecs.some((codec) => !RUN_CODECS.includes(codec))
    this.#bitCost = bitCost
    const createModel = (table: keyof TileTables) =>
      codecs.includes('pix') ? new PixModel(columns, rowCount, table) : new ByteModel(columns, rowCount, findsMatches)
    this.#colors = createModel('colors')
    this.#patterns = createModel('patterns')
  }

  /** `share` is the part of the price that one cell bears, when several show the row. */
  priceRow(row: number, share = 1): RowPrices {
    this.#colors.price(row, this.#passes > 0)
    this.#patterns.price(row, this.#passes > 0)
    const colorBits = this.#colors.bits
    const patternBits = this.#patterns.bits
    const { colors, patterns } = this.#prices
    const cost = this.#bitCost * share
    for (let byte = 0; byte < 256; byte++) {
      colors[byte] = cost * colorBits[byte]
      patterns[byte] = cost * patternBits[byte]
    }
    for (let colour = 0; colour < 16; colour++) {
      let least = Number.POSITIVE_INFINITY
      for (let other = 0; other < 16; other++) {
        const pattern = other < colour ? 255 : 0
        const color = 16 * Math.max(colour, other) + Math.min(colour, other)
        if (colorBits[color] + patternBits[pattern] >= least) continue
        least = colorBits[color] + patternBits[pattern]
        this.#solids[colour] = 256 * pattern + color
      }
      colors[17 * colour] = cost * least
    }
    return this.#prices
  }

  /** Notes a row for its neighbours' prices. */
  assume(row: number, encoded: number): void {
    const stored = (isPlain(encoded) && this.#solids[encoded & 15]) || encoded
    this.#colors.bytes[row] = stored & 255
    this.#patterns.bytes[row] = stored >> 8
  }

  /** Notes a row, and learns from it. */
  record(row: number, encoded: number): void {
    this.assume(row, encoded)
    this.#colors.learn(row)
    this.#patterns.learn(row)
  }

  endPass(): void {
    this.#passes++
    this.#colors.age()
    this.#patterns.age()
  }
}
