import { dataView, littleEndian } from '../../codecs/bytes.ts'
import { type Call, findCall } from '../../link/calls.ts'
import type { LinkedPart, Piece } from '../../link/program.ts'
import type { Settings } from '../../request/settings.ts'
import type { Destination } from '../../targets/depacker-table.ts'
import derived from '../../targets/snes/depackers/derived.json' with { type: 'json' }
import { buildRecords, type Field, recordLength } from '../../targets/snes/depackers/records.ts'

/** The depackers as machine code, for ROMs that are built without an assembler. They use DMA channel 0. */
export interface Depackers {
  /** Every routine. It must stay within one bank. */
  bytes: Uint8Array
  /**
   * What `unpack_vram`, `unpack_ram` or `unpack_cgram` assembles to for one piece. `address` is that of the whole
   * part, in bank $7E or $7F for WRAM, and `locate` gives the 24-bit address of a label.
   */
  call(part: LinkedPart, piece: Piece, to: Destination, address: number, locate: (label: string) => number): number[]
}

/** Whatever the game's are. The workspace leaves all of bank $7F free to unpack to, and symbols.s has it too. */
const RAM_PLACES = { buffer: 0x7f0000, workspace: 0x7e2000 }

const JSL = 0x22
const BRA = 0x80

export function depackersAt(origin: number, settings: Settings): Depackers {
  const { home, hex, words, banks } = derived.image
  const bytes = Uint8Array.from(hex.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16))
  const view = dataView(bytes)
  for (const at of words) view.setUint16(at, view.getUint16(at, true) + origin - home, true)
  for (const at of banks) bytes[at] = origin >> 16
  const entries: Record<string, number> = derived.image.entries
  const routineField = (name: string) => littleEndian(origin + entries[name] - 1, 2)

  return {
    bytes,
    call(part, piece, to, address, locate) {
      const encodeField = (field: Field) => {
        if (field.kind === 'routine') return routineField(field.name)
        if (field.kind === 'label') return littleEndian(locate(field.name), 2)
        if (field.kind === 'ram') return littleEndian(RAM_PLACES[field.option], 3)
        return littleEndian(field.value, field.kind === 'word' ? 2 : 1)
      }
      // With every routine present, ZX0 is the fast one.
      const call = findCall(piece, to, { ...settings, depacker: 'fast' }) as Call
      return buildRecords(call, part.bytes).flatMap((record) => [
        ...[JSL, ...littleEndian(origin + entries.call, 3), BRA, recordLength(record)],
        ...routineField(record.routine),
        ...littleEndian(locate(record.source), 3),
        ...littleEndian(address + record.shift, 3),
        ...record.fields.flatMap(encodeField),
      ])
    },
  }
}
