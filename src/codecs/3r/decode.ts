import { Reader } from './bits.ts'
import { readBlock } from './blocks.ts'
import { headerSize, readHeader } from './header.ts'
import { addDifferences, join, type Plane, planesOf } from './planes.ts'

export function decode(stream: Uint8Array): Uint8Array {
  const { filter, length } = readHeader(stream)
  const reader = new Reader(stream.subarray(headerSize(filter)))
  const values = planesOf(filter, length).map((plane) => readPlane(reader, plane))
  return join(values, filter, length)
}

function readPlane(reader: Reader, plane: Plane): Uint16Array {
  const { count, bits, order } = plane
  const values = new Uint16Array(count)
  const first = count > 0 && order > 0 ? reader.get(bits) : 0
  for (let at = 0; at < count; ) at = readBlock(reader, values, bits, at)
  if (order > 0) addDifferences(values, plane, first)
  return values
}
