import type { CodecName } from '../codecs/codec.ts'
import type { Filters } from '../codecs/filters.ts'
import type { Work } from '../codecs/work.ts'
import type { Settings } from '../request/settings.ts'
import type { Use } from '../targets/depacker-table.ts'
import type { Footprint, Region } from '../targets/machine.ts'
import type { Converted, Part } from '../targets/target.ts'

/** Bytes that stay together in ROM, and make one file: a stream, or a pool of streams. */
export interface Block {
  /** The label of its first byte, which no part has. */
  label: string
  file: string
  bytes: Uint8Array
  /** Where `bytes` holds a 16-bit offset into this block, to which the block's address must be added. */
  pointers: number[]
  /** The same for 32-bit offsets, which become whole addresses. */
  farPointers?: number[]
  /** The parts' labels, in order of offset. Equal parts have several at one place. */
  labels: { name: string; offset: number }[]
}

/** Blocks that fit in one bank together. */
export interface Bank {
  region: Region
  /** Counts from 0 in each region. */
  index: number
  /** The segment that the game's linker is to put it in. */
  segment: string
  /** The bytes that the segment has for us. */
  capacity: number
  blocks: Block[]
}

/** One stream. Most parts are one piece, whose label is the part's; otherwise the labels are numbered from `_0`. */
export interface Piece extends Use {
  label: string
  packedSize: number
  work: Work
  unpackMs?: number
  block: Block
  offset: number
  /** The data pointer, where the caller passes it, which the label `<label>_values` marks. */
  dataOffset?: number
  /** The labels of the tables whose bytes it reads. */
  stealsFrom?: string[]
  /** The label of an equal piece that holds the bytes. */
  sameAs?: string
}

/** Only a part of one piece has filters. */
export interface LinkedPart extends Part, Filters {
  /** With the prefix, as every label here is. It marks the first piece. */
  label: string
  codec: CodecName
  packedSize: number
  /** With `chunk=`, the unpacked size of every piece but the last. */
  chunk?: number
  /** No depacker is emitted for it, so the macros refuse it. */
  dataOnly: boolean
  /** It gets a table of its chunks. */
  hasChunkTable: boolean
  /** It gets a descriptor, by which a game can choose it while it runs. */
  hasDescriptor: boolean
  pieces: Piece[]
  /** With `auto`, what the other codecs that were tried make of the same bytes. */
  runnersUp?: { codec: CodecName; packedSize: number; unpackMs?: number }[]
}

export interface LinkedAsset extends Converted {
  name: string
  /** The name with the prefix. */
  label: string
  /** The path from the project's root, with forward slashes. It is the user's text: escape it. */
  source: string
  query: string
  group?: string
  /** The limit on its parts' unpack time, from its query or the build. */
  within?: number
  parts: LinkedPart[]
  /** Indexed art that keeps its numbering, which `reorder` would free. */
  keepsOrder: boolean
  warnings: string[]
}

/** The assets whose queries name one group. */
export interface Group {
  label: string
  /** The assets' labels, in the order of the tables. */
  members: string[]
  /** For each part that all members have, the labels of their descriptors. */
  tables: { label: string; descriptors: string[] }[]
}

/** A whole build, with every decision made. Emitters only write it down. */
export interface Program {
  /** With the cartridge filled in. */
  settings: Settings
  assets: LinkedAsset[]
  groups: Group[]
  banks: Bank[]
  /** The streams that need depackers. */
  uses: Use[]
  /** The routines and their tables. */
  footprints: Footprint[]
  notes: string[]
}

export type LinkedAssets = Pick<Program, 'assets'>

export const allParts = (program: LinkedAssets): LinkedPart[] => program.assets.flatMap((asset) => asset.parts)

/** The parts that get a table of their chunks. */
export const chunkedParts = (program: LinkedAssets): LinkedPart[] =>
  allParts(program).filter((part) => part.hasChunkTable)

export const describedParts = (program: LinkedAssets): LinkedPart[] =>
  allParts(program).filter((part) => part.hasDescriptor)

/** The ROM that blocks take, with the padding that aligns them. */
export function bytesIn({ blocks, region }: Pick<Bank, 'blocks' | 'region'>): number {
  return blocks.reduce((sum, block) => Math.ceil(sum / region.align) * region.align + block.bytes.length, 0)
}

/** Every block, with the programs, which are in no bank. */
export function allBlocks(program: LinkedAssets): Block[] {
  return [...new Set(allParts(program).flatMap((part) => part.pieces.map((piece) => piece.block)))]
}

/** A stored part that is in pieces also gets a file with the whole of it, for tools that want the converted bytes. */
export const wholePartFile = ({ label, codec, pieces }: LinkedPart): string | undefined =>
  codec === 'store' && pieces.length > 1 ? `${label}.bin` : undefined

/** `packedSize` counts shared bytes once. */
export function sumSizes(program: Program): { size: number; packedSize: number; depackers: number } {
  return {
    size: allParts(program).reduce((sum, part) => sum + part.bytes.length, 0),
    packedSize: allBlocks(program).reduce((sum, block) => sum + block.bytes.length, 0),
    depackers: program.footprints.reduce((sum, { bytes }) => sum + bytes, 0),
  }
}

/** Data, the padding that aligns it, and depackers together, which is what the budget and `auto` count. */
export function romBytes(program: Program): number {
  const { packedSize, depackers } = sumSizes(program)
  const padding = program.banks.flatMap(({ blocks, region }) =>
    blocks.map(({ bytes }) => -bytes.length & (region.align - 1)),
  )
  return padding.reduce((sum, bytes) => sum + bytes, packedSize + depackers)
}
