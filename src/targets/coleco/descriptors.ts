// What a build needs for descriptors, and for the entries that stand in for macros under gasm80. The linker counts
// their bytes from this, and the emitter spells them.
import type { Settings } from '../../request/settings.ts'
import { findToolchain } from '../../toolchains/index.ts'
import { type Destination, type Footprint, findDepacker, listDestinations, type Use } from '../machine.ts'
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

/** The most bytes that a memory can take, as far as the build knows. */
export const roomIn = (to: Destination, { ram }: Settings): number =>
  to === 'ram' ? (ram ?? colecoTable.memories.ram.bytes) : colecoTable.memories.vram.bytes

const countPartBytes = (streams: Streams) => streams.reduce((sum, { size }) => sum + size, 0)

/** A memory that is too small for the part, or for one chunk of it, is closed to it. */
export function findKind(streams: Streams, settings: Settings): DescriptorKind {
  const [first] = streams
  const open = listDestinations(colecoTable, first.to)
  const leastWritten = first.chunked ? first.size : countPartBytes(streams)
  return {
    depacker: findDepacker(colecoTable, first, open[0], settings) as ColecoDepacker,
    destinations: open.filter((to) => leastWritten <= roomIn(to, settings)),
  }
}

export const isSameKind = (a: DescriptorKind, b: DescriptorKind): boolean =>
  a.depacker === b.depacker && a.destinations.join() === b.destinations.join()

/** The bytes from the descriptor of one stream of a split part to that of the next. */
export const splitStepBytes = (streams: Streams, settings: Settings): number =>
  SPLIT_HEADER_BYTES + 1 + chunkEntryBytes(findKind(streams, settings).depacker.argument !== undefined, settings)

export function descriptorBytes(streams: Streams, settings: Settings): number {
  if (streams[0].chunked) return CHUNKED_DESCRIPTOR_BYTES
  return streams.length * splitStepBytes(streams, settings) - SPLIT_HEADER_BYTES
}

export const hasEntries = ({ assembler }: Settings): boolean => assembler === 'gasm80'

/** An entry jumps straight to the depacker if one call does it all, and otherwise passes a descriptor. */
export const isOneCall = (streams: Streams, { cartridge }: Settings): boolean =>
  streams.length === 1 && !streams[0].chunked && cartridge !== 'megacart'

export const needsDescriptor = (streams: Streams, settings: Settings): boolean =>
  Boolean(streams[0].described) || (hasEntries(settings) && !isOneCall(streams, settings))

export function planDescriptors(parts: Streams[], settings: Settings): DescriptorPlan | undefined {
  const described = parts.filter((streams) => needsDescriptor(streams, settings))
  if (described.length === 0) return undefined
  const kinds: DescriptorKind[] = []
  for (const kind of described.map((streams) => findKind(streams, settings))) {
    if (!kinds.some((other) => isSameKind(kind, other))) kinds.push(kind)
  }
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
export function listPartEntries(streams: Streams, settings: Settings) {
  return findKind(streams, settings).destinations.flatMap((to) => {
    const fitsWhole = countPartBytes(streams) <= roomIn(to, settings)
    const extents = streams[0].chunked ? (['part', 'chunk', 'chunk_at'] as const) : (['part'] as const)
    return extents.filter((unpacks) => fitsWhole || unpacks === 'chunk_at').map((unpacks) => ({ to, unpacks }))
  })
}

/** EX DE,HL, LD HL and JP, with two loads for a chunk's number or one for the routine's argument. */
function countEntryBytes(streams: Streams, settings: Settings): number {
  const loadsArgument = isOneCall(streams, settings) && findKind(streams, settings).depacker.argument
  const entries = listPartEntries(streams, settings).map(({ unpacks }) =>
    unpacks !== 'part' ? 9 : loadsArgument ? 10 : 7,
  )
  const ownDescriptor = needsDescriptor(streams, settings) && !streams[0].described
  return entries.reduce((sum: number, bytes) => sum + bytes, ownDescriptor ? descriptorBytes(streams, settings) : 0)
}

export function listPartRoutines(parts: Streams[], settings: Settings): Footprint[] {
  const plan = planDescriptors(parts, settings)
  const entries = hasEntries(settings) ? parts.map((streams) => countEntryBytes(streams, settings)) : []
  return [...(plan ? [plan.code] : []), { name: 'entries', bytes: entries.reduce((sum, bytes) => sum + bytes, 0) }]
}
