import type { Settings } from '../../request/settings.ts'
import type { Use } from '../target.ts'
import { usesChip } from './routines.ts'

export const CGRAM_BYTES = 512
export const CHUNK_ENTRY_BYTES = 8

export type Destination = 'vram' | 'ram' | 'cgram'

/** `chunk` unpacks a chunk to its place in the part, and `chunk_at` to the very address. */
export type ChunkRoutine = 'chunk' | 'chunk_at'

/** The numbers that depackers/symbols.s gives the spaces. In WRAM, the bank is the space. */
const spaces = { vram: 0, cgram: 1, high: 2, low: 3, both: 4, ram: 0 }

/** A stream with its label, and where its output begins in the part. */
export interface Stream extends Use {
  label: string
  start: number
}

/** A field of a record after the destination. */
export type Argument =
  | { kind: 'word'; value: number }
  /** The low 16 bits of a label's address. */
  | { kind: 'label'; name: string }
  | { kind: 'routine'; name: string }
  | { kind: 'buffer' }

/** One call of a depacker, as depackers/call.s describes it. */
export interface Call {
  routine: string
  source: string
  /** Whether the S-DD1 chip reads the source. */
  byChip: boolean
  /** What to add to the user's address to make the record's address and space. */
  shift: number
  more: Argument[]
}

export const bufferOf = (settings: Settings): number | string => settings.buffer ?? 0x7f0000

/** The bytes of a call's record. */
export const lengthOf = (call: Call): number =>
  call.more.reduce((sum, { kind }) => sum + (kind === 'buffer' ? 3 : 2), 8)

/** How many bytes of the stream one step of the destination's address stands for. */
export const unitOf = ({ lane }: Pick<Use, 'lane'>, to: Destination): number =>
  to === 'ram' || (to === 'vram' && lane) ? 1 : 2

const word = (value: number): Argument => ({ kind: 'word', value: value & 0xffff })

/** The calls that unpack one stream to its place in the part. */
export function callsFor(stream: Stream, to: Destination, settings: Settings): Call[] {
  const { label, start, size, lane, interleave } = stream
  const split = interleave && to === 'vram'
  const { routine, space = (to === 'vram' && lane) || to, more } = (split ? splitWay : plainWay)(stream, to, settings)
  const shift = (spaces[space] << 16) + start / unitOf(stream, to)
  const call = { routine, source: label, byChip: usesChip(stream.codec, settings), shift, more }
  return interleave && !split ? [call, { ...call, routine: 'shuffle', more: [word(size)] }] : [call]
}

/** The call that unpacks whichever chunk X names, given the part's first chunk and its table. */
export function chunkCallFor(
  by: ChunkRoutine,
  first: Stream,
  table: string,
  to: Destination,
  settings: Settings,
): Call {
  const [{ routine, shift, more }] = callsFor(first, to, settings)
  const depacker: Argument = { kind: 'routine', name: routine }
  return { routine: by, source: table, byChip: false, shift, more: [depacker, ...more.slice(1)] }
}

/** What goes in a record's size field, and in the same field of a chunk table. */
export const sizeFieldOf = ({ codec, label, size }: Stream): Argument =>
  codec === 'dan0' ? { kind: 'label', name: `${label}_values` } : word(size)

interface Way {
  routine: string
  space?: keyof typeof spaces
  more: Argument[]
}

function plainWay(stream: Stream, to: Destination, settings: Settings): Way {
  const { codec } = stream
  const more = [sizeFieldOf(stream)]
  if (codec === 'sdd1') return { routine: usesChip(codec, settings) ? 'sdd1_chip' : 'sdd1_software', more }
  if (codec === 'zx0' && to !== 'ram') return { routine: 'zx0_video', more: [...more, { kind: 'buffer' }] }
  if (codec === 'zx0') return { routine: 'zx0_ram', more: settings.depacker === 'fast' ? more : [] }
  if (codec === '3r') return { routine: 'three_r', more: [] }
  return { routine: codec, more: codec === 'rle' || codec === 'dan0alt' ? [] : more }
}

/** Even and then odd bytes, to VRAM. */
function splitWay(stream: Stream, to: Destination, settings: Settings): Way {
  const half = stream.size / 2
  if (usesChip(stream.codec, settings)) return { routine: 'sdd1_chip_split', more: [word(stream.size)] }
  if (stream.codec === 'zx0') return { routine: 'zx0_split', space: 'low', more: [word(half), { kind: 'buffer' }] }
  if (stream.codec === 'sdd1') return { routine: 'sdd1_software', space: 'both', more: [word(half)] }
  // `put` counts the low byte down to 0, and the high byte down to -1.
  const countdown = word(((half - 1) & 0xff00) | (half & 0xff))
  return { routine: plainWay(stream, to, settings).routine, space: 'both', more: [sizeFieldOf(stream), countdown] }
}
