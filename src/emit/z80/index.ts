import type { Dialect } from '../dialect.ts'
import { type Assembler, assemblers } from './assemblers.ts'
import { declarationsOf } from './declarations.ts'
import { includeOf } from './include.ts'
import { sourceOf } from './source.ts'

const dialectOf = (assembler: Assembler): Dialect => ({
  include: (program) => includeOf(program, assembler),
  source: (program) => sourceOf(program, assembler),
  declarations: (program) =>
    assembler.links
      ? declarationsOf(program)
      : ['/* For the labels and the macros in C, choose the assembler sdas. */'],
})

export const dialectsZ80 = {
  sdas: dialectOf(assemblers.sdas),
  pasmo: dialectOf(assemblers.pasmo),
  sjasmplus: dialectOf(assemblers.sjasmplus),
}
