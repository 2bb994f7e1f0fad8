import { type Call, chunkTableLabel } from '../../link/calls.ts'
import type { LinkedPart, Program } from '../../link/program.ts'
import { listDataLabels } from '../../link/symbols.ts'
import type { Settings } from '../../request/settings.ts'
import { chunkEntryBytes, listPartEntries } from '../../targets/coleco/descriptors.ts'
import { listZ80Routines } from '../../targets/coleco/routines.ts'
import { constantLines } from '../lines.ts'
import { listMacros, macroSuffix, type PartMacro, spellPartMacros } from '../macros.ts'
import { hasMacros, type MacroAssembler, type Z80Assembler } from './assemblers.ts'
import { type BankNumbers, listBankConstants, numberBanks, spellSelectAddress } from './megacart.ts'
import { checkAddress, checkWorkspace } from './room.ts'
import { entryLabel } from './routines.ts'
import { listDescriptorMacros, unpackedParts } from './tables.ts'

const manual = (prefix: string) => [
  `${prefix}unpack_vram part, address`,
  `${prefix}unpack_ram part, address`,
  `With chunk=, ${prefix}unpack_vram_chunk and ${prefix}unpack_ram_chunk unpack chunk BC to its place in the part, and`,
  `${prefix}unpack_vram_chunk_at and ${prefix}unpack_ram_chunk_at unpack it to the very address given.`,
  'They keep IX and may change any other register. The NMI handler must leave the VDP alone while they use it.',
  "The part's own macros, further down, take the address in DE.",
]

/** `assets.inc` */
export function emitZ80Include(program: Program, assembler: Z80Assembler): string[] {
  const { prefix } = program.settings
  return assembler.once(`${prefix.toUpperCase()}RETROPACK_ASSETS_INC`, [
    ...constantLines(program, assembler),
    ...listBankConstants(program).map(([name, value]) => assembler.constant(name, value)),
    '',
    ...(assembler.links ? [...listGlobals(program).map((name) => `    .globl ${name}`), ''] : []),
    ...(hasMacros(assembler)
      ? [...manual(prefix).map(assembler.comment), ...spellZ80Macros(program, assembler)]
      : describeEntries(program).map(assembler.comment)),
  ])
}

function listGlobals(program: Program): string[] {
  const { uses, settings } = program
  return [
    ...listDataLabels(program),
    ...listDescriptorMacros(program).map(({ routine }) => routine),
    ...listZ80Routines(uses, settings)
      .flatMap(({ entries }) => entries)
      .map(({ depacker, to }) => entryLabel(depacker, to, settings.prefix)),
  ]
}

function describeEntries(program: Program): string[] {
  return [
    "Call these with the address in HL and any chunk's number in DE. They keep IX and may change any other register.",
    ...unpackedParts(program).flatMap(({ label, pieces }) =>
      listPartEntries(pieces, program.settings).map(({ to, unpacks }) => `  ${label}${macroSuffix(unpacks, to)}`),
    ),
  ]
}

function spellZ80Macros(program: Program, assembler: MacroAssembler): string[] {
  const { settings } = program
  const banks = numberBanks(program)
  const translated = (code: string[]) =>
    code.map((line) => (line.endsWith(':') ? line : `    ${assembler.instruction(line)}`))

  // sjasmplus would also replace a plain word inside the arguments, as in the label body_part_colors.
  const general = listMacros(settings).flatMap((macro) =>
    assembler.macro(macro.name, ['thePart', 'theAddress'], () => [
      ...translated([`ld de,#${assembler.value('theAddress')}`]),
      `    ${assembler.join('thePart', macro.suffix)}`,
      ...checkAddress(macro, settings, assembler),
      ...checkWorkspace(macro, program, assembler),
    ]),
  )
  const own = spellPartMacros(program, (macro) =>
    assembler.macro(macro.name, [], (again) =>
      macro.refusal ? [assembler.error(macro.refusal)] : translated(z80MacroBody(macro, again, banks, settings)),
    ),
  )
  return [...general, ...own]
}

function z80MacroBody({ part, calls, to, unpacks }: PartMacro, again: string, banks: BankNumbers, settings: Settings) {
  if (!part.chunk) return callInTurn(calls, banks, settings)
  if (unpacks === 'chunk_at') return callOneChunk(part, calls[0], settings)
  if (unpacks === 'chunk')
    return [...timesBc(part.chunk), 'add hl,de', 'ex de,hl', part.label + macroSuffix('chunk_at', to)]
  // Chunks do not depend on each other, so counting down will do.
  return [
    ...[`ld bc,#${part.pieces.length}`, `${again}:`, 'dec bc', 'push bc', 'push de'],
    part.label + macroSuffix('chunk', to),
    ...['pop de', 'pop bc', 'ld a,b', 'or c', `jr nz,${again}`],
  ]
}

function callInTurn(calls: Call[], banks: BankNumbers, { prefix }: Settings): string[] {
  return calls.flatMap(({ piece, source, argument, depacker, to }) => {
    const bank = banks.get(piece.block)
    const call = [
      ...(bank === undefined ? [] : [`ld a,(${spellSelectAddress(bank)})`]),
      `ld hl,#${source}`,
      ...(argument === undefined ? [] : [`ld bc,#${argument}`]),
      `call ${entryLabel(depacker, to, prefix)}`,
    ]
    if (piece === calls.at(-1)?.piece) return call
    return ['push de', ...call, 'pop de', `ld hl,#${piece.size}`, 'add hl,de', 'ex de,hl']
  })
}

function callOneChunk(part: LinkedPart, { depacker, to }: Call, settings: Settings): string[] {
  const hasArgument = depacker.argument !== undefined
  return [
    `ld hl,#${chunkTableLabel(part)}`,
    ...Array<string>(chunkEntryBytes(hasArgument, settings)).fill('add hl,bc'),
    ...(settings.cartridge === 'megacart' ? ['ld c,(hl)', 'inc hl', 'ld b,#0xff', 'ld a,(bc)'] : []),
    ...(hasArgument ? ['ld c,(hl)', 'inc hl', 'ld b,(hl)', 'inc hl'] : []),
    ...['ld a,(hl)', 'inc hl', 'ld h,(hl)', 'ld l,a'],
    `call ${entryLabel(depacker, to, settings.prefix)}`,
  ]
}

/** HL = BC times a constant, by shifting and adding. */
function timesBc(factor: number): string[] {
  const bits = [...factor.toString(2).slice(1)]
  return ['ld h,b', 'ld l,c', ...bits.flatMap((bit) => (bit === '1' ? ['add hl,hl', 'add hl,bc'] : ['add hl,hl']))]
}
