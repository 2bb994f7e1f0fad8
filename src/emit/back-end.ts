import type { Program } from '../link/program.ts'
import type { Syntax } from './lines.ts'

/** File names and their contents. */
export type OutputFiles = Map<string, string | Uint8Array>

/** Writes a build down for one CPU. Each function gives a file's lines, in the words of one of its assemblers. */
export interface BackEnd<Assembler extends Syntax = Syntax> {
  /** By the name that the `assembler` option takes. */
  assemblers: Record<string, Assembler>
  /** `assets.inc`: constants and macros, and no bytes. Safe to include anywhere, and twice. */
  include(program: Program, assembler: Assembler): string[]
  /** `assets.s`: the data and the depackers in use. It assembles on its own, from any folder. */
  source(program: Program, assembler: Assembler): string[]
  /** What `assets.h` holds after the constants: the labels and the C entry points. */
  declarations(program: Program, assembler: Assembler): string[]
}
