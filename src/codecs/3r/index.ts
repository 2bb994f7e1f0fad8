// Recursive Range Reduction, by Yann Guidon. The bitstream is our own, and docs/codecs.md defines it.
import type { Codec, Effort, PackOptions } from '../codec.ts'
import { candidatesFor } from './candidates.ts'
import { decode } from './decode.ts'
import { encode, estimate } from './encode.ts'
import { type Filter, nameOf } from './header.ts'

/** How many of the most promising filters are packed in full. */
const finalists: Record<Effort, number> = { fast: 1, normal: 3, max: Number.POSITIVE_INFINITY }

function ranked(bytes: Uint8Array, options: PackOptions) {
  return candidatesFor(bytes.length, options)
    .map((filter) => ({ filter, size: estimate(bytes, filter) }))
    .sort((a, b) => a.size - b.size)
}

export const threeR: Codec = {
  pack(bytes, options) {
    const { filter, stream } = ranked(bytes, options)
      .slice(0, finalists[options.effort ?? 'normal'])
      .map(({ filter }) => ({ filter, stream: encode(bytes, filter) }))
      .reduce((best, other) => (other.stream.length < best.stream.length ? other : best))
    return { bytes: stream, facts: { bits: filter.kind === 'samples' ? filter.bits : 8, filter: nameOf(filter) } }
  },

  unpack: decode,

  pricer({ bits }) {
    // A search prices many arrangements of one thing, and the filter that suits the first will do for the rest.
    let filter: Filter | undefined
    const price = (bytes: Uint8Array) => {
      filter ??= ranked(bytes, { bits })[0].filter
      return 8 * estimate(bytes, filter)
    }
    return { favours: 'runs', price }
  },
}
