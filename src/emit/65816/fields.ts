import type { Settings } from '../../request/settings.ts'
import type { Field } from '../../targets/snes/depackers/records.ts'
import { internalPrefix, type RamOption, ramPlace } from '../../targets/snes/depackers/table.ts'
import { linksChipBanks } from '../../targets/snes/machine.ts'
import { spellPointer } from '../lines.ts'
import { type Assembler, hex } from './assembler.ts'

/** The label of a routine. Those that take a descriptor are the game's to call, so they get the plain prefix. */
export const routineLabel = (name: string, settings: Settings): string =>
  (name.startsWith('unpack_') ? settings.prefix : internalPrefix(settings)) + name

/** Any WRAM address as one in bank $7E or $7F. Bit 22 tells those banks from the mirrors of the first 8 KB. */
export const inWram = (address: string): string =>
  `($7e0000|((${address})&$ffff)|((${address})&((${address})>>6)&$10000))`

/** The address that a depacker is to read a stream at. */
export function streamAddress(label: string, byChip: boolean, settings: Settings): string {
  if (!byChip || linksChipBanks(settings)) return label
  return `($c00000|((${label}>>1)&$3f8000)|(${label}&$7fff))`
}

/** A field of a record or of a table, as data. */
export function emitField(field: Field, assembler: Assembler, settings: Settings): string {
  if (field.kind === 'label') return spellPointer(field.name, assembler)
  if (field.kind === 'routine') return spellPointer(`${routineLabel(field.name, settings)}-1`, assembler)
  if (field.kind === 'ram') return assembler.far(formatRamAddress(field.option, settings))
  if (field.kind === 'source') return assembler.far(streamAddress(field.name, field.byChip, settings))
  if (field.kind === 'long') return assembler.far(hex(field.value, 6))
  return `${field.kind === 'word' ? assembler.words : assembler.bytes} ${field.value}`
}

export function formatRamAddress(option: RamOption, settings: Settings): string {
  const place = ramPlace(option, settings)
  return typeof place === 'string' ? inWram(place) : hex(place)
}
