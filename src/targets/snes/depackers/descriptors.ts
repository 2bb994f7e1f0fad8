// A part's descriptor: the records of its calls to every memory, each with a tag that says which memories it is for.
// described.s reads them.
import type { Settings } from '../../../request/settings.ts'
import type { Destination, Use } from '../../depacker-table.ts'
import {
  buildChunkRecord,
  buildRecords,
  byte,
  type CallRecord,
  countFieldBytes,
  type Field,
  MAP_FILTER_ROUTINE,
  type StreamCall,
  spaces,
  word,
} from './records.ts'
import { type SnesDepacker, snesTable } from './table.ts'

/** The bits of a tag, as symbols.s has them. */
const memoryBits = { vram: 0x01, cgram: 0x02, ram: 0x04 }
const WHOLE = 0x08
const CHUNKED = 0x10
const SHIFTED = 0x20
const MORE = 0x80

/** A record that has a shift, or that is not the last, is padded to this many bytes of fields before its shift. */
const MOST_FIELD_BYTES = 5

/** 816-tcc's pointers have a byte of padding. */
export const POINTER_BYTES = 4

type TaggedRecord = CallRecord & { tag: number }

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
export function buildDescriptor(part: DescribedPart, settings: Settings): Field[] {
  const records = new Map<string, TaggedRecord>()
  for (const to of ['vram', 'ram', 'cgram'] as const) {
    for (const record of listRecordsToMemory(part, to, settings)) {
      const { tag, routine, source, shift, fields } = record
      const key = [tag, routine, source, shift, ...fields.flatMap(Object.values)].join()
      const shared = records.get(key) ?? record
      shared.tag |= memoryBits[to]
      records.set(key, shared)
    }
  }
  if (records.size === 0) return [byte(0)]
  // All memories may share the map filter's record, which must follow the others of each.
  const comesLast = ({ routine }: CallRecord) => Number(routine === MAP_FILTER_ROUTINE)
  const ordered = [...records.values()].sort((a, b) => comesLast(a) - comesLast(b))
  const [{ chunked }] = part.pieces
  return ordered.flatMap(({ routine, source, byChip, shift, fields, ...record }, index): Field[] => {
    const tag = record.tag | (shift ? SHIFTED : 0) | (index < records.size - 1 ? MORE : 0)
    // With chunks, their count takes the place of the routine.
    const action: Field = chunked ? word(part.pieces.length) : { kind: 'routine', name: routine }
    const head: Field[] = [byte(tag), action, { kind: 'source', name: source, byChip }, ...fields]
    if (!(tag & (SHIFTED | MORE))) return head
    const padding = Array<Field>(MOST_FIELD_BYTES - countFieldBytes(fields)).fill(byte(0))
    return [...head, ...padding, { kind: 'long', value: shift }]
  })
}

function listRecordsToMemory(part: DescribedPart, to: Destination, settings: Settings): TaggedRecord[] {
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
  if (!known.has(key)) {
    // Nothing has a label or a place yet, but those make no difference to the size.
    const calls = snesTable.match(streams, settings).map((unpacking) => ({ ...unpacking, source: '' }))
    const fields = buildDescriptor({ pieces: streams, calls, chunkTable: '', bytes: new Uint8Array() }, settings)
    known.set(key, countFieldBytes(fields))
  }
  return known.get(key) as number
}
