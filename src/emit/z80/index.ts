import { makeDialect } from '../dialect.ts'
import { assemblers } from './assemblers.ts'
import { emitZ80Declarations } from './declarations.ts'
import { emitZ80Include } from './include.ts'
import { emitZ80Source } from './source.ts'

const backEnd = { include: emitZ80Include, source: emitZ80Source, declarations: emitZ80Declarations }

export const dialectsZ80 = {
  sdas: makeDialect(backEnd, assemblers.sdas),
  pasmo: makeDialect(backEnd, assemblers.pasmo),
  sjasmplus: makeDialect(backEnd, assemblers.sjasmplus),
  gasm80: makeDialect(backEnd, assemblers.gasm80),
}
