import { concatBytes } from '../bytes.ts'
import { Writer } from './bits.ts'
import { bestBlock, bytesOf, chooseBlocks, writeBlock } from './blocks.ts'
import { type Filter, headerSize, writeHeader } from './header.ts'
import { planesOf, split, takeDifferences } from './planes.ts'

/** The planes that have values, filtered. With differences, the first value goes ahead of the blocks. */
function filtered(bytes: Uint8Array, filter: Filter) {
  const planes = planesOf(filter, bytes.length)
  return split(bytes, filter).flatMap((values, index) => {
    const { count, bits, order } = planes[index]
    if (count === 0) return []
    const first = values[0]
    if (order > 0) takeDifferences(values, planes[index])
    return { values, bits, first, firstBits: order > 0 ? bits : 0 }
  })
}

export function encode(bytes: Uint8Array, filter: Filter): Uint8Array {
  const planes = filtered(bytes, filter).map(({ values, bits, first, firstBits }) => {
    const blocks = chooseBlocks(values, bits)
    const writer = new Writer(firstBits / 8 + bytesOf(blocks))
    writer.put(first, firstBits)
    for (const block of blocks) writeBlock(writer, values, bits, block)
    return writer.bytes
  })
  return concatBytes([writeHeader(filter, bytes.length), ...planes])
}

/** About what `encode` would take, in bytes, from blocks of one size. */
export function estimate(bytes: Uint8Array, filter: Filter): number {
  const size = 128
  let total = headerSize(filter)
  for (const { values, bits, firstBits } of filtered(bytes, filter)) {
    total += firstBits / 8
    for (let start = 0; start < values.length; start += size) total += bestBlock(values, bits, start, size).bytes
  }
  return total
}
