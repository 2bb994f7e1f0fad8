import type { BackEnd } from '../back-end.ts'
import { assemblers, type Z80Assembler } from './assemblers.ts'
import { emitZ80Declarations } from './declarations.ts'
import { emitZ80Include } from './include.ts'
import { emitZ80Source } from './source.ts'

export const backEndZ80: BackEnd<Z80Assembler> = {
  assemblers,
  include: emitZ80Include,
  source: emitZ80Source,
  declarations: emitZ80Declarations,
}
