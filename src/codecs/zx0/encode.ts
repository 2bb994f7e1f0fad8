import { conventions, END_MARKER, type Match, type Variant } from './format.ts'

/**
 * Writes a parse out, forwards whatever the variant. `gap` is how far the stream's end must lie beyond the output's
 * for the output never to overtake what is still to be read.
 */
export function encode(bytes: Uint8Array, matches: Match[], variant: Variant): { bytes: Uint8Array; gap: number } {
  const { more, highInversion, lowInversion } = conventions(variant)
  const stream = new Uint8Array(2 * bytes.length + 8)
  let [size, bitsAt, mask] = [0, 0, 0]
  /** The most by which the bytes written ever outnumber the bytes read. Only a match can raise it. */
  let lead = 0

  function bit(value: number) {
    mask >>= 1
    if (mask === 0) [bitsAt, mask] = [size++, 0x80]
    if (value) stream[bitsAt] |= mask
  }
  function gamma(value: number, inversion = 0, writeFirst = bit) {
    let writeControl = writeFirst
    for (let place = 30 - Math.clz32(value); place >= 0; place--) {
      writeControl(more)
      writeControl = bit
      bit(((value >> place) & 1) ^ inversion)
    }
    writeControl(more ^ 1)
  }
  function literals(from: number, to: number) {
    if (from > 0) bit(0)
    gamma(to - from)
    stream.set(bytes.subarray(from, to), size)
    size += to - from
  }
  function newOffset({ offset, length }: Match) {
    bit(1)
    gamma(((offset - 1) >> 7) + 1, highInversion)
    gamma(length - 1, 0, (first) => {
      stream[size++] = ((((offset - 1) & 127) ^ lowInversion) << 1) | first
    })
  }

  let [done, lastOffset] = [0, 1]
  for (const match of matches) {
    if (match.start > done) literals(done, match.start)
    if (match.start > done && match.offset === lastOffset) {
      bit(0)
      gamma(match.length)
    } else newOffset(match)
    done = match.start + match.length
    lastOffset = match.offset
    lead = Math.max(lead, done - size)
  }
  if (done < bytes.length) literals(done, bytes.length)
  bit(1)
  gamma(END_MARKER, highInversion)
  return { bytes: stream.slice(0, size), gap: lead + size - bytes.length }
}
