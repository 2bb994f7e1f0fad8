import { damaged } from '../output.ts'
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

export function decode(stream: Uint8Array, size: number): Uint8Array {
  let at = 0
  const read = (count: number) => {
    if (at + count > 8 * stream.length) throw damaged('S-DD1', `ends before it has given ${size} bytes`)
    const window = (stream[at >> 3] << 8) | (stream[(at >> 3) + 1] ?? 0)
    const value = ((window << (at & 7)) & 0xffff) >> (16 - count)
    at += count
    return value
  }

  const header = read(HEADER_BITS)
  const [mode, template] = [header >> 2, header & 3]
  const bytes = new Uint8Array(size + 1)
  const histories = new Uint16Array(8)
  const moods = new Uint8Array(CONTEXTS)
  const bitsLeft = new Uint8Array(8)
  const endsInMiss = new Uint8Array(8)

  for (let step = 0, steps = stepsFor(mode, size); step < steps; step++) {
    const plane = planeAt(mode, step)
    const context = contextOf(template, plane, histories[plane])
    const mood = moods[context]
    const order = orderOf[mood]
    if (bitsLeft[order] === 0) {
      endsInMiss[order] = read(1)
      bitsLeft[order] = endsInMiss[order] ? mirrored(read(order), order) + 1 : 1 << order
    }
    let bit = mood & 1
    if (--bitsLeft[order] === 0) {
      bit ^= endsInMiss[order]
      moods[context] = endsInMiss[order] ? afterMiss[mood] : afterFullRun[mood]
    }
    histories[plane] = (histories[plane] << 1) | bit
    const place = placeAt(mode, step)
    bytes[place >> 3] |= bit << (place & 7)
  }
  return bytes.slice(0, size)
}
