/** Fills `values` from a row of 1 to 16-bit numbers, stored highest bit first as in PNG and BMP. */
export function unpackRow(row: Uint8Array, depth: number, values: Uint8Array | Uint16Array): void {
  if (depth === 8) {
    values.set(row.subarray(0, values.length))
    return
  }
  if (depth === 16) {
    for (let i = 0; i < values.length; i++) values[i] = (row[2 * i] << 8) | row[2 * i + 1]
    return
  }
  const mask = (1 << depth) - 1
  for (let i = 0, bit = 0; i < values.length; i++, bit += depth) {
    values[i] = (row[bit >> 3] >> (8 - depth - (bit & 7))) & mask
  }
}

/** A level from 0 to `most` as the nearest from 0 to 255. */
export const toByte = (level: number, most: number) => Math.round((level * 255) / most)
