// A glimpse is all that any template can see of one coded bit: the bit itself, above it nine bits of its plane's
// history, and above those the plane's parity. It depends on the data and the mode alone, so four headers share it.
import { BYTE_MODE, contextOf, planeOfByte } from './format.ts'

/** How many bytes are glimpsed at a time: few enough to stay in the processor's cache. */
export const CHUNK = 512
const GLIMPSE = 0x3ff

/** The latest chunk, in the order of coding. */
export const glimpses = new Uint16Array(8 * CHUNK)

/** By glimpse, its context under each template: a byte each, the first template's lowest. */
export const contextsOf = Int32Array.from({ length: 2 * (GLIMPSE + 1) }, (_, glimpse) =>
  [3, 2, 1, 0].reduce((all, template) => (all << 8) | contextOf(template, glimpse >> 10, glimpse >> 1), 0),
)

/** `history` ends with the bit itself. */
const glimpseOf = (plane: number, history: number) => ((plane & 1) << 10) | (history & GLIMPSE)

/** Fills `glimpses` from a chunk that lies at `offset` in the data, and moves the planes' `histories` on. */
export function glimpse(chunk: Uint8Array, offset: number, mode: number, histories: Int32Array) {
  if (mode === BYTE_MODE) glimpseBytes(chunk, histories)
  else glimpsePairs(chunk, offset, mode, histories)
}

function glimpsePairs(chunk: Uint8Array, offset: number, mode: number, histories: Int32Array) {
  for (let at = 0; at < chunk.length; at++) {
    const plane = planeOfByte(mode, offset + at)
    const history = (histories[plane] << 8) | chunk[at]
    histories[plane] = history
    const first = ((at & ~1) << 3) | (at & 1)
    for (let bit = 0; bit < 8; bit++) glimpses[first + 2 * bit] = glimpseOf(plane, history >> (7 - bit))
  }
}

function glimpseBytes(chunk: Uint8Array, histories: Int32Array) {
  for (let plane = 0; plane < 8; plane++) {
    let history = histories[plane]
    for (let at = 0; at < chunk.length; at++) {
      history = (history << 1) | ((chunk[at] >> plane) & 1)
      glimpses[8 * at + plane] = glimpseOf(plane, history)
    }
    histories[plane] = history
  }
}
