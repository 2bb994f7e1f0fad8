// Refuses a destination in RAM that cannot hold a part. The console's 1 KB repeats from 0x6000 to 0x7FFF, so a longer
// write wraps round onto the stack. A Super Game Module or an MSX has more, and only the ram option tells us so.
import { codecNames } from '../../codecs/codec.ts'
import type { Program } from '../../link/program.ts'
import type { Settings } from '../../request/settings.ts'
import { colecoTable } from '../../targets/coleco/depackers/table.ts'
import { CONSOLE_RAM, hasColecoPorts, placeWorkspace } from '../../targets/coleco/machine.ts'
import type { Extent } from '../../targets/depacker-table.ts'
import type { Macro, PartMacro } from '../macros.ts'
import { type MacroAssembler, messageAsName } from './assemblers.ts'
import { internalName } from './routines.ts'

/** No address in C is wider than a long, so a larger object is an array. */
const WIDEST_ADDRESS = 4

/** In a macro: the constants of which the least is the number of bytes written. */
const listSizes = (unpacks: Extent, { join }: MacroAssembler): string[] =>
  (unpacks === 'chunk_at' ? ['_size', '_chunk_size'] : ['_size']).map((suffix) => join('thePart', suffix))

/** In a macro whose address the assembler knows: an error if the write begins in the 1 KB and runs out of it. */
export function checkAddress({ to, unpacks }: Macro, settings: Settings, assembler: MacroAssembler): string[] {
  const { ram, prefix } = settings
  if (to !== 'ram' || !hasColecoPorts(settings) || (ram ?? 0) > CONSOLE_RAM) return []
  // A game that does not give its RAM may have a module, whose RAM takes the place of the mirrors.
  const isZero = ram === undefined ? '((theAddress) & 0xfc00)-0x7000' : '((theAddress) & 0xe000)-0x6000'
  return assembler.refuseAddress('theAddress', {
    isZero,
    exceeds: listSizes(unpacks, assembler).map((size) => [`((theAddress) & ${CONSOLE_RAM - 1})+${size}`, CONSOLE_RAM]),
    scratch: internalName('check', prefix),
    message: 'This runs past the end of the 1 KB of RAM. If the game has more then set the ram option',
  })
}

/** In such a macro: an error if the part would be written over the workspace that its own depacker is using. */
export function checkWorkspace({ to, unpacks }: Macro, { uses, settings }: Program, assembler: MacroAssembler) {
  const start = placeWorkspace(settings)
  if (to !== 'ram' || typeof start !== 'number') return []
  const { bytes, users } = colecoTable.measureRam('workspace', uses, settings)
  return users.flatMap((codec) =>
    assembler.refuseAddress('theAddress', {
      isZero: `${assembler.join('thePart', '_codec')}-${codecNames.indexOf(codec)}`,
      exceeds: [
        [String(start + bytes), '(theAddress)'],
        ...listSizes(unpacks, assembler).map((size): [string, number] => [`(theAddress)+${size}`, start]),
      ],
      scratch: internalName('check', settings.prefix),
      message: 'This would overwrite the workspace that unpacks it. Move one of them',
    }),
  )
}

/**
 * A C macro's body, after checks on the size of its `address` where that is an array. They make no code.
 * Only a game that sets `ram` gets errors, since others may pass the first row of an array to fill all of it.
 */
export function checkArray(body: string, { part, written, to }: PartMacro, settings: Settings): string {
  if (to !== 'ram') return body
  const isArray = `sizeof(address) > ${WIDEST_ADDRESS}`
  if (settings.ram !== undefined) {
    const name = messageAsName(`${part.label} takes ${written} bytes, but the array is smaller`)
    const check = `(void)sizeof(struct { char ${name}[${isArray} && sizeof(address) < ${written}u ? -1 : 1]; })`
    return body.startsWith('do ') ? `do { ${check}; ${body}; } while (0)` : `(${check}, ${body})`
  }
  // SDCC makes a warning of a failed assertion, so a game that has a module still builds.
  const tooLarge = `${part.label} takes ${written} bytes, but a ColecoVision has ${CONSOLE_RAM}. If the game has more, set the ram option`
  const mayNotFit = written > CONSOLE_RAM && hasColecoPorts(settings)
  return mayNotFit ? `do { _Static_assert(!(${isArray}), "${tooLarge}"); ${body}; } while (0)` : body
}
