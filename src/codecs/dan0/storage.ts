import { BLOCK_BITS, stretchBits } from './format.ts'
import { RUN, type Spans } from './spans.ts'

/** The parse for DAN0's storage mode, where every value costs a byte. */
export function parseStored({ lengths }: Spans): Uint8Array {
  const count = lengths.length
  const best = new Int32Array(count + 1)
  /** Where the literals that end at each span begin. For a run, that is where they end. */
  const starts = new Int32Array(count + 1)
  let [start, literals] = [0, 0]
  const withLiterals = (more: number) => best[start] + stretchBits(literals + more) + 8 * (literals + more)
  for (let span = 0; span < count; span++) {
    const length = lengths[span]
    const followsRun = starts[span] === span
    if (followsRun && best[span] + stretchBits(length) + 8 * length <= withLiterals(length)) {
      start = span
      literals = 0
    }
    literals += length
    const asRun = length > 1 ? best[span] + BLOCK_BITS + 8 : Number.POSITIVE_INFINITY
    best[span + 1] = Math.min(asRun, withLiterals(0))
    starts[span + 1] = asRun <= withLiterals(0) ? span + 1 : start
  }
  const parse = new Uint8Array(count)
  for (let end = count; end > 0; ) {
    if (starts[end] === end) parse[--end] = RUN
    else end = starts[end]
  }
  return parse
}
