import type { Program } from '../link/program.ts'
import { joinLines, type Syntax } from './lines.ts'

/** File names and their contents. */
export type OutputFiles = Map<string, string | Uint8Array>

/** Writes a build down for one CPU, in the words of any of its assemblers. */
export interface BackEnd<Assembler> {
  /** `assets.inc`: constants and macros, and no bytes. Safe to include anywhere, and twice. */
  include(program: Program, assembler: Assembler): string[]
  /** `assets.s`: the data and the depackers in use. It assembles on its own, from any folder. */
  source(program: Program, assembler: Assembler): string[]
  /** What `assets.h` holds after the constants: the labels and the C entry points. */
  declarations(program: Program, assembler: Assembler): string[]
}

/** One assembler's view of a build. */
export const makeDialect = <Assembler extends Syntax>(backEnd: BackEnd<Assembler>, assembler: Assembler) => ({
  include: (program: Program) => joinLines(backEnd.include(program, assembler), assembler),
  source: (program: Program) => joinLines(backEnd.source(program, assembler), assembler),
  declarations: (program: Program) => backEnd.declarations(program, assembler),
})
