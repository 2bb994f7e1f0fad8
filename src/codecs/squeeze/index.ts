// Acorn's packer for 32-bit words, as Kevin Bracey described it.
import { AssetError } from '../../errors.ts'
import type { Codec, Effort, Stream } from '../codec.ts'
import { decode } from './decode.ts'
import { encode, wordsOf } from './encode.ts'
import { extract, findStream, makeExecutable } from './executable.ts'
import { trailerOf } from './format.ts'
import { estimate } from './tables.ts'

export const squeeze: Codec = {
  pack(bytes, { effort = 'normal', executable }) {
    if (executable) return packProgram(bytes, effort)
    const { stream, trailer } = encode(bytes, effort)
    return { bytes: stream, facts: { workspace: 4 * (trailer.shorts + trailer.longs) } }
  },

  unpack(stream, { size }) {
    const inProgram = trailerOf(stream) ? undefined : findStream(stream)
    const padded = inProgram ? extract(stream, inProgram) : decode(stream)
    if (size === undefined) return padded
    if (size > padded.length) {
      throw new AssetError(`the stream holds ${padded.length} bytes, not ${size}\nGive its true size, or none.`)
    }
    return padded.slice(0, size)
  },

  pricer: () => ({ favours: 'matches', price: (bytes) => 8 * estimate(wordsOf(bytes)) }),
}

function packProgram(program: Uint8Array, effort: Effort): Stream {
  const facts = { executable: true } as const
  const leave = (reason: string): Stream => ({
    bytes: Uint8Array.from(program),
    facts,
    untouched: true,
    warnings: [`${reason}, so it is left as it is`],
  })
  if (findStream(program)) return leave('the program is already squeezed')
  const bytes = makeExecutable(program, effort)
  if (bytes.length < program.length) return { bytes, facts }
  return leave(`squeezing would take the program from ${program.length} to ${bytes.length} bytes`)
}
