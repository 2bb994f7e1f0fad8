// A machine's table of depackers, which says what routine unpacks a stream, and to where.
import type { CodecName, PackOptions, StreamFacts } from '../codecs/codec.ts'
import type { Filters } from '../codecs/filters.ts'
import type { Work } from '../codecs/work.ts'
import type { Settings } from '../request/settings.ts'
import type { Part } from './target.ts'

/** A memory that parts are unpacked to. */
export type Destination = 'vram' | 'ram' | 'cgram'

/** What one call unpacks: the whole part; one chunk, to its place in the part; or one chunk, to the very address. */
export const extents = ['part', 'chunk', 'chunk_at'] as const
export type Extent = (typeof extents)[number]

/** One stream, as far as its depacker is concerned. The call must undo its filters. */
export interface Use extends Pick<Part, 'lane'>, Filters {
  codec: CodecName
  facts: StreamFacts
  /** Where its output begins in the unpacked part, and the bytes of that output. */
  start: number
  size: number
  to: Settings['to']
  /** One of the pieces that `chunk=` makes. */
  chunked?: true
  /** Its part has a descriptor, so the routines that take one must be able to unpack it. */
  described?: true
}

/** A row of a machine's table of depackers. A codec with no row cannot be chosen. */
export interface Depacker {
  codec: CodecName
  /** The name of its entry point, to which the emitter adds a prefix. */
  entry: string
  /** Where it can write. Default: every memory. */
  to?: Destination[]
  /** Whether this build has the routine at all. Default: every build has. */
  when?(settings: Settings): boolean
  /** The streams that it reads. Default: all of the codec's. */
  accepts?(use: Use): boolean
  /** What must be asked of the codec for its streams to be accepted. */
  packOptions?: PackOptions
  /**
   * What it takes after the stream and the destination: the unpacked size, the stream's data pointer, or the address
   * of the block that the stream lies in.
   */
  argument?: 'size' | 'values' | 'block'
  /** It is given the address after the stream's last byte, and not that of the first. */
  startsAtEnd?: true
  /** The RAM that it needs besides the stack, and the option that says where that is. */
  ram?: {
    option: 'buffer' | 'workspace'
    bytes(use: Use): number
    /** `auto` may choose the depacker though no workspace is given. */
    isAssumed?: true
  }
  /** The most unpacked bytes in one stream, where that is less than the machine's limit. */
  largestStream?(settings: Settings): number
  /** For a routine that is not ours, and so not calibrated: the microseconds that each kind of work takes. */
  rates?: Work
}

interface Memory {
  name: string
  bytes: number
  /** The option by which a game says that it has less. */
  option?: 'ram'
}

/** A stream, a memory, and the row that takes the one to the other. */
export interface Unpacking<Row = Depacker, Stream = Use> {
  piece: Stream
  to: Destination
  depacker: Row
}

/** The bytes from a call's address to the last that it may write. `streams` are those of one part. */
export const countBytesWritten = (streams: Use[], extent: Extent): number =>
  extent === 'chunk_at' ? streams[0].size : streams.reduce((sum, { size }) => sum + size, 0)

export class DepackerTable<Row extends Depacker = Depacker> {
  /** The first row that suits a stream and its destination is the one that is called. */
  readonly rows: Row[]
  readonly memories: Partial<Record<Destination, Memory>>

  constructor(rows: Row[], memories: Partial<Record<Destination, Memory>>) {
    this.rows = rows
    this.memories = memories
  }

  /** The memories that `to=` leaves open. CGRAM counts as `vram`, and a machine with one memory ignores `to=`. */
  listDestinations(to: Settings['to']): Destination[] {
    const all = Object.keys(this.memories) as Destination[]
    return all.length === 1 || to === 'both' ? all : all.filter((memory) => (memory === 'ram') === (to === 'ram'))
  }

  /** The rows that this build has for a codec and a destination, whatever the stream. */
  listRows(codec: CodecName, to: Destination, settings: Settings): Row[] {
    return this.rows.filter(
      (row) => row.codec === codec && (row.to?.includes(to) ?? true) && (row.when?.(settings) ?? true),
    )
  }

  findRow(use: Use, to: Destination, settings: Settings): Row | undefined {
    return this.listRows(use.codec, to, settings).find((row) => row.accepts?.(use) ?? true)
  }

  /** Each way that the streams are unpacked. */
  match<Stream extends Use>(streams: Stream[], settings: Settings): Unpacking<Row, Stream>[] {
    const unpackings: Unpacking<Row, Stream>[] = []
    for (const piece of streams) {
      for (const to of this.listDestinations(piece.to)) {
        const depacker = this.findRow(piece, to, settings)
        if (depacker) unpackings.push({ piece, to, depacker })
      }
    }
    return unpackings
  }

  /** The row that a stream's entry in a table is for. One entry serves every destination, so it has any argument. */
  findEntryRow(use: Use, settings: Settings): Row | undefined {
    const rows = this.match([use], settings).map(({ depacker }) => depacker)
    return rows.find(({ argument }) => argument) ?? rows[0]
  }

  /** The most bytes that a memory can take of a part, as far as the build knows. */
  countRoom({ lane }: Use, to: Destination, settings: Settings): number {
    const { bytes, option } = this.memories[to] as Memory
    return (option && settings[option]) ?? (lane && to === 'vram' ? bytes / 2 : bytes)
  }

  /** The calls that can take one part to a memory. Macros, descriptors and entry points refuse all others. */
  listExtents(streams: Use[], to: Destination, settings: Settings): Extent[] {
    const [first] = streams
    if (!this.listDestinations(first.to).includes(to)) return []
    const offered = first.chunked && to !== 'cgram' ? extents : (['part'] as const)
    return offered.filter((extent) => countBytesWritten(streams, extent) <= this.countRoom(first, to, settings))
  }

  /** The most RAM that any of the streams needs in the place that an option names, and the codecs that need some. */
  measureRam(option: string, uses: Use[], settings: Settings): { bytes: number; users: CodecName[] } {
    const countBytes = ({ piece, depacker: { ram } }: Unpacking) => (ram?.option === option ? ram.bytes(piece) : 0)
    const users = this.match(uses, settings).filter((unpacking) => countBytes(unpacking) > 0)
    return {
      bytes: users.reduce((most, unpacking) => Math.max(most, countBytes(unpacking)), 0),
      users: [...new Set(users.map(({ piece }) => piece.codec))].sort(),
    }
  }
}
