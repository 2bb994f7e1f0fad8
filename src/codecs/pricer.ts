/** How a codec tells a target what bytes would cost, without either knowing the other. */
export interface Pricer {
  /** The kind of regularity that makes bytes cheap, so that a search knows where to begin. */
  favours: 'predictable-bits' | 'runs' | 'matches'
  /** The packed size in bits, or a close estimate, much more quickly than by packing. */
  price(bytes: Uint8Array): number
}
