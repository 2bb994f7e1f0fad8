// Prices bytes for the codecs that copy runs or earlier strings, by what has followed the byte before.
import { approximateLog2 } from '../../../codecs/log2.ts'
import type { TableModel } from './rate.ts'

/**
 * The general guess counts as much as this many sightings of what follows a byte. Half or twice this moves the
 * `fit-coleco` pictures by under 0.1 dB.
 */
const SMOOTHING = 32

export class ByteModel implements TableModel {
  readonly bytes: Uint8Array
  readonly bits = new Float64Array(256)
  readonly #columns: number
  readonly #findsMatches: boolean
  /** How often each byte has followed each other one, and how often it has occurred at all. */
  readonly #successors = new Float32Array(256 * 256)
  readonly #counts = new Float32Array(256)
  #total = 0

  constructor(columns: number, rowCount: number, findsMatches: boolean) {
    this.bytes = new Uint8Array(rowCount)
    this.#columns = columns
    this.#findsMatches = findsMatches
  }

  /** The byte that is stored before a row's: the one above it, or the last of the tile to its left. */
  #previous(row: number): number {
    const line = Math.floor(row / this.#columns) & 7
    if (line > 0) return this.bytes[row - this.#columns]
    return this.bytes[row % this.#columns > 0 ? row + 7 * this.#columns - 1 : row - 1] ?? 0
  }

  price(row: number, looksAhead: boolean): void {
    const { bits, bytes } = this
    const previous = this.#previous(row)
    if (!this.#findsMatches) {
      bits.fill(9)
      bits[previous] = 1
    } else {
      const seen = this.#counts[previous] + SMOOTHING
      for (let byte = 0; byte < 256; byte++) bits[byte] = (0.5 * (this.#counts[byte] + 1)) / (this.#total + 256)
      bits[previous] += 0.25
      bits[bytes[row - 2 * this.#columns] ?? 0] += 0.125
      bits[bytes[row - 1] ?? 0] += 0.125
      for (let byte = 0; byte < 256; byte++) {
        bits[byte] = -approximateLog2((this.#successors[256 * previous + byte] + SMOOTHING * bits[byte]) / seen)
      }
    }
    const below = bytes[row + this.#columns]
    if (!looksAhead || below === undefined) return
    for (let byte = 0; byte < 256; byte++) bits[byte] += this.#priceAfter(byte, below)
  }

  #priceAfter(previous: number, byte: number): number {
    if (!this.#findsMatches) return previous === byte ? 0 : 8
    const guess = (previous === byte ? 0.25 : 0) + (0.75 * (this.#counts[byte] + 1)) / (this.#total + 256)
    const odds = (this.#successors[256 * previous + byte] + SMOOTHING * guess) / (this.#counts[previous] + SMOOTHING)
    return -approximateLog2(odds)
  }

  learn(row: number): void {
    this.#successors[256 * this.#previous(row) + this.bytes[row]]++
    this.#counts[this.bytes[row]]++
    this.#total++
  }

  age(): void {
    for (const counts of [this.#successors, this.#counts]) for (let at = 0; at < counts.length; at++) counts[at] /= 2
    this.#total /= 2
  }
}
