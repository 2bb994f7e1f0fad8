// The tables that lie with the depackers: of chunks, of a part's calls (its descriptor), and of a group's descriptors.
import { buildChunkTable, chunkTableLabel, descriptorLabel, listCalls } from '../../link/calls.ts'
import { chunkedParts, describedParts, type Program } from '../../link/program.ts'
import { buildDescriptor } from '../../targets/snes/depackers/descriptors.ts'
import { buildChunkFields, type Field } from '../../targets/snes/depackers/records.ts'
import { usesChip } from '../../targets/snes/machine.ts'
import { groupTableLines, indent } from '../lines.ts'
import type { Assembler } from './assembler.ts'
import { emitField } from './fields.ts'

export function tableLines(program: Program, assembler: Assembler): string[] {
  const { settings } = program
  const table = (label: string, fields: Field[]) => [
    '',
    assembler.label(label),
    ...indent(fields.map((field) => emitField(field, assembler, settings))),
  ]
  return [
    ...chunkedParts(program).flatMap((part) => {
      const entries = buildChunkTable(part, settings)
      return table(chunkTableLabel(part), buildChunkFields(entries, usesChip(part.codec, settings), part.bytes))
    }),
    ...describedParts(program).flatMap((part) => {
      const described = { ...part, calls: listCalls(part, settings), chunkTable: chunkTableLabel(part) }
      return table(descriptorLabel(part), buildDescriptor(described, settings))
    }),
    ...groupTableLines(program, assembler, (name) => [assembler.far(name), `${assembler.bytes} 0`]),
  ]
}
