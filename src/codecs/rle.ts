// Marcel de Kogel's run-length format. Each block opens with a byte c: below 128, c + 1 literals follow;
// from 128 to 254, the next byte is repeated c - 127 times; 255 ends the stream.
import type { Codec } from './codec.ts'
import { WindowPathfinder } from './dan0/pathfinder.ts'
import { damaged, Output } from './output.ts'

const MAX_LITERALS = 128
const MAX_RUN = 127
const RUN_BASE = 127
const END = 255

/** For each prefix of `bytes`, its least packed size and the opening byte of the last block that gives it. */
function parse(bytes: Uint8Array) {
  const sizes = new Int32Array(bytes.length + 1)
  const openers = new Uint8Array(bytes.length + 1)
  let [literals, run] = [0, 0]
  for (let end = 1; end <= bytes.length; end++) {
    // A longer prefix never packs smaller, so the longest run is the best one. A literal block is worth
    // opening afresh as soon as that costs no more, since it then has more room left.
    run = end > 1 && bytes[end - 1] === bytes[end - 2] ? Math.min(run + 1, MAX_RUN) : 1
    const reopen = literals === MAX_LITERALS || sizes[end - 1] <= sizes[end - 1 - literals] + literals
    literals = reopen ? 1 : literals + 1
    const asLiterals = sizes[end - literals] + 1 + literals
    const asRun = sizes[end - run] + 2
    sizes[end] = Math.min(asLiterals, asRun)
    openers[end] = asRun < asLiterals ? RUN_BASE + run : literals - 1
  }
  return { size: sizes[bytes.length] + 1, openers }
}

function encode(bytes: Uint8Array): Uint8Array {
  const { size, openers } = parse(bytes)
  const stream = new Uint8Array(size)
  let at = size - 1
  stream[at] = END
  for (let end = bytes.length; end > 0; ) {
    const opener = openers[end]
    const isRun = opener > RUN_BASE
    const stored = isRun ? 1 : opener + 1
    at -= 1 + stored
    stream[at] = opener
    stream.set(bytes.subarray(end - stored, end), at + 1)
    end -= isRun ? opener - RUN_BASE : stored
  }
  return stream
}

function decode(stream: Uint8Array): Uint8Array {
  const output = new Output('RLE')
  for (let at = 0; stream[at] !== END; ) {
    const opener = stream[at++]
    const stored = opener > RUN_BASE ? 1 : opener + 1
    if (!(at + stored < stream.length)) throw damaged('RLE', 'ends before its end marker')
    output.append(stream.subarray(at, at + stored))
    if (opener > RUN_BASE) output.repeat(1, opener - RUN_BASE - 1)
    at += stored
  }
  return output.finish()
}

export const rle: Codec = {
  pack: (bytes) => ({ bytes: encode(bytes), facts: {} }),
  unpack: decode,
  pricer: () => ({
    favours: 'runs',
    price: (bytes) => 8 * parse(bytes).size,
    // RLE is priced like DAN0 with a window that saves nothing.
    pathfinder: (choices) => new WindowPathfinder(Uint8Array.of(8, 8), choices),
  }),
}
