// The files that a CVBasic program includes. They hold the gasm80 dialect in ASM statements, under BASIC's names.
import type { OutputFiles } from '../../emit/back-end.ts'
import { constantLines, joinLines } from '../../emit/lines.ts'
import { assemblers, messageAsName } from '../../emit/z80/assemblers.ts'
import { isFixedBank, listBankConstants } from '../../emit/z80/megacart.ts'
import { internalName } from '../../emit/z80/routines.ts'
import { emitBankData, emitZ80Code } from '../../emit/z80/source.ts'
import { codeSegment } from '../../link/banks.ts'
import { descriptorLabel } from '../../link/calls.ts'
import { allParts, type Bank, describedParts, type LinkedPart, type Program } from '../../link/program.ts'
import { listConstants, listGroupConstants, listLabels } from '../../link/symbols.ts'
import type { Settings } from '../../request/settings.ts'
import { colecoTable } from '../../targets/coleco/depackers/table.ts'
import { numberSegment } from '../../targets/coleco/machine.ts'
import { listZ80Routines } from '../../targets/coleco/routines.ts'

const { gasm80 } = assemblers

const basicComment = (text: string) => `' ${text}`
const joinBasic = (lines: string[]) => joinLines(lines, { comment: basicComment })

export function adaptForCvbasic(files: OutputFiles, program: Program): OutputFiles {
  const { settings, banks } = program
  const names = nameForBasic(program)
  const toBasic = (lines: string[]) =>
    lines
      .flatMap((line) => line.split('\n'))
      .map((line) => line && `ASM ${line.replace(/\b[a-z]\w*/gi, (word) => names.get(word) ?? word)}`)
  const spellData = (bank: Bank) => toBasic(emitBankData(bank, gasm80))
  const spellBank = (segment: string) => [
    '',
    `BANK ${numberSegment(segment)}`,
    ...banks.filter((bank) => bank.segment === segment).flatMap(spellData),
  ]

  const segments = listSwitchedSegments(program)
  // A bank can be opened only once, so one that the game shares is a file that the game goes on from.
  const areShared = settings.capacity !== undefined
  const workspace = internalName('workspace', settings.prefix)
  const arrayBytes =
    settings.workspace === undefined ? colecoTable.measureRam('workspace', program.uses, settings).bytes : 0
  const code = emitZ80Code(
    { ...program, settings: { ...settings, workspace: settings.workspace ?? `array_${workspace}` } },
    gasm80,
  )
  const main = [
    basicComment('Include this where the program does not run into it, as with DATA.'),
    ...(arrayBytes > 0 ? [`DIM ${workspace}(${arrayBytes})`] : []),
    ...requestPletter(program),
    ...toBasic([...checkMachine(program, segments), ...reserveConstants(program), ...code]),
    ...banks.filter((bank) => isFixedBank(bank, settings)).flatMap(spellData),
    ...(areShared ? [] : segments.flatMap(spellBank)),
  ]
  const adapted: OutputFiles = new Map([...files].filter(([, content]) => typeof content !== 'string'))
  adapted.set('assets.bas', joinBasic(main)).set('constants.bas', joinBasic(spellConstants(program)))
  for (const segment of areShared ? segments : []) {
    adapted.set(`bank${numberSegment(segment)}.bas`, joinBasic(spellBank(segment)))
  }
  return adapted
}

/** The MegaCart banks that hold data. A shared bank is listed even when empty, since the game includes its file. */
function listSwitchedSegments({ settings, banks }: Program): string[] {
  if (settings.cartridge !== 'megacart') return []
  const { capacity, segments } = settings
  const shared =
    capacity === undefined ? [] : [segments.data ?? [], typeof capacity === 'object' ? Object.keys(capacity) : []]
  const all = new Set([...shared.flat(), ...banks.map(({ segment }) => segment)])
  return [...all].filter((segment) => segment !== codeSegment(settings))
}

/**
 * Whether BASIC's own statements can read the streams. With `auto`, stored bytes are left out too, as a line that was
 * written for Pletter would take them for a stream.
 */
const isReadable = ({ codec, runnersUp, dataOnly }: LinkedPart) =>
  codec === 'pletter' || (!runnersUp && (codec === 'store' || dataOnly))

/**
 * The compiler puts cvb_ before a label, and # in the name of a table of words. Labels that BASIC would misread get a
 * name that it cannot reach. Either way they keep clear of the runtime's, such as sprite_data.
 */
function nameForBasic(program: Program): Map<string, string> {
  const readable = allParts(program).flatMap((part) => (isReadable(part) ? part.pieces.map(({ label }) => label) : []))
  const visible = [...readable, ...describedParts(program).map(descriptorLabel)]
  return new Map([
    ...listLabels(program).map((label) => [label, `${label}__packed`] as const),
    ...visible.map((label) => [label, `cvb_${label}`] as const),
    ...program.groups.flatMap(({ tables }) => tables.map(({ label }) => [label, `cvb_#${label}`] as const)),
  ])
}

/** The runtime has its Pletter routine only if the compiler met a statement that uses it. */
function requestPletter({ uses, settings }: Program): string[] {
  if (!uses.some(({ codec }) => codec === 'pletter')) return []
  return [
    basicComment("This makes no code, but has the compiler include the runtime's Pletter routine."),
    'ASM if 0',
    `DEFINE VRAM PLETTER 0,0,${internalName('nothing', settings.prefix)}`,
    'ASM endif',
  ]
}

/** gasm80 has no directive for errors, but it prints an instruction that it does not know. */
const failIf = (condition: string, message: string) => [
  `    if ${condition}`,
  `    ${messageAsName(message)}`,
  '    endif',
]

function checkMachine({ uses, settings }: Program, segments: string[]): string[] {
  const { ports } = settings
  const usesPorts = listZ80Routines(uses, settings).some(({ name }) => name === 'guard')
  const highest = Math.max(...segments.map(numberSegment))
  const forPorts = failIf(
    `(VDP-${ports.data})|(VDPR-${ports.data})`,
    'set the ports option of retropack for this machine',
  )
  const forBanks = [
    ...failIf('1-COLECO', 'retropack switches banks only on the ColecoVision'),
    ...failIf('($>>14)&1', 'include assets.bas in bank 0'),
    ...failIf(`${16 * highest}/CVBASIC_BANK_ROM_SIZE`, `the assets reach bank ${highest} so raise BANK ROM`),
  ]
  return [...(usesPorts ? forPorts : []), ...(segments.length > 0 ? forBanks : [])]
}

/** BASIC's own number for a bank, for BANK SELECT. */
const numberForBasic = (bank: Bank, settings: Settings): number =>
  isFixedBank(bank, settings) ? 0 : numberSegment(bank.segment)

/** A name without # has 8 bits, so only a small value gets one. */
function spellConstants(program: Program): string[] {
  const constant = (name: string, value: number) =>
    value > 0xffff
      ? basicComment(`${name} is ${value}, which is too large for a constant`)
      : [`CONST #${name} = ${value}`, ...(value > 0xff ? [] : [`CONST ${name} = ${value}`])].join('\n')
  return [
    basicComment('Include this before the first line that uses a constant.'),
    ...constantLines(program, { comment: basicComment, constant }),
    ...listBankConstants(program, numberForBasic).map(([name, value]) => constant(name, value)),
  ]
}

/** BASIC takes a constant that it has not met for a new variable. These labels make that an error in gasm80. */
function reserveConstants(program: Program): string[] {
  const { assets, groups } = program
  const constants = [
    ...assets.flatMap(listConstants),
    ...groups.flatMap(listGroupConstants),
    ...listBankConstants(program, numberForBasic),
  ]
  return [
    '',
    gasm80.comment('If one of these is redefined, include constants.bas earlier, or write # before its name.'),
    ...constants.flatMap(([name]) => [gasm80.constant(`cvb_${name}`, 0), gasm80.constant(`cvb_#${name}`, 0)]),
  ]
}
