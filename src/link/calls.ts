// The calls that unpack a part, in terms that suit any CPU. Macros, C calls, tables and viewers only spell them.
import type { Settings } from '../request/settings.ts'
import type { Depacker, Destination, Unpacking } from '../targets/depacker-table.ts'
import { machines } from '../targets/machines.ts'
import type { LinkedPart, Piece } from './program.ts'

/** An address as an expression that means the same in every assembler and in C, or a plain number. */
export type Operand = string | number

/** What a depacker is given for one stream. Its output goes `piece.start` bytes past the address of the part. */
export interface CallArguments {
  piece: Piece
  source: string
  argument?: Operand
}

export type Call = CallArguments & Unpacking<Depacker, Piece>

/** The label of a pooled stream's data pointer. */
export const valuesLabel = (label: string): string => `${label}_values`

export const chunkTableLabel = (part: LinkedPart): string => `${part.label}_chunks`

export const descriptorLabel = (part: LinkedPart): string => `${part.label}_descriptor`

function listArguments(piece: Piece, depacker: Depacker | undefined): CallArguments {
  const { label, size, block } = piece
  const operands = { size, values: valuesLabel(label), block: block.label }
  return {
    piece,
    source: depacker?.startsAtEnd ? `${label}+${block.bytes.length}` : label,
    argument: depacker?.argument && operands[depacker.argument],
  }
}

/** The call that unpacks a stream to one memory, if the machine has a depacker for that. */
export function findCall(piece: Piece, to: Destination, settings: Settings): Call | undefined {
  const depacker = machines[settings.target].table.findRow(piece, to, settings)
  return depacker && { depacker, to, ...listArguments(piece, depacker) }
}

/** The calls for a whole part, in order, to each memory that it is built for. There are none if it is data only. */
export function listCalls({ pieces, dataOnly }: LinkedPart, settings: Settings): Call[] {
  const unpackings = dataOnly ? [] : machines[settings.target].table.match(pieces, settings)
  return unpackings.map(({ piece, depacker, to }) => ({ depacker, to, ...listArguments(piece, depacker) }))
}

/** The entries of a part's chunk table, or of its descriptor. */
export const buildChunkTable = ({ pieces }: LinkedPart, settings: Settings): CallArguments[] =>
  pieces.map((piece) => listArguments(piece, machines[settings.target].table.findEntryRow(piece, settings)))
