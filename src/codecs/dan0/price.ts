import { BLOCK_BITS, type Format, FRESH_BITS, MAX_BLOCK, slotCosts, windowSize } from './format.ts'

/** The bits of a table with the best blocks but a greedy window, which is a few per cent above what the search finds. */
export function priceOf(format: Format, bytes: Uint8Array): number {
  const coded = bitsOf(bytes, windowSize(format), slotCosts(format))
  return format.hasStorage ? Math.min(coded, bitsOf(bytes, 0, Uint8Array.of(FRESH_BITS - 1))) : coded
}

function bitsOf(bytes: Uint8Array, size: number, costs: Uint8Array): number {
  const storedAt = new Int32Array(256).fill(-size - 1)
  let stored = 0
  /** The bits so far, and the same with a block of literals open. */
  let [closed, open] = [0, BLOCK_BITS]
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    const value = bytes[start]
    while (end < bytes.length && bytes[end] === value && end - start < MAX_BLOCK) end++
    const slot = Math.min(size, stored - 1 - storedAt[value])
    if (slot === size) storedAt[value] = stored++
    const asLiterals = open + costs[slot] + (end - start - 1) * costs[slot === size ? 0 : slot]
    closed = Math.min(asLiterals, closed + BLOCK_BITS + costs[slot])
    open = Math.min(asLiterals, closed + BLOCK_BITS)
  }
  return closed + BLOCK_BITS
}
