import { viewOf } from '../bytes.ts'
import { matchEnd } from './chains.ts'
import { END_BITS, gammaBits, literalBits, MAX_OFFSET, offsetBits, repeatBits } from './format.ts'

const DEPTH = 12
/** A match this long is taken without looking at the bytes inside it. */
const LONG = 24
const HASH_BITS = 13
const NEVER = 1 << 29

/**
 * Makes a function that gives the bits of a good parse, a few per cent above the best. It keeps one way to each
 * position by a match and one by literals, and reuses its tables, as a search calls it thousands of times.
 */
export function quickPrice(): (bytes: Uint8Array) => number {
  const latest = new Int32Array(1 << HASH_BITS)
  let previous = new Int32Array(0)
  /** By position: the bits of the cheapest match that ends there, and its offset. */
  let matchBits = new Int32Array(0)
  let offsets = new Uint16Array(0)

  function propose(end: number, bits: number, offset: number) {
    if (bits >= matchBits[end]) return
    matchBits[end] = bits
    offsets[end] = offset
  }

  return (bytes) => {
    const size = bytes.length
    const view = viewOf(bytes)
    if (matchBits.length <= size) {
      previous = new Int32Array(size + 1)
      matchBits = new Int32Array(size + 1)
      offsets = new Uint16Array(size + 1)
    }
    latest.fill(-1)
    matchBits.fill(NEVER, 0, size + 1)
    matchBits[0] = -1
    offsets[0] = 1
    let literalStart = 0
    let skipTo = 1
    for (let at = 0; at < size; at++) {
      let from = -1
      if (at + 1 < size) {
        const key = Math.imul((bytes[at] << 8) | bytes[at + 1], 0x2f0b4c47) >>> (32 - HASH_BITS)
        from = previous[at] = latest[key]
        latest[key] = at
      }
      if (at < skipTo) continue
      const byLiterals = matchBits[literalStart] + literalBits(at - literalStart)
      const remembered = offsets[literalStart]
      if (matchBits[at] <= byLiterals) literalStart = at
      const bits = Math.min(byLiterals, matchBits[at])

      let furthest = matchEnd(view, size, at, remembered)
      for (let end = at + 1; end <= furthest; end++) propose(end, byLiterals + repeatBits(end - at), remembered)
      const repeatEnd = furthest
      furthest = at + 1
      for (let left = DEPTH; left > 0 && from >= 0 && at - from <= MAX_OFFSET && furthest < size; left--) {
        if (bytes[furthest] === bytes[furthest - at + from]) {
          const end = matchEnd(view, size, at, at - from)
          const base = bits + offsetBits(at - from)
          for (; furthest < end; furthest++) propose(furthest + 1, base + gammaBits(furthest - at), at - from)
        }
        from = previous[from]
      }
      furthest = Math.max(furthest, repeatEnd)
      if (furthest - at >= LONG) skipTo = furthest
    }
    return END_BITS + Math.min(matchBits[size], matchBits[literalStart] + literalBits(size - literalStart))
  }
}
