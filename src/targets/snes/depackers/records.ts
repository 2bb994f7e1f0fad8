// A call as the 65816 depackers take it: a record, which call.s describes.
import { applyFilters } from '../../../codecs/filters.ts'
import type { Destination, Unpacking, Use } from '../../depacker-table.ts'
import { BANK_BYTES, type RamOption, type SnesDepacker } from './table.ts'

/** The numbers that symbols.s gives the spaces. In WRAM, the bank is the space. */
export const spaces = { vram: 0, cgram: 1, high: 2, low: 3, both: 4, ram: 0 }

export const CHUNK_ENTRY_BYTES = 8

/** As much of the linker's calls as records need. */
type StreamArguments = { piece: Use; source: string; argument?: string | number }
export type StreamCall = Unpacking & StreamArguments

/** A field of a record after the destination, or of a table. */
export type Field =
  | { kind: 'byte' | 'word' | 'long'; value: number }
  /** The low 16 bits of a label's address. */
  | { kind: 'label'; name: string }
  | { kind: 'routine'; name: string }
  /** The 24-bit address of a stream or of a chunk table. */
  | { kind: 'source'; name: string; byChip: boolean }
  /** The 24-bit address of the RAM that the depacker works in. */
  | { kind: 'ram'; option: RamOption }

export interface CallRecord {
  routine: string
  source: string
  /** Whether the S-DD1 chip reads the source. */
  byChip: boolean
  /** What to add to the user's address to make the record's address and space. */
  shift: number
  fields: Field[]
}

export const fieldSizes = { byte: 1, word: 2, long: 3, label: 2, routine: 2, source: 3, ram: 3 }

export const countFieldBytes = (fields: Field[]): number => fields.reduce((sum, { kind }) => sum + fieldSizes[kind], 0)

export const recordLength = ({ fields }: CallRecord): number => 8 + countFieldBytes(fields)

/** How many bytes of the stream one step of the destination's address stands for. */
export const bytesPerAddress = ({ lane }: Pick<Use, 'lane'>, to: Destination): number =>
  to === 'ram' || (to === 'vram' && lane) ? 1 : 2

export const byte = (value = 0): Field => ({ kind: 'byte', value })
export const word = (value: number): Field => ({ kind: 'word', value: value & 0xffff })

/** What goes in a record's size field, and in the same field of a chunk table. */
const sizeField = ({ argument, piece }: StreamArguments): Field =>
  typeof argument === 'string' ? { kind: 'label', name: argument } : word(piece.size)

/** The bytes at the end of a transfer that the CPU writes, so that the S-DD1 chip's share is even and under 65,536. */
export const countTailBytes = (size: number): number => (size === BANK_BYTES ? 2 : size % 2)

function listTailFields({ start, size }: Use, partBytes: Uint8Array): Field[] {
  const length = countTailBytes(size)
  return Array.from({ length }, (_, index) => byte(partBytes[start + size - length + index]))
}

/** The routine that undoes the map filter. Its record comes after all the others of its stream. */
export const MAP_FILTER_ROUTINE = 'new_tiles'

/** The records that unpack one stream to its place in the part. */
export function buildRecords(call: StreamCall, partBytes: Uint8Array): CallRecord[] {
  const { piece, source, to } = call
  if (!piece.mapFilter) return buildUnpackingRecords(call, partBytes)
  // The chip's records hold the last bytes of the stream's output, which are still filtered.
  const records = buildUnpackingRecords(call, applyFilters(partBytes, { mapFilter: piece.mapFilter }))
  const fields = [word(piece.size)]
  return [...records, { routine: MAP_FILTER_ROUTINE, source, byChip: false, shift: spaces[to] << 16, fields }]
}

function buildUnpackingRecords(call: StreamCall, partBytes: Uint8Array): CallRecord[] {
  const { piece, source, to } = call
  const { entry, argument, ram, byChip = false, interleaved } = call.depacker as SnesDepacker
  const ramFields: Field[] = ram ? [{ kind: 'ram', option: ram.option }] : []
  const record = (routine: string, space: keyof typeof spaces, fields: Field[]): CallRecord => {
    const shift = (spaces[space] << 16) + piece.start / bytesPerAddress(piece, to)
    return { routine, source, byChip, shift, fields }
  }
  if (!piece.interleave || to !== 'vram') {
    const space = (to === 'vram' && piece.lane) || to
    const tail = byChip ? listTailFields(piece, partBytes) : []
    const unpack = record(entry, space, [...(argument ? [sizeField(call)] : []), ...ramFields, ...tail])
    return piece.interleave ? [unpack, record('shuffle', space, [word(piece.size)])] : [unpack]
  }

  const half = piece.size / 2
  if (interleaved) {
    const size = word(interleaved.size === 'half' ? half : piece.size)
    // The chip sends the low bytes in a transfer of their own.
    const tail = byChip && countTailBytes(half) > 0 ? [byte(partBytes[piece.size - 2])] : []
    return [record(interleaved.entry, interleaved.space, [size, ...ramFields, ...tail])]
  }
  // `put` counts the low byte down to 0, and the high byte down to -1.
  const countdown = word(((half - 1) & 0xff00) | (half & 0xff))
  return [record(entry, 'both', [sizeField(call), countdown])]
}

/** A part's chunk table. Each chunk of 65,536 bytes through the chip has its last two bytes after it. */
export const buildChunkFields = (entries: StreamArguments[], byChip: boolean, partBytes: Uint8Array): Field[] => [
  ...entries.flatMap((entry): Field[] => [
    { kind: 'source', name: entry.source, byChip },
    { kind: 'long', value: entry.piece.start },
    sizeField(entry),
  ]),
  ...entries.flatMap(({ piece }) => (byChip && piece.size === BANK_BYTES ? listTailFields(piece, partBytes) : [])),
]

/** The record that unpacks whichever chunk X names, given the calls for all of the part's chunks and its table. */
export function buildChunkRecord(
  routine: 'chunk' | 'chunk_at',
  calls: StreamCall[],
  table: string,
  partBytes: Uint8Array,
): CallRecord {
  const [first] = calls
  const [{ routine: depacker, byChip, shift, fields }] = buildRecords(first, partBytes)
  const record = (name: string, rest: Field[]): CallRecord => {
    return { routine, source: table, byChip: false, shift, fields: [{ kind: 'routine', name }, ...rest] }
  }
  if (!byChip) return record(depacker, fields.slice(1))
  // Only the last chunk can be odd. The tails of chunks of 65,536 bytes follow the table.
  const { piece: last } = calls[calls.length - 1]
  const oddTail = last.size < BANK_BYTES ? listTailFields(last, partBytes) : []
  if (first.piece.size < BANK_BYTES) return record(depacker, oddTail)
  return record('sdd1_chip_bank', [{ kind: 'label', name: `${table}+${CHUNK_ENTRY_BYTES * calls.length}` }, ...oddTail])
}
