import { chunkTableLabel } from '../../link/calls.ts'
import type { Program } from '../../link/program.ts'
import type { Settings } from '../../request/settings.ts'
import {
  buildChunkRecord,
  buildRecords,
  bytesPerAddress,
  type CallRecord,
  type Field,
  recordLength,
} from '../../targets/snes/depackers/records.ts'
import { internalPrefix } from '../../targets/snes/depackers/table.ts'
import { list65816Routines } from '../../targets/snes/routines.ts'
import { findToolchain } from '../../toolchains/index.ts'
import { spellPointer } from '../lines.ts'
import {
  listMacros,
  listPartMacros,
  type Macro,
  nameDescriptorRoutine,
  type PartMacro,
  spellPartMacros,
} from '../macros.ts'
import { type Assembler, hex } from './assembler.ts'
import { emitField, formatRamAddress, inWram, streamAddress } from './fields.ts'

/** The first address past each memory. */
const ends = {
  vram: { end: 0x8000, message: 'does not fit VRAM at that address: its addresses count words, up to $7FFF.' },
  cgram: { end: 0x100, message: 'does not fit CGRAM at that address: its addresses count colours, up to 255.' },
  ram: { end: 0x800000, message: 'does not fit WRAM at that address: use $7E0000 to $7FFFFF, or $0000 to $1FFF.' },
}

/** 1 or 0. Only banks $7E and $7F have these six bits all set. */
const isInWramBanks = (address: string) => `((((${address})&$7e0000)+$20000)>>23)`

/** What the game must keep to, in assembly and in C. */
export function listRules(settings: Settings): string[] {
  const { dmaChannel = 0, cartridge, guard } = settings
  const chipRule =
    'While the S-DD1 chip unpacks, HDMA reads wrong bytes from ROM. Turn it off, or keep its tables in WRAM.'
  return [
    `They may change DMA channel ${dmaChannel} and the address register of the memory written, and leave VMAIN at $80 after`,
    'writing VRAM. HDMA must not use that channel. On the first revision of the CPU, any DMA that ends just as HDMA',
    'starts can crash the console, so unpack in a vertical blank or with HDMA off.',
    ...(cartridge === 'sdd1' ? [chipRule] : []),
    ...(guard ? [`Each stream to VRAM or CGRAM lies between a jsl to ${guard.enter} and one to ${guard.leave}.`] : []),
  ]
}

const listUsage = ({ prefix }: Settings) => [
  `${prefix}unpack_vram part, word address`,
  `${prefix}unpack_ram part, 24-bit WRAM address`,
  `${prefix}unpack_cgram part, first colour`,
  `${prefix}unpack_vram_chunk and ${prefix}unpack_ram_chunk take the same, and unpack chunk X to its place in the part.`,
  'With _at after their names, they unpack it to the address itself.',
  'They all run in native mode with any register widths, data bank and direct page, and keep every register and flag.',
]

const INTERRUPT_RULE = 'An interrupt handler must leave those registers alone meanwhile, and set D and DB for itself.'

/** The name of a macro's routine in described.s. */
const nameInSource = ({ unpacks, to }: Macro): string => nameDescriptorRoutine(unpacks, to, '')

/** The macros whose run-time routines this build has. */
export function listRunTimeMacros({ uses, settings }: Program): Macro[] {
  const lines = list65816Routines(uses, settings).find(({ name }) => name === 'described')?.lines ?? []
  return listMacros(settings).filter((macro) => lines.includes(`${nameInSource(macro)}:`))
}

function listRunTimeUsage(program: Program): string[] {
  const names = listRunTimeMacros(program).map((macro) => `    jsl ${macro.routine}`)
  if (names.length === 0) return []
  if (findToolchain(program.settings).callsOnStack)
    return ['', 'These take their arguments on the stack, as assets.h declares them.', ...names]
  return [
    '',
    'These take 16-bit registers: A = the low word of a descriptor, X = the address, Y = the chunk. A WRAM address is',
    'in the data bank. They change A, X, Y and the flags, and return A = 1, or A = 0 when they can write nothing.',
    ...names,
  ]
}

/** Both the include and the source ask, and the answer takes a walk through every macro of every part. */
const calledRoutines = new WeakMap<Program, Set<string>>()

/** The routines that the game and its macros call. */
export function listCalledRoutines(program: Program): Set<string> {
  const routines = calledRoutines.get(program) ?? findCalledRoutines(program)
  calledRoutines.set(program, routines)
  return routines
}

function findCalledRoutines(program: Program): Set<string> {
  const records = listPartMacros(program).flatMap((own) => own.filter(({ refusal }) => !refusal).flatMap(listRecords))
  const inner = (field: Field) => (field.kind === 'routine' ? field.name : [])
  return new Set([
    ...records.flatMap(({ routine, fields }) => ['call', routine, ...fields.flatMap(inner)]),
    ...listRunTimeMacros(program).map(nameInSource),
  ])
}

export function macroLines(program: Program, assembler: Assembler): string[] {
  const { settings } = program
  const stem = internalPrefix(settings)
  return [
    '',
    ...[...listUsage(settings), ...listRules(settings), INTERRUPT_RULE, ...listRunTimeUsage(program)].map(
      assembler.comment,
    ),
    ...listMacros(settings).flatMap((macro) =>
      assembler.macro(macro.name, ['part', 'address'], (part, address) => [
        ...checkForVariable(macro, address, assembler),
        ...assembler.invokeFor(part, macro.suffix, address),
      ]),
    ),
    '',
    assembler.comment('The rest is how they do it.'),
    ...assembler.macro(`${stem}run`, ['routine', 'length', 'source', 'destination'], (routine, length, source, to) => [
      `jsl ${stem}call`,
      `${assembler.bytes} $80, ${length} ; bra, over the record`,
      spellPointer(`${routine}-1`, assembler),
      assembler.far(source),
      assembler.far(to),
    ]),
    ...spellPartMacros(program, (macro) =>
      assembler.macro(macro.name, ['address'], (at) => partMacroBody(macro, at, assembler, settings)),
    ),
  ]
}

/** A macro takes a variable's place for the address itself. A label only gets a warning, as it may lay out VRAM. */
function checkForVariable(macro: Macro, address: string, assembler: Assembler): string[] {
  if (macro.to === 'ram') return []
  const wayOut = `For an address that a variable holds, give the part a descriptor and call ${macro.routine}.`
  const error = assembler.assertAtMost?.(
    isInWramBanks(address),
    '0',
    `${macro.name} was given a WRAM address. ${wayOut}`,
  )
  const warning = `${macro.name} takes the place of this label as the address. ${wayOut}`
  return [...(assembler.warnIfLabel?.(address, warning) ?? []), ...(error ? [error] : [])]
}

function partMacroBody(macro: PartMacro, address: string, assembler: Assembler, settings: Settings): string[] {
  if (macro.refusal) return [assembler.error(macro.refusal)]
  const stem = internalPrefix(settings)
  const base = macro.to === 'ram' ? inWram(assembler.whole?.(address) ?? address) : `(${address})`
  const checks = listLimits(macro, address, settings).flatMap(
    ([left, right, message]) => assembler.assertAtMost?.(left, right, `${macro.part.label} ${message}`) ?? [],
  )
  const calls = listRecords(macro).flatMap((record) => [
    assembler.invoke(`${stem}run`, [
      stem + record.routine,
      String(recordLength(record)),
      streamAddress(record.source, record.byChip, settings),
      record.shift ? `${base}+${hex(record.shift)}` : base,
    ]),
    ...record.fields.map((field) => emitField(field, assembler, settings)),
  ])
  return [...checks, ...calls]
}

function listRecords({ part, calls, unpacks }: PartMacro): CallRecord[] {
  if (unpacks === 'part') return calls.flatMap((call) => buildRecords(call, part.bytes))
  return [buildChunkRecord(unpacks, calls, chunkTableLabel(part), part.bytes)]
}

/** What must hold once addresses are known: each first expression is at most the second. */
function listLimits({ part, calls, written, to }: PartMacro, address: string, settings: Settings): string[][] {
  const { end, message } = ends[to]
  // In other banks, WRAM ends at $2000.
  const whole = isInWramBanks(address)
  const start =
    to === 'ram' ? `(${whole}*(${address}))+((1-${whole})*(((${address})&$40ffff)+$7fe000))` : `(${address})`
  const limits = [[`${start}+${Math.ceil(written / bytesPerAddress(part, to))}`, hex(end), message]]

  const option = calls[0]?.depacker.ram?.option
  if (!option) return limits
  const needed = Math.max(...calls.map(({ depacker, piece }) => depacker.ram?.bytes(piece) ?? 0))
  const place = formatRamAddress(option, settings)
  if (settings[option] !== undefined) {
    const wayOut = option === 'buffer' ? 'Move the buffer, or use chunk=.' : 'Move the workspace.'
    limits.push([
      `(${place}&$ffff)+${needed}`,
      '$10000',
      `needs ${needed} bytes of the ${option}, all in one bank. ${wayOut}`,
    ])
  }
  if (to === 'ram') {
    // Each of these is 1 when its first address is at or past its second.
    const startsAfter = `((${inWram(address)}+$800000-${place}-${needed})>>23)`
    const endsBefore = `((${place}+$800000-${inWram(address)}-${written})>>23)`
    limits.push([
      '1',
      `${startsAfter}+${endsBefore}`,
      `would overwrite the ${option} that unpacks it. Move one of them.`,
    ])
  }
  return limits
}
