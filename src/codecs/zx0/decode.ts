import { limits } from '../../limits.ts'
import { damaged, Output } from '../output.ts'
import { conventions, END_MARKER, type Variant } from './format.ts'

/** Reads forwards, whatever the variant. */
export function decode(stream: Uint8Array, variant: Variant): Uint8Array {
  const { more, highInversion, lowInversion } = conventions(variant)
  const output = new Output('ZX0')
  let [at, bits, mask] = [0, 0, 0]

  /** Steps over `count` bytes and says where they are. */
  function take(count: number): number {
    at += count
    if (at > stream.length) throw damaged('ZX0', 'ends before its end marker')
    return at - count
  }
  function bit(): number {
    mask >>= 1
    if (mask === 0) [bits, mask] = [stream[take(1)], 0x80]
    return bits & mask ? 1 : 0
  }
  function gamma(inversion = 0, first = bit()): number {
    let value = 1
    for (let control = first; control === more; control = bit()) {
      value = 2 * value + (bit() ^ inversion)
      if (value > limits.streamBytes) throw damaged('ZX0', 'holds a length or an offset that is out of range')
    }
    return value
  }

  let [offset, isNewOffset] = [1, 0]
  for (;;) {
    if (isNewOffset) {
      const high = gamma(highInversion)
      if (high === END_MARKER) return output.finish()
      if (high > END_MARKER) throw damaged('ZX0', 'holds an offset that is out of range')
      const low = stream[take(1)]
      offset = ((high - 1) << 7) + ((low >> 1) ^ lowInversion) + 1
      output.repeat(offset, gamma(0, low & 1) + 1)
    } else {
      output.append(stream.subarray(take(gamma()), at))
      isNewOffset = bit()
      if (isNewOffset) continue
      output.repeat(offset, gamma())
    }
    isNewOffset = bit()
  }
}
