import type { Choice, Pathfinder } from './paths.ts'

/** How a codec tells a target what bytes would cost, without either knowing the other. */
export interface Pricer {
  /** The kind of regularity that makes bytes cheap, so that a search knows where to begin. */
  favours: 'predictable-bits' | 'runs' | 'matches'
  /** The packed size in bits, or a close estimate, much more quickly than by packing. */
  price(bytes: Uint8Array): number
  /** For a codec with variants: a quicker pricer that keeps to the one that suits these bytes. */
  settledOn?(bytes: Uint8Array): Pricer
  /** For a codec that can price a piece at a time: the tally of no bytes. */
  tally?(): Tally
  /**
   * For a codec that can price a byte at a time, and suggest which. `echoes` has for each place a distance back to
   * where the bytes mean the same for a long way, or 0. `width` is how many paths the search keeps.
   */
  pathfinder?(choices: Choice[], echoes: Int32Array, width: number): Pathfinder
}

/** Some bytes that have been priced. It never changes, so a search can try many ways to go on from it. */
export interface Tally {
  /** The price of the bytes so far followed by `piece`, which is a whole number of 16-bit words. */
  priceWith(piece: Uint8Array): number
  with(piece: Uint8Array): Tally
}
