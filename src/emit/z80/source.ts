import { codeSegment } from '../../link/banks.ts'
import type { Bank, Program } from '../../link/program.ts'
import type { Settings } from '../../request/settings.ts'
import { megacart } from '../../targets/coleco/machine.ts'
import { listZ80Routines } from '../../targets/coleco/routines.ts'
import { findToolchain } from '../../toolchains/index.ts'
import { blockLines } from '../lines.ts'
import type { Z80Assembler } from './assemblers.ts'
import { isFixedBank } from './megacart.ts'
import { reserveWorkspace, routineLines } from './routines.ts'
import { spellZ80Tables } from './tables.ts'

/** `assets.s` */
export function emitZ80Source(program: Program, assembler: Z80Assembler): string[] {
  const { settings, banks } = program
  const code = emitZ80Code(program, assembler)
  if (assembler.links) {
    const data = banks.flatMap((bank) => ['', ...openArea(bank, settings), ...emitBankData(bank, assembler)])
    return ['', `    .area ${codeSegment(settings)}`, ...code, ...data, ...reserveWorkspace(program)]
  }
  if (settings.cartridge === 'megacart') return bankByBank(program, code, assembler)
  return [...code, ...banks.flatMap((bank) => emitBankData(bank, assembler))]
}

/** All but the streams. On a MegaCart it belongs in the fixed bank. */
export function emitZ80Code(program: Program, assembler: Z80Assembler): string[] {
  const { settings, uses } = program
  return [...routineLines(listZ80Routines(uses, settings), settings, assembler), ...spellZ80Tables(program, assembler)]
}

export const emitBankData = ({ blocks }: Bank, assembler: Z80Assembler): string[] =>
  blocks.flatMap((block) => ['', ...blockLines(block, assembler)])

function openArea(bank: Bank, settings: Settings): string[] {
  const isAllOurs = settings.capacity === undefined && !isFixedBank(bank, settings)
  if (!isAllOurs || !findToolchain(settings).megacart?.wantsAbsoluteAreas) return [`    .area ${bank.segment}`]
  return [`    .area ${bank.segment} (ABS)`, `    .org 0x${megacart.window.toString(16)}`]
}

/** Without a linker, each MegaCart bank is assembled on its own, and the game is told only where its labels fall. */
function bankByBank({ settings, banks }: Program, code: string[], assembler: Z80Assembler): string[] {
  const choice = `${settings.prefix}retropack_bank`
  return [
    assembler.comment(
      `Include this file in the fixed bank. For bank N, assemble it alone with ${choice} defined as N.`,
    ),
    `${assembler.ifGiven?.(choice)}`,
    `    org 0x${megacart.window.toString(16)}`,
    ...banks.flatMap((bank) => [
      `${assembler.ifEqual?.(choice, bank.index)}`,
      ...emitBankData(bank, assembler),
      '    endif',
    ]),
    '    else',
    ...code,
    '',
    ...banks.flatMap(addressesIn).map(([name, address]) => assembler.constant(name, address)),
    '    endif',
  ]
}

function addressesIn({ blocks }: Bank): [name: string, address: number][] {
  let end = megacart.window
  return blocks.flatMap(({ labels, bytes }) => {
    const start = end
    end += bytes.length
    return labels.map(({ name, offset }): [string, number] => [name, start + offset])
  })
}
