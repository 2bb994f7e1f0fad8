// A machine as the linker and the emitters see it: its memories, its ROM and its table of depackers.

import type { CodecName } from '../codecs/codec.ts'
import type { Work } from '../codecs/work.ts'
import type { Request } from '../request/request.ts'
import type { Cartridge, Settings } from '../request/settings.ts'
import type { DepackerTable, Destination, Use } from './depacker-table.ts'
import type { Part } from './target.ts'

/** Code or tables that a build emits, and the ROM that they take. */
export interface Footprint {
  name: string
  bytes: number
}

/** A kind of ROM space. Nothing in it may cross from one bank to the next. */
export interface Region {
  name: 'data' | 'sdd1'
  /** The segment of the first bank, unless the `segments` option names one. */
  defaultSegment: string
  bankSize: number
  /** How many banks the machine can have. */
  banks: number
  /** Streams start at a multiple of this. */
  align: number
  /** The cartridge has no other place for the depackers, so they take from this region's room. */
  holdsCode?: true
  /** Its segments are named after the game's bank numbers, so BANK4 follows BANK3. */
  isNumbered?: true
}

export interface Machine {
  table: DepackerTable
  /** The most unpacked bytes in one stream. Larger parts are split. */
  largestStream: number
  /** `chunk=` must be a multiple of this, because VRAM is written so many bytes at a time. */
  chunkUnit: number
  /** The segment of the depackers and their tables, unless the `segments` option names one. */
  codeSegment: string
  /** Converted data holds the asset's own name, so a file that is renamed must be converted again. */
  storesNames?: true
  /** A `dataOnly` part with chunks gets its table too, for the game's own depacker. */
  tablesForDataOnly?: true
  /** Throws a `UsageError` for options that are well formed but that this machine cannot follow. */
  checkSettings?(settings: Settings): void
  /** The cartridge that is assumed when none is declared, given the codecs that the queries name. */
  defaultCartridge?(codecs: string[]): Cartridge
  /** Whether calls can undo interleaving and the map filter on this stream. Default: never. */
  canInterleave?(use: Use): boolean
  /** What undoing the map filter adds: bytes to each use of a macro, and by destination the microseconds a byte. */
  mapFilter?: { callBytes: number; rates: Partial<Record<Destination, number>> }
  /** Exactly the routines that the streams of these parts need, each once. It is called often, so it is quick. */
  listRoutines(parts: Use[][], settings: Settings): Footprint[]
  /** The bytes of one entry in a `<part>_chunks` table. */
  chunkEntryBytes(hasArgument: boolean, settings: Settings): number
  /** The bytes of a part's descriptor, given those of such an entry, and of a pointer to one in a group's table. */
  descriptors: { bytes(streams: Use[], entryBytes: number, settings: Settings): number; pointerBytes: number }
  regionFor(codec: CodecName, settings: Settings): Region
  /** The name of a part's file, where that is a real file of the machine and so cannot be shared. */
  nameOwnFile?(part: Part, isStoredWhole: boolean, request: Request): string | undefined
  /** A stream's work in the routines that codecs share, which may depend on what else the build must unpack. */
  countSharedWork?(use: Use, uses: Use[], settings: Settings): Work
  /** What the user should be told about these streams, such as RAM that they use unasked. */
  notesOn?(uses: Use[], settings: Settings): string[]
}
