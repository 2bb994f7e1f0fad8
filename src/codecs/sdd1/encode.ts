import {
  afterFullRun,
  afterMiss,
  CONTEXTS,
  contextOf,
  HEADER_BITS,
  mirrored,
  orderOf,
  placeAt,
  planeAt,
  stepsFor,
} from './format.ts'

/** What the chip can take in for each byte that it gives out. */
const INTAKE_BITS = 16

/**
 * The codewords in the order in which their runs begin, each at the top of a byte, with their lengths.
 * `begunBy` counts those begun by the end of each output byte.
 */
function codewordsOf(bytes: Uint8Array, header: number) {
  const [mode, template] = [header >> 2, header & 3]
  const steps = stepsFor(mode, bytes.length)
  const words = new Uint8Array(steps)
  const lengths = new Uint8Array(steps).fill(1)
  const begunBy = new Int32Array(steps >> 3)
  const histories = new Uint16Array(8)
  const moods = new Uint8Array(CONTEXTS)
  const hits = new Uint8Array(8)
  const slots = new Int32Array(8)
  let count = 0

  for (let step = 0; step < steps; step++) {
    const plane = planeAt(mode, step)
    const context = contextOf(template, plane, histories[plane])
    const mood = moods[context]
    const order = orderOf[mood]
    const place = placeAt(mode, step)
    const bit = (place >> 3 < bytes.length ? bytes[place >> 3] >> (place & 7) : mood) & 1
    histories[plane] = (histories[plane] << 1) | bit
    if (hits[order] === 0) slots[order] = count++
    if (bit !== (mood & 1)) {
      words[slots[order]] = 0x80 | (mirrored(hits[order], order) << (7 - order))
      lengths[slots[order]] = 1 + order
      hits[order] = 0
      moods[context] = afterMiss[mood]
    } else if (++hits[order] === 1 << order) {
      hits[order] = 0
      moods[context] = afterFullRun[mood]
    }
    begunBy[step >> 3] = count
  }
  return { words, lengths, begunBy }
}

/** The stream, and the most bits by which its codewords ever run ahead of what the chip can take in. */
export function encode(bytes: Uint8Array, header: number): { bytes: Uint8Array; backlog: number } {
  const { words, lengths, begunBy } = codewordsOf(bytes, header)
  const stream = new Uint8Array(2 * begunBy.length + 16)
  stream[0] = header << (8 - HEADER_BITS)
  let [at, word, backlog, peak] = [HEADER_BITS, 0, 0, 0]
  for (const begun of begunBy) {
    const before = at
    for (; word < begun; at += lengths[word++]) {
      stream[at >> 3] |= words[word] >> (at & 7)
      stream[(at >> 3) + 1] = words[word] << (8 - (at & 7))
    }
    backlog = Math.max(0, backlog + at - before - INTAKE_BITS)
    peak = Math.max(peak, backlog)
  }
  return { bytes: stream.slice(0, (at + 7) >> 3), backlog: peak }
}
