// Ricoh's S-DD1, as described by Andreas Naive: each bit is guessed from earlier bits of its plane, and the runs of
// right guesses are Golomb coded. The header is mode * 4 + template.

export const HEADERS = Array.from({ length: 16 }, (_, header) => header)
export const HEADER_BITS = 4
export const CONTEXTS = 32

/** The mode that takes single bytes, low bit first. The others take byte pairs, high bit first. */
export const BYTE_MODE = 3
/** By mode, how many pairs of planes take turns, 16 bytes at a time. */
const PLANE_PAIRS = Uint8Array.of(1, 4, 2)

/** By template, the bits of a plane's history that choose a context. The newest is the lowest. */
const TEMPLATES = Uint16Array.of(0x1c1, 0x181, 0x0c1, 0x183)

export function contextOf(template: number, plane: number, history: number): number {
  const seen = history & TEMPLATES[template]
  return ((plane & 1) << 4) | (seen >> 5) | (seen & 3)
}

/** The plane of the byte at `offset`, in the modes that take pairs. */
export const planeOfByte = (mode: number, offset: number) =>
  (((offset >> 4) & (PLANE_PAIRS[mode] - 1)) << 1) | (offset & 1)

// biome-ignore format: one group of states to a line
const ORDERS = [
  0,
  0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7,
  0, 1, 2, 3, 4, 5, 6, 7,
]
const FIRST_LEARNING = 25
const LAST_SETTLED = 24
const AFTER_LEARNING = [1, 2, 4, 8, 12, 16, 18, 22]

function stateAfterFullRun(state: number): number {
  if (state === 0) return FIRST_LEARNING
  return state === LAST_SETTLED || state === ORDERS.length - 1 ? LAST_SETTLED : state + 1
}

function stateAfterMiss(state: number): number {
  if (state === 0) return FIRST_LEARNING
  return state >= FIRST_LEARNING ? AFTER_LEARNING[state - FIRST_LEARNING] : Math.max(1, state - 1)
}

const byMood = (value: (state: number, guess: number) => number) =>
  Uint8Array.from({ length: 2 * ORDERS.length }, (_, mood) => value(mood >> 1, mood & 1))

// A context's mood is its state * 2 + the bit that it guesses. It changes only when the context ends a run.
export const orderOf = byMood((state) => ORDERS[state])
export const afterFullRun = byMood((state, guess) => 2 * stateAfterFullRun(state) + guess)
export const afterMiss = byMood((state, guess) => 2 * stateAfterMiss(state) + (state < 2 ? guess ^ 1 : guess))

/** Turns the hits before a miss into a codeword's last `order` bits, and back: inverted, low bit first. */
export function mirrored(value: number, order: number): number {
  let result = 0
  for (let bit = 0; bit < order; bit++) result = (result << 1) | ((~value >> bit) & 1)
  return result
}
