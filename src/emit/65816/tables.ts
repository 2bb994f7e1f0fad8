// The tables that lie with the depackers: of chunks, of a part's calls (its descriptor), and of a group's descriptors.
import { buildChunkTable, chunkTableLabel, descriptorLabel, listCalls } from '../../link/calls.ts'
import { chunkedParts, describedParts, type LinkedPart, type Program } from '../../link/program.ts'
import type { Settings } from '../../request/settings.ts'
import { buildDescriptor } from '../../targets/snes/depackers/descriptors.ts'
import { listTailFields, sizeField } from '../../targets/snes/depackers/records.ts'
import { BANK_BYTES } from '../../targets/snes/depackers/table.ts'
import { usesChip } from '../../targets/snes/machine.ts'
import { groupTableLines, indent } from '../lines.ts'
import { type Assembler, hex } from './assembler.ts'
import { emitField, streamAddress } from './fields.ts'

export function tableLines(program: Program, assembler: Assembler): string[] {
  const { settings } = program
  const table = (label: string, lines: string[]) => ['', assembler.label(label), ...indent(lines)]
  return [
    ...chunkedParts(program).flatMap((part) => table(chunkTableLabel(part), chunkLines(part, assembler, settings))),
    ...describedParts(program).flatMap((part) =>
      table(descriptorLabel(part), descriptorLines(part, assembler, settings)),
    ),
    ...groupTableLines(program, assembler, (name) => [assembler.far(name), `${assembler.bytes} 0`]),
  ]
}

function chunkLines(part: LinkedPart, assembler: Assembler, settings: Settings): string[] {
  const byChip = usesChip(part.codec, settings)
  const entries = buildChunkTable(part, settings).flatMap((entry) => [
    assembler.far(`${streamAddress(entry.source, byChip, settings)}, ${entry.piece.start}`),
    emitField(sizeField(entry), assembler, settings),
  ])
  const tails = part.pieces.flatMap((piece) =>
    byChip && piece.size === BANK_BYTES ? listTailFields(piece, part.bytes) : [],
  )
  return [...entries, ...tails.map((field) => emitField(field, assembler, settings))]
}

function descriptorLines(part: LinkedPart, assembler: Assembler, settings: Settings): string[] {
  const described = { ...part, calls: listCalls(part, settings), chunkTable: chunkTableLabel(part) }
  const records = buildDescriptor(described, settings)
  if (records.length === 0) return [`${assembler.bytes} 0`]
  return records.flatMap(({ tag, routine, chunkCount, source, byChip, fields, padding, shift }) => [
    `${assembler.bytes} ${hex(tag, 2)}`,
    chunkCount
      ? assembler.word(String(chunkCount))
      : emitField({ kind: 'routine', name: routine }, assembler, settings),
    assembler.far(streamAddress(source, byChip, settings)),
    ...fields.map((field) => emitField(field, assembler, settings)),
    ...(padding ? [`${assembler.bytes} ${new Array(padding).fill(0)}`] : []),
    ...(padding === undefined ? [] : [assembler.far(hex(shift, 6))]),
  ])
}
