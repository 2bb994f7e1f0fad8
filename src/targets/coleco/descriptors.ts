// What a build needs for descriptors, and for the entries that stand in for macros under gasm80. The linker counts
// their bytes from this, and the emitter spells them.
import type { Settings } from '../../request/settings.ts'
import { findToolchain } from '../../toolchains/index.ts'
import type { Destination, Use } from '../depacker-table.ts'
import type { Footprint } from '../machine.ts'
import { type ColecoDepacker, colecoTable } from './depackers/table.ts'
import { selectZ80Lines, type Z80Routine } from './routines.ts'

/** The streams of one part. They all have the same depacker. */
type Streams = Use[]

/** A row of the table that descriptors point into: a depacker, and the memories that it may be called for. */
interface DescriptorKind {
  depacker: ColecoDepacker
  destinations: Destination[]
}

export interface DescriptorPlan {
  /** The memories that the table has a column for. */
  columns: Destination[]
  kinds: DescriptorKind[]
  /** The routines, whose size includes the table that must follow them. */
  code: Z80Routine
}

const SPLIT_HEADER_BYTES = 5
const CHUNKED_DESCRIPTOR_BYTES = 8

/** An entry holds the bank on a MegaCart, then BC if the routine takes it, then HL. */
export const chunkEntryBytes = (hasArgument: boolean, { cartridge }: Settings): number =>
  (cartridge === 'megacart' ? 1 : 0) + (hasArgument ? 2 : 0) + 2

/** A memory that is too small for the part, or for one chunk of it, is closed to it. */
export const findKind = (streams: Streams, settings: Settings): DescriptorKind => ({
  depacker: colecoTable.findEntryRow(streams[0], settings) as ColecoDepacker,
  destinations: [...new Set(listPartEntries(streams, settings).map(({ to }) => to))],
})

export const isSameKind = (a: DescriptorKind, b: DescriptorKind): boolean =>
  a.depacker === b.depacker && a.destinations.join() === b.destinations.join()

/** The bytes from the descriptor of one stream of a split part to that of the next: the header, the kind and an entry. */
export const splitStepBytes = (entryBytes: number): number => SPLIT_HEADER_BYTES + 1 + entryBytes

export const descriptorBytes = (streams: Streams, entryBytes: number): number =>
  streams[0].chunked ? CHUNKED_DESCRIPTOR_BYTES : streams.length * splitStepBytes(entryBytes) - SPLIT_HEADER_BYTES

export const hasEntries = ({ assembler }: Settings): boolean => assembler === 'gasm80'

/** An entry jumps straight to the depacker if one call does it all, and otherwise passes a descriptor. */
export const isOneCall = (streams: Streams, { cartridge }: Settings): boolean =>
  streams.length === 1 && !streams[0].chunked && cartridge !== 'megacart'

export const needsDescriptor = (streams: Streams, settings: Settings): boolean =>
  Boolean(streams[0].described) || (hasEntries(settings) && !isOneCall(streams, settings))

export function planDescriptors(parts: Streams[], settings: Settings): DescriptorPlan | undefined {
  const described = parts.filter((streams) => needsDescriptor(streams, settings))
  if (described.length === 0) return undefined
  const kinds = described
    .map((streams) => findKind(streams, settings))
    .filter((kind, index, all) => all.findIndex((other) => isSameKind(kind, other)) === index)
  const isUsed = (to: Destination) => kinds.some(({ destinations }) => destinations.includes(to))
  const columns: Destination[] = !isUsed('ram') ? ['vram'] : isUsed('vram') ? ['vram', 'ram'] : ['ram']
  const isBanked = settings.cartridge === 'megacart'
  const features: Record<string, boolean> = {
    BOTH: columns.length > 1,
    CLOSED: kinds.some(({ destinations }) => destinations.length < columns.length),
    ARGUMENT: kinds.some(({ depacker }) => depacker.argument),
    CHUNKED: described.some(([first]) => first.chunked),
    SPLIT: described.some((streams) => streams.length > 1 && !streams[0].chunked),
    BANKED: isBanked,
    KEEPS_BANK: isBanked && Boolean(findToolchain(settings).megacart?.marksBanks),
    FROM_C: settings.assembler === 'sdas',
  }
  const { bytes, lines } = selectZ80Lines('descriptors', (condition) => features[condition])
  const code = {
    name: 'descriptor-routines',
    title: 'The routines that take a descriptor',
    scope: 'descriptors',
    entries: [],
    bytes: bytes + 2 * columns.length * kinds.length,
    lines,
  }
  return { columns, kinds, code }
}

/** A part's entries, which are those that the macros would not refuse. */
export const listPartEntries = (streams: Streams, settings: Settings) =>
  (['vram', 'ram'] as const).flatMap((to) =>
    colecoTable.listExtents(streams, to, settings).map((unpacks) => ({ to, unpacks })),
  )

/** EX DE,HL, LD HL and JP, with two loads for a chunk's number or one for the routine's argument. */
function countEntryBytes(streams: Streams, settings: Settings): number {
  const hasArgument = findKind(streams, settings).depacker.argument !== undefined
  const partBytes = hasArgument && isOneCall(streams, settings) ? 10 : 7
  const hasOwnDescriptor = needsDescriptor(streams, settings) && !streams[0].described
  return listPartEntries(streams, settings).reduce(
    (sum, { unpacks }) => sum + (unpacks === 'part' ? partBytes : 9),
    hasOwnDescriptor ? descriptorBytes(streams, chunkEntryBytes(hasArgument, settings)) : 0,
  )
}

export function listPartRoutines(parts: Streams[], settings: Settings): Footprint[] {
  const plan = planDescriptors(parts, settings)
  const entries = hasEntries(settings) ? parts.map((streams) => countEntryBytes(streams, settings)) : []
  return [...(plan ? [plan.code] : []), { name: 'entries', bytes: entries.reduce((sum, bytes) => sum + bytes, 0) }]
}
