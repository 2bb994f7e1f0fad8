// The yardstick for speed: S-DD1 as the description reads, one full encoding for each of the 16 headers.
// It shares no code with the codec, uses typed arrays and allocates nothing for each bit, but has no tricks.

const ORDER = [0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 0, 1, 2, 3, 4, 5, 6, 7]
const AFTER_MPS = ORDER.map((_, state) => (state === 0 ? 25 : state === 24 || state === 32 ? 24 : state + 1))
const AFTER_LPS = [25, 1, ...Array.from({ length: 23 }, (_, i) => i + 1), 1, 2, 4, 8, 12, 16, 18, 22]
const HIGH_MASKS = [0x1c0, 0x180, 0x0c0, 0x180]
const LOW_MASKS = [1, 1, 1, 3]

class PlainEncoder {
  private readonly histories = new Uint16Array(8)
  private readonly states = new Uint8Array(32)
  private readonly mps = new Uint8Array(32)
  private readonly runs = new Uint8Array(8)
  private readonly slots = new Int32Array(8)
  private readonly words: Uint8Array
  private readonly lengths: Uint8Array
  private readonly header: number
  private count = 0

  constructor(header: number, size: number) {
    this.header = header
    this.words = new Uint8Array(8 * size + 8)
    this.lengths = new Uint8Array(8 * size + 8).fill(1)
  }

  /** Codes one bit. Without a byte, it codes the most probable symbol. */
  put(plane: number, byte: number | undefined, place: number) {
    const history = this.histories[plane]
    const template = this.header & 3
    const context = 16 * (plane & 1) + ((history & HIGH_MASKS[template]) >> 5) + (history & LOW_MASKS[template])
    const state = this.states[context]
    const order = ORDER[state]
    const bit = byte === undefined ? this.mps[context] : (byte >> place) & 1
    this.histories[plane] = (history << 1) | bit
    if (this.runs[order] === 0) this.slots[order] = this.count++
    if (bit !== this.mps[context]) {
      let word = 1
      for (let i = 0; i < order; i++) word = (word << 1) | ((~this.runs[order] >> i) & 1)
      this.words[this.slots[order]] = word
      this.lengths[this.slots[order]] = order + 1
      this.runs[order] = 0
      this.states[context] = AFTER_LPS[state]
      if (state < 2) this.mps[context] ^= 1
    } else if (++this.runs[order] === 1 << order) {
      this.runs[order] = 0
      this.states[context] = AFTER_MPS[state]
    }
  }

  finish(): Uint8Array {
    const stream = new Uint8Array(this.count + 1)
    stream[0] = this.header << 4
    let at = 4
    for (let word = 0; word < this.count; word++) {
      for (let i = this.lengths[word] - 1; i >= 0; i--, at++) {
        stream[at >> 3] |= ((this.words[word] >> i) & 1) << (7 - (at & 7))
      }
    }
    return stream.slice(0, (at + 7) >> 3)
  }
}

function encode(bytes: Uint8Array, header: number): Uint8Array {
  const encoder = new PlainEncoder(header, bytes.length)
  if (header >> 2 === 3) {
    for (let at = 0; at < bytes.length; at++) for (let bit = 0; bit < 8; bit++) encoder.put(bit, bytes[at], bit)
    return encoder.finish()
  }
  const pairs = [1, 4, 2][header >> 2]
  for (let at = 0; at < bytes.length; at += 2) {
    const plane = 2 * ((at >> 4) % pairs)
    for (let bit = 7; bit >= 0; bit--) {
      encoder.put(plane, bytes[at], bit)
      encoder.put(plane + 1, bytes[at + 1], bit)
    }
  }
  return encoder.finish()
}

/** The shortest of the 16 streams. */
export function plainSdd1(bytes: Uint8Array): Uint8Array {
  const streams = Array.from({ length: 16 }, (_, header) => encode(bytes, header))
  return streams.reduce((best, stream) => (stream.length < best.length ? stream : best))
}
