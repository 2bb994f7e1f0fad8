import { chunkedParts, type Program } from '../../link/program.ts'
import { labelsOf, tableOf } from '../../link/symbols.ts'
import type { Dialect } from '../dialect.ts'
import { banner, constantLines } from '../lines.ts'
import { tass64 } from './64tass.ts'
import { asar } from './asar.ts'
import type { Assembler } from './assembler.ts'
import { ca65 } from './ca65.ts'
import { stemOf } from './fields.ts'
import { entriesOf, macroLines } from './macros.ts'
import { sourceLines } from './source.ts'
import { wlaDx } from './wla-dx.ts'

function dataLabelsOf(program: Program): string[] {
  return [...program.assets.flatMap(labelsOf), ...chunkedParts(program).map(tableOf)]
}

function includeLines(program: Program, assembler: Assembler): string[] {
  const stem = stemOf(program.settings)
  const labels = [...dataLabelsOf(program), ...[...entriesOf(program)].map((name) => stem + name)]
  return [
    assembler.comment(banner),
    ...assembler.once(`${stem}included`, [
      ...constantLines(program, assembler),
      ...(assembler.extern ? ['', ...labels.map(assembler.extern)] : []),
      ...macroLines(program, assembler),
    ]),
  ]
}

const dialectOf = (assembler: Assembler): Dialect => ({
  include: (program) => `${includeLines(program, assembler).join('\n')}\n`,
  source: (program) => `${sourceLines(program, assembler).join('\n')}\n`,
  declarations: (program) => dataLabelsOf(program).map((label) => `extern const unsigned char ${label}[];`),
})

export const dialects65816 = {
  ca65: dialectOf(ca65),
  '64tass': dialectOf(tass64),
  'wla-dx': dialectOf(wlaDx),
  asar: dialectOf(asar),
}
