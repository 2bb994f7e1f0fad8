// Whether a bit is guessed right cannot be foreseen, which is the point of the format, so a branch on it is slow.
// Instead, all that one bit does to the coder is looked up. The row is the context's mood; the column is twice the
// hits so far in the run of that mood's order, plus the bit.
import { afterFullRun, afterMiss, mirrored, orderOf } from './format.ts'

const rows: number[] = []
let size = 0
for (const order of orderOf) {
  rows.push(size)
  size += 2 << order
}

/**
 * A move holds, from the low end: 8 bits of twice the run's hits, 4 of the length of the codeword that it ends, if any,
 * and 4 and 16 of the next mood's order and row. A context keeps its last move, which is 0 at the start.
 */
export const moves = new Int32Array(size)
/** The codeword that each move ends, at the top of a byte. */
export const codewords = new Uint8Array(size)

export const lengthIn = (move: number) => (move >> 8) & 15
export const orderIn = (move: number) => (move >> 12) & 7
export const rowIn = (move: number) => move >> 16
/** The bit that a context guesses after this move: the one that is no miss. */
export const guessIn = (move: number) => codewords[rowIn(move)] >> 7

const moveTo = (mood: number, hits: number, length: number) =>
  (rows[mood] << 16) | (orderOf[mood] << 12) | (length << 8) | (2 * hits)

orderOf.forEach((order, mood) => {
  for (let hits = 0; hits < 1 << order; hits++) {
    const hit = rows[mood] + 2 * hits + (mood & 1)
    moves[hit] = hits + 1 < 1 << order ? moveTo(mood, hits + 1, 0) : moveTo(afterFullRun[mood], 0, 1)
    moves[hit ^ 1] = moveTo(afterMiss[mood], 0, 1 + order)
    codewords[hit ^ 1] = 0x80 | (mirrored(hits, order) << (7 - order))
  }
})
