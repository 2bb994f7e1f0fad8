// Chunk tables, descriptors and the routines that take them, and each part's entries where there are no macros.
// targets/coleco/depackers/descriptors.s describes the layout.
import { buildChunkTable, type CallArguments, chunkTableLabel, descriptorLabel } from '../../link/calls.ts'
import { allParts, chunkedParts, describedParts, type LinkedPart, type Program } from '../../link/program.ts'
import type { Settings } from '../../request/settings.ts'
import {
  chunkEntryBytes,
  type DescriptorPlan,
  findKind,
  hasEntries,
  isOneCall,
  isSameKind,
  listPartEntries,
  needsDescriptor,
  planDescriptors,
  splitStepBytes,
} from '../../targets/coleco/descriptors.ts'
import { groupTableLines, indent } from '../lines.ts'
import { listMacros, type Macro, macroSuffix, nameDescriptorRoutine } from '../macros.ts'
import type { Z80Assembler } from './assemblers.ts'
import { type BankNumbers, numberBanks, spellSelectByte } from './megacart.ts'
import { entryLabel, internalName, spellRoutine } from './routines.ts'

interface Context {
  settings: Settings
  assembler: Z80Assembler
  banks: BankNumbers
}

const CHUNKED_MARK = 128

export const unpackedParts = (program: Program): LinkedPart[] => allParts(program).filter((part) => !part.dataOnly)

/** All six exist in any build that has a descriptor. Those for a memory that no part is built for only refuse. */
export const listDescriptorMacros = (program: Program): Macro[] =>
  describedParts(program).length > 0 ? listMacros(program.settings) : []

/** They go with the code, because a MegaCart's other banks come and go. */
export function spellZ80Tables(program: Program, assembler: Z80Assembler): string[] {
  const { settings } = program
  const context = { settings, assembler, banks: numberBanks(program) }
  const parts = unpackedParts(program)
  const plan = planDescriptors(
    parts.map(({ pieces }) => pieces),
    settings,
  )
  const described = parts.filter(({ pieces }) => needsDescriptor(pieces, settings))
  return [
    ...chunkedParts(program).flatMap((part) => [
      '',
      assembler.label(chunkTableLabel(part)),
      ...buildChunkTable(part, settings).flatMap((call) => spellTableEntry(call, context)),
    ]),
    ...(plan ? spellDescriptorRoutines(plan, context) : []),
    ...(plan ? described.flatMap((part) => spellDescriptor(part, plan, context)) : []),
    ...groupTableLines(program, assembler, (name) => [`${assembler.words} ${name}`]),
    ...(hasEntries(settings) ? parts.flatMap((part) => spellEntries(part, context)) : []),
  ]
}

function spellTableEntry({ piece, source, argument }: CallArguments, { settings, assembler, banks }: Context) {
  const bank = banks.get(piece.block)
  const words = argument === undefined ? [source] : [argument, source]
  return [
    ...(bank === undefined ? [] : [`    ${assembler.bytes} ${spellSelectByte(bank, settings)}`]),
    `    ${assembler.words} ${words.join(',')}`,
  ]
}

function spellDescriptorRoutines({ code, columns, kinds }: DescriptorPlan, { settings, assembler }: Context): string[] {
  const { prefix } = settings
  // The source names each routine after its column of the table, as in `chunk_to_first`.
  const names = listMacros(settings).map(({ suffix, to, routine }) => [
    suffix.slice(1).replace(to, to === columns[0] ? 'first' : 'second'),
    routine,
  ])
  const closed = internalName(`${code.scope}_closed`, prefix)
  const rows = kinds.map(({ depacker, destinations }) =>
    columns.map((to) => (destinations.includes(to) ? entryLabel(depacker, to, prefix) : closed)),
  )
  return [
    ...spellRoutine(code, Object.fromEntries(names), settings, assembler),
    ...rows.map((row) => `    ${assembler.words} ${row.join(',')}`),
  ]
}

function spellDescriptor(part: LinkedPart, { columns, kinds }: DescriptorPlan, context: Context): string[] {
  const { settings, assembler } = context
  const { pieces, chunk } = part
  const label = descriptorLabel(part)
  const byte = (value: number) => `    ${assembler.bytes} ${value}`
  const words = (...values: (string | number)[]) => `    ${assembler.words} ${values.join(',')}`
  const kind = findKind(pieces, settings)
  const hasArgument = kind.depacker.argument !== undefined
  const row = kinds.findIndex((other) => isSameKind(kind, other))
  // The rows are counted from 2, since 0 marks a split part.
  const kindLine = byte(2 + 2 * columns.length * row + Number(hasArgument))

  const entryBytes = chunkEntryBytes(hasArgument, settings)
  if (chunk) {
    const mark = byte(CHUNKED_MARK + entryBytes)
    const counts = words(pieces.length - 1, pieces[0].size)
    return ['', assembler.label(label), mark, counts, kindLine, words(chunkTableLabel(part))]
  }
  const step = splitStepBytes(entryBytes)
  const streams = buildChunkTable(part, settings).flatMap((call, index) => [
    ...(index < pieces.length - 1 ? [byte(0), words(call.piece.size, `${label}+${step * (index + 1)}`)] : []),
    kindLine,
    ...spellTableEntry(call, context),
  ])
  return ['', assembler.label(label), ...streams]
}

/** An entry takes the address in HL and a chunk's number in DE, as CVBasic's CALL passes them. */
function spellEntries(part: LinkedPart, { settings, assembler }: Context): string[] {
  const { prefix } = settings
  const [{ source, argument }] = buildChunkTable(part, settings)
  const { depacker } = findKind(part.pieces, settings)
  return listPartEntries(part.pieces, settings).flatMap(({ to, unpacks }) => {
    const call = isOneCall(part.pieces, settings)
      ? [
          `ld hl,${source}`,
          ...(argument === undefined ? [] : [`ld bc,${argument}`]),
          `jp ${entryLabel(depacker, to, prefix)}`,
        ]
      : [`ld hl,${descriptorLabel(part)}`, `jp ${nameDescriptorRoutine(unpacks, to, prefix)}`]
    const code = [...(unpacks === 'part' ? [] : ['ld b,d', 'ld c,e']), 'ex de,hl', ...call]
    return ['', assembler.label(part.label + macroSuffix(unpacks, to)), ...indent(code)]
  })
}
