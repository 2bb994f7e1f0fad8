import type { LinkedPart, Piece, Program } from '../../link/program.ts'
import { entryOf, takesThird } from '../../targets/riscos/routines.ts'

/** How a piece is unpacked, in expressions that mean the same in assembly and in C. */
export interface Call {
  routine: string
  source: string
  /** The argument after the destination. */
  third?: string | number
}

export function callOf(piece: Piece, { settings }: Program): Call {
  const { codec, label, size, block } = piece
  // A DAN0alt pointer has only 16 bits, so here it stays an offset into its block.
  const third = codec === 'dan0alt' ? block.label : codec === 'dan0' ? `${label}_values` : size
  return {
    routine: `${settings.prefix}unpack_${entryOf(piece)}`,
    source: codec === 'squeeze' ? `${label}+${block.bytes.length}` : label,
    third: takesThird(piece) ? third : undefined,
  }
}

/** For each chunk, a word for its call's `source` and, if it has one, a word for its `third`. */
/** A program is a file of its own, and no part of the game. */
export const isProgram = (part: LinkedPart): boolean => Boolean(part.pieces[0].facts.executable)
