import { littleEndian } from '../../codecs/bytes.ts'
import { type Call, findCall } from '../../link/calls.ts'
import type { LinkedPart, Piece } from '../../link/program.ts'
import type { Settings } from '../../request/settings.ts'
import type { Destination } from '../../targets/depacker-table.ts'
import derived from '../../targets/snes/depackers/derived.json' with { type: 'json' }
import { buildRecords, type Field, fieldSizes, recordLength } from '../../targets/snes/depackers/records.ts'
import { relocateBlock } from '../relocate.ts'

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
  const bytes = relocateBlock({ bytes: Buffer.from(hex, 'hex'), pointers: words }, origin - home)
  for (const at of banks) bytes[at] = origin >> 16
  const entries: Record<string, number> = derived.image.entries

  return {
    bytes,
    call(part, piece, to, address, locate) {
      function resolve(field: Field): number {
        if (field.kind === 'routine') return origin + entries[field.name] - 1
        if (field.kind === 'ram') return RAM_PLACES[field.option]
        return 'name' in field ? locate(field.name) : field.value
      }
      // With every routine present, ZX0 is the fast one.
      const call = findCall(piece, to, { ...settings, depacker: 'fast' }) as Call
      return buildRecords(call, part.bytes).flatMap((record) => [
        ...[JSL, ...littleEndian(origin + entries.call, 3), BRA, recordLength(record)],
        ...littleEndian(resolve({ kind: 'routine', name: record.routine }), 2),
        ...littleEndian(locate(record.source), 3),
        ...littleEndian(address + record.shift, 3),
        ...record.fields.flatMap((field) => littleEndian(resolve(field), fieldSizes[field.kind])),
      ])
    },
  }
}
