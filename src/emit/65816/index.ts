import { chunkTableLabel } from '../../link/calls.ts'
import { chunkedParts, type Program } from '../../link/program.ts'
import { listDataLabels, listLabels } from '../../link/symbols.ts'
import { internalPrefix } from '../../targets/snes/depackers/table.ts'
import type { BackEnd } from '../back-end.ts'
import { declareBytes, declareDescriptors } from '../header.ts'
import { constantLines } from '../lines.ts'
import { tass64 } from './64tass.ts'
import { asar } from './asar.ts'
import type { Assembler } from './assembler.ts'
import { ca65 } from './ca65.ts'
import { routineLabel } from './fields.ts'
import { listCalledRoutines, macroLines } from './macros.ts'
import { sourceLines } from './source.ts'
import { wlaDx } from './wla-dx.ts'

function includeLines(program: Program, assembler: Assembler): string[] {
  const { settings } = program
  const routines = [...listCalledRoutines(program)].map((name) => routineLabel(name, settings))
  return assembler.once(`${internalPrefix(settings)}included`, [
    ...constantLines(program, assembler),
    ...(assembler.extern ? ['', ...[...listDataLabels(program), ...routines].map(assembler.extern)] : []),
    ...macroLines(program, assembler),
  ])
}

export const backEnd65816: BackEnd<Assembler> = {
  assemblers: { ca65, '64tass': tass64, 'wla-dx': wlaDx, asar },
  include: includeLines,
  source: sourceLines,
  declarations: (program) => [
    ...[...listLabels(program), ...chunkedParts(program).map(chunkTableLabel)].map(declareBytes),
    ...declareDescriptors(program, 'unsigned char'),
  ],
}
