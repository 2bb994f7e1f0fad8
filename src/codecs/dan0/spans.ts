import { FULL_BLOCK, MAX_BLOCK } from './format.ts'

/** Input cut into stretches of one value, each of a length that one block can repeat. */
export interface Spans {
  values: Uint8Array
  lengths: Uint16Array
}

/** A parse has a byte for each span. This bit takes its value from the data table, even when the window has it. */
export const FRESH = 1
/** This bit makes the span a block of its own, and not a part of a stretch of literals. */
export const RUN = 2

/** `undefined` when there are more than `most`. */
export function spansOf(bytes: Uint8Array, most = bytes.length): Spans | undefined {
  const values = new Uint8Array(Math.min(most, bytes.length))
  const lengths = new Uint16Array(values.length)
  let count = 0
  for (let start = 0, end = 0; start < bytes.length; count++) {
    if (count === most) return undefined
    const opens = start === end
    while (end < bytes.length && bytes[end] === bytes[start]) end++
    const left = end - start
    // An odd byte that no block has room for is cheapest among the literals before it.
    const isOdd = opens && lengths[count - 1] === 1 && (left % FULL_BLOCK) % MAX_BLOCK === 1
    values[count] = bytes[start]
    lengths[count] = isOdd ? 1 : left >= FULL_BLOCK ? FULL_BLOCK : Math.min(left, MAX_BLOCK)
    start += lengths[count]
  }
  return { values: values.subarray(0, count), lengths: lengths.subarray(0, count) }
}
