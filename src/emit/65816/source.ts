import { codeSegment } from '../../link/banks.ts'
import { type Bank, type Block, describedParts, type Program, sumSizes } from '../../link/program.ts'
import { internalPrefix, ramOptions, ramPlace, snesTable } from '../../targets/snes/depackers/table.ts'
import { linksChipBanks } from '../../targets/snes/machine.ts'
import { list65816Routines } from '../../targets/snes/routines.ts'
import { blockLines, indent } from '../lines.ts'
import { type Assembler, hex } from './assembler.ts'
import { listCalledRoutines } from './macros.ts'
import { tableLines } from './tables.ts'
import { Translator } from './translate.ts'

interface SegmentLines {
  name: string
  /** The name is not merely the default. */
  named: boolean
  lines: string[]
}

/** `assets.s` */
export function sourceLines(program: Program, assembler: Assembler): string[] {
  const { definitions, code } = emitDepackers(program, assembler)
  const stem = internalPrefix(program.settings)
  return [
    ...assembler.preamble,
    ...definitions,
    ...mergeSegments(code, program, assembler).flatMap(({ name, named, lines }) => [
      '',
      ...assembler.segment(name, named, lines, stem),
    ]),
  ]
}

/** The routines and their tables, which must lie in one bank, and the names that they use. */
export function emitDepackers(program: Program, assembler: Assembler): { definitions: string[]; code: string[] } {
  const { uses, settings } = program
  const routines = list65816Routines(uses, settings)
  if (routines.length === 0) return { definitions: [], code: [] }
  const translator = new Translator(assembler, settings)
  const entries = listCalledRoutines(program)
  const crossing = `the depackers in ${codeSegment(settings)} cross a bank`
  const gameLabels = [...translator.listGameLabels(routines), ...listDescribedRamLabels(program)]
  return {
    definitions: [
      ...[...new Set(gameLabels)].flatMap((label) => assembler.importFromGame?.(label) ?? []),
      ...translator.constants(routines),
    ],
    code: [
      ...routines.flatMap((routine) => ['', ...translator.routine(routine, entries)]),
      ...tableLines(program, assembler),
      ...staysWithin(0x10000, `${internalPrefix(settings)}call`, sumSizes(program).depackers, crossing, assembler),
    ],
  }
}

/** The game's labels for the buffer and the workspace, where descriptors hold them. */
function listDescribedRamLabels(program: Program): string[] {
  const { settings } = program
  const uses = describedParts(program).flatMap(({ pieces }) => pieces)
  return ramOptions
    .filter((option) => snesTable.measureRam(option, uses, settings).bytes > 0)
    .map((option) => ramPlace(option, settings))
    .filter((place) => typeof place === 'string')
}

/** Code and data with one segment name are written as one, since not every assembler can return to a segment. */
function mergeSegments(code: string[], program: Program, assembler: Assembler): SegmentLines[] {
  const { banks, settings } = program
  const data = banks.map((bank) => ({
    name: bank.segment,
    named: bank.index > 0 || settings.segments[bank.region.name] !== undefined,
    lines: bankLines(bank, program, assembler),
  }))
  if (code.length === 0) return data
  const own = { name: codeSegment(settings), named: settings.segments.code !== undefined, lines: code }
  const shared = data.find(({ name }) => name === own.name && (own.named || settings.capacity !== undefined))
  if (!shared) return [own, ...data]
  const both = { name: own.name, named: own.named || shared.named, lines: [...code, '', ...shared.lines] }
  return [both, ...data.filter((segment) => segment !== shared)]
}

function bankLines({ region, blocks, segment: name }: Bank, program: Program, assembler: Assembler): string[] {
  const forChip = region.name === 'sdd1' && linksChipBanks(program.settings)
  const checks = ({ label, bytes }: Block) => {
    const subject = `${label.replace(/_block$/, '')} in ${name}`
    if (!forChip) return staysWithin(0x10000, label, bytes.length, `${subject} crosses a bank`, assembler)
    const rule = `${subject} must be linked in banks $C0 to $FF, where the S-DD1 reads`
    return [
      ...indent([assembler.assertAtMost?.('$c00000', label, rule) ?? '']),
      ...staysWithin(0x100000, label, bytes.length, `${subject} crosses a megabyte, which the S-DD1 cannot`, assembler),
    ]
  }
  return blocks.flatMap((block) => [...blockLines(block, assembler), ...checks(block)])
}

function staysWithin(span: number, label: string, bytes: number, message: string, assembler: Assembler): string[] {
  const check = assembler.assertAtMost?.(`(${label}&${hex(span - 1)})+${bytes}`, hex(span), message)
  return check ? indent([check]) : []
}
