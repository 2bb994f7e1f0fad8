// A part's descriptor: the records of its calls to every memory, each with a tag that says which memories it is for.
// described.s reads them.
import type { Settings } from '../../../request/settings.ts'
import type { Destination, Use } from '../../depacker-table.ts'
import {
  buildChunkRecord,
  buildRecords,
  type CallRecord,
  countFieldBytes,
  MAP_FILTER_ROUTINE,
  type StreamCall,
  spaces,
} from './records.ts'
import { type SnesDepacker, snesTable } from './table.ts'

/** The bits of a tag, as symbols.s has them. */
const memoryBits = { vram: 0x01, cgram: 0x02, ram: 0x04 }
const WHOLE = 0x08
const CHUNKED = 0x10
const SHIFTED = 0x20
const MORE = 0x80

/** The tag, the routine and the source. */
const HEAD_BYTES = 6
const MOST_FIELD_BYTES = 5
const SHIFT_BYTES = 3

/** 816-tcc's pointers have a byte of padding. */
export const POINTER_BYTES = 4

interface DescriptorRecord extends CallRecord {
  tag: number
  /** With chunks, their count takes the place of the routine. */
  chunkCount?: number
  /** The zeros between the fields and the shift. Without them the record ends after its fields. */
  padding?: number
}

interface DescribedPart {
  pieces: Use[]
  /** To every memory that it was built for. */
  calls: StreamCall[]
  chunkTable: string
  bytes: Uint8Array
}

/** Whether one entry point, and so one record, takes the stream to every memory. */
export const goesEitherWay = ({ described, to, interleave }: Use): boolean =>
  Boolean(described && to === 'both' && !interleave)

/** A part that fits no memory has no records, and its descriptor is a tag of 0. */
export function buildDescriptor(part: DescribedPart, settings: Settings): DescriptorRecord[] {
  const records = new Map<string, DescriptorRecord>()
  for (const to of ['vram', 'ram', 'cgram'] as const) {
    for (const record of listRecordsToMemory(part, to, settings)) {
      const { tag, routine, source, shift, fields } = record
      const key = [tag, routine, source, shift, ...fields.flatMap(Object.values)].join()
      const shared = records.get(key) ?? record
      shared.tag |= memoryBits[to]
      records.set(key, shared)
    }
  }
  // All memories may share the map filter's record, which must follow the others of each.
  const comesLast = ({ routine }: CallRecord) => Number(routine === MAP_FILTER_ROUTINE)
  const ordered = [...records.values()].sort((a, b) => comesLast(a) - comesLast(b))
  return ordered.map((record, index) => {
    const tag = record.tag | (record.shift ? SHIFTED : 0) | (index < records.size - 1 ? MORE : 0)
    const padding = tag & (SHIFTED | MORE) ? MOST_FIELD_BYTES - countFieldBytes(record.fields) : undefined
    return { ...record, tag, padding }
  })
}

function listRecordsToMemory(part: DescribedPart, to: Destination, settings: Settings): DescriptorRecord[] {
  const extents = snesTable.listExtents(part.pieces, to, settings)
  if (extents.length === 0) return []
  const calls = listSharedCalls(part, to)
  const [{ chunked }] = part.pieces
  const records = chunked
    ? [buildChunkRecord('chunk', calls, part.chunkTable, part.bytes)]
    : calls.flatMap((call) => buildRecords(call, part.bytes))
  return records.map((record) => ({
    ...record,
    tag: (extents.includes('part') ? WHOLE : 0) | (chunked ? CHUNKED : 0),
    chunkCount: chunked && calls.length,
    // The routine starts from the memory's own space.
    shift: record.shift - (spaces[to] << 16),
  }))
}

function listSharedCalls({ calls }: DescribedPart, to: Destination): StreamCall[] {
  const videoCalls = calls.filter((call) => call.to === 'vram')
  const entry = (videoCalls[0]?.depacker as SnesDepacker | undefined)?.eitherEntry
  if (!entry || !goesEitherWay(videoCalls[0].piece)) return calls.filter((call) => call.to === to)
  return videoCalls.map((call) => ({ ...call, to, depacker: { ...call.depacker, entry } }))
}

const countedSizes = new WeakMap<Settings, Map<string, number>>()

/** The linker asks again for every plan that it tries, so the answers are kept. */
export function countDescriptorBytes(streams: Use[], settings: Settings): number {
  const known = countedSizes.get(settings) ?? new Map<string, number>()
  countedSizes.set(settings, known)
  const [{ codec, to, lane, mapFilter, interleave, chunked }] = streams
  const key = [codec, to, lane, mapFilter, interleave, chunked, ...streams.map(({ size }) => size)].join()
  const bytes = known.get(key) ?? measureDescriptor(streams, settings)
  known.set(key, bytes)
  return bytes
}

/** Nothing has a label or a place yet, but those make no difference to the size. */
function measureDescriptor(pieces: Use[], settings: Settings): number {
  const calls = snesTable.match(pieces, settings).map((unpacking) => ({ ...unpacking, source: '' }))
  const lengths = buildDescriptor({ pieces, calls, chunkTable: '', bytes: new Uint8Array() }, settings).map(
    ({ fields, padding }) => HEAD_BYTES + countFieldBytes(fields) + (padding === undefined ? 0 : padding + SHIFT_BYTES),
  )
  return lengths.reduce((sum, length) => sum + length, 0) || 1
}
