// assets.asm: what assets.s holds elsewhere, as one of PVSnesLib's objects, with the RAM that it needs.
import { comment } from '../../emit/65816/assembler.ts'
import { emitDepackers } from '../../emit/65816/source.ts'
import { wlaDx } from '../../emit/65816/wla-dx.ts'
import { blockLines, indent, joinLines } from '../../emit/lines.ts'
import type { Program } from '../../link/program.ts'
import { internalPrefix } from '../../targets/snes/depackers/table.ts'
import { listReservedRam } from '../../targets/snes/machine.ts'

export function emitObject(program: Program): string {
  const { banks, settings } = program
  const { definitions, code } = emitDepackers(program, wlaDx)
  const section = (name: string, lines: string[]) => [
    '',
    ...wlaDx.segment(name, false, lines, internalPrefix(settings)),
  ]
  const lines = [
    '.include "hdr.asm"',
    ...definitions,
    ...(code.length > 0 ? section('code', code) : []),
    // With a section each, the streams fill the gaps that the game's code leaves.
    ...banks.flatMap(({ blocks }) => blocks).flatMap((block) => section(block.label, blockLines(block, wlaDx))),
    ...(settings.cartridge === 'sdd1' ? chipHeaderLines(program) : []),
    ...ramLines(program),
  ]
  return joinLines(lines, wlaDx)
}

function chipHeaderLines({ settings }: Program): string[] {
  return [
    '',
    comment('The cartridge has an S-DD1, which .snesheader cannot say.'),
    '.ifdef HIROM',
    ...indent([wlaDx.error("an S-DD1 cartridge is LoROM. Set retropack's cartridge option to hirom.")]),
    '.endif',
    '.bank 0',
    '.org $7fd5',
    `.section "${internalPrefix(settings)}header" overwrite keep`,
    ...indent(['.db $32', '.ifdef SDD1_BATTERY', '.db $45', '.else', '.db $43', '.endif']),
    '.ends',
  ]
}

function ramLines({ uses, footprints, settings }: Program): string[] {
  const areas = listReservedRam(uses, footprints, settings)
  if (areas.length === 0) return []
  const stem = internalPrefix(settings)
  return [
    '',
    comment('The heap is all that follows the initialised variables. If a game had none, it would be the whole bank.'),
    `.section "${stem}first_value" appendto "glob.data"`,
    '    .dw 0',
    '.ends',
    '.base 0',
    `.ramsection "${stem}variable" appendto "globram.data"`,
    `    ${stem}heap_anchor dw`,
    '.ends',
    '',
    comment('The priority puts this before those variables.'),
    `.ramsection "${stem}ram" bank $7f slot 3 align 256 priority 1000`,
    ...indent(areas.map(({ label, bytes }) => `${label} dsb ${bytes}`)),
    '.ends',
  ]
}
