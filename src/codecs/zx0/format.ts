// ZX0, by Einar Saukas: literal blocks, matches at a new offset, and, straight after literals, matches at the last one.

export const MAX_OFFSET = 32640
/** The high part of an offset that ends the stream. */
export const END_MARKER = 256
/** The flag and the end marker. */
export const END_BITS = 18

export interface Variant {
  classic?: boolean
  backwards?: boolean
}

/** `length` bytes from `start` on that are copied from `offset` bytes back. Bytes between matches are literals. */
export interface Match {
  start: number
  length: number
  offset: number
}

/** How the variants differ, apart from direction. */
export function conventions({ classic, backwards }: Variant) {
  return {
    /** The bit that says that a number goes on. */
    more: backwards ? 1 : 0,
    /** What the value bits of an offset's high part are XORed with. */
    highInversion: classic || backwards ? 0 : 1,
    /** What an offset's low seven bits are XORed with. */
    lowInversion: backwards ? 0 : 127,
  }
}

export const gammaBits = (value: number) => 63 - 2 * Math.clz32(value)

// What each block costs, its flag included. A match at a new offset costs offsetBits + gammaBits(length - 1).
export const literalBits = (length: number) => 1 + gammaBits(length) + 8 * length
export const repeatBits = (length: number) => 1 + gammaBits(length)
export const offsetBits = (offset: number) => 8 + gammaBits((offset + 127) >> 7)
