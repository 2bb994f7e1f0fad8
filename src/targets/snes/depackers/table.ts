import type { Settings } from '../../../request/settings.ts'
import { findToolchain } from '../../../toolchains/index.ts'
import { type Depacker, DepackerTable, type Use } from '../../depacker-table.ts'

export interface SnesDepacker extends Depacker {
  /** The files here that it runs through, besides call.s. */
  files: string[]
  /** An entry that takes this row's record to any memory, so that a descriptor needs only the one. */
  eitherEntry?: string
  /** The S-DD1 chip reads the stream, so it lies in the chip's banks. */
  byChip?: true
  /**
   * How it writes an interleaved stream to VRAM: by which entry, to which of the spaces in symbols.s, and what share of
   * the size it is told. By default it writes through put.s, which changes from the low to the high bytes by itself.
   */
  interleaved?: { entry: string; space: 'vram' | 'low' | 'both'; size: 'whole' | 'half' }
}

/** The most that one DMA moves, and that a 16-bit index reaches. */
export const BANK_BYTES = 0x10000
/** A buffer with less room than this is a mistake, which the macros report. */
const SMALLEST_BUFFER = 256

/** A buffer that the linker reserves leaves half of bank $7F to the game. ZX0 looks back no further than this anyway. */
const LARGEST_RESERVED_BUFFER = 0x8000

export const ramOptions = ['buffer', 'workspace'] as const
export type RamOption = (typeof ramOptions)[number]

/** The workspace is the last 12 KB of WRAM, which hold any pix model. */
const defaultRamPlaces = { buffer: 0x7f0000, workspace: 0x7fd000 }

/** What the depackers' own names start with. No asset's label has two underscores in a row, so none can clash. */
export const internalPrefix = ({ prefix }: Settings): string => `${prefix}rp__`

/** Whether the toolchain's linker sets this RAM aside. */
export const isReserved = (option: RamOption, settings: Settings): boolean =>
  settings[option] === undefined && Boolean(findToolchain(settings).reservesWorkspace)

/** Neither the buffer nor the workspace keeps anything between calls, so one reserved area serves as both. */
export const reservedRamLabel = (settings: Settings): string => `${internalPrefix(settings)}reserved`

/** The RAM that nmi-handler.s needs. */
export const idlePageLabel = (settings: Settings): string => `${internalPrefix(settings)}idle_page`

export const ramPlace = (option: RamOption, settings: Settings): number | string =>
  isReserved(option, settings) ? reservedRamLabel(settings) : (settings[option] ?? defaultRamPlaces[option])

/** DMA stays in the buffer's bank. The room is a multiple of 64, so that each piece starts on a tile. */
function roomInBuffer(settings: Settings): number {
  if (isReserved('buffer', settings)) return LARGEST_RESERVED_BUFFER
  const buffer = ramPlace('buffer', settings)
  return typeof buffer === 'string' ? BANK_BYTES : Math.max(SMALLEST_BUFFER, (BANK_BYTES - (buffer & 0xffff)) & ~63)
}

const sdd1Row = { codec: 'sdd1', argument: 'size' } as const
const zx0Row = { codec: 'zx0', accepts: ({ facts }: Use) => !facts.classic && !facts.backwards } as const
const pixRow = {
  codec: 'pix',
  argument: 'size',
  ram: { option: 'workspace', bytes: ({ facts }: Use) => facts.workspace ?? 0 },
} as const
const byDma = ['open', 'dma']
const byteByByte = ['open', 'port', 'put']

/** The SNES's depackers. Each finds its stream, destination and argument in a record, which call.s describes. */
const rows: SnesDepacker[] = [
  { codec: 'store', entry: 'store', argument: 'size', files: byDma },
  { codec: 'rle', entry: 'rle', files: [...byteByByte, 'rle'] },
  { codec: 'dan0alt', entry: 'dan0alt', files: [...byteByByte, 'bit', 'dan0alt'] },
  { codec: 'dan0', entry: 'dan0', argument: 'values', files: [...byteByByte, 'bit', 'dan0'] },
  {
    ...zx0Row,
    entry: 'zx0_video',
    eitherEntry: 'zx0_either',
    to: ['vram', 'cgram'],
    argument: 'size',
    ram: { option: 'buffer', bytes: ({ size }) => size },
    largestStream: roomInBuffer,
    files: [...byDma, 'zx0'],
    interleaved: { entry: 'zx0_split', space: 'low', size: 'half' },
  },
  { ...zx0Row, entry: 'zx0_ram', to: ['ram'], when: ({ depacker }) => depacker === 'small', files: ['zx0'] },
  // The fast routine needs the size to know whether the output runs from bank $7E into $7F.
  { ...zx0Row, entry: 'zx0_ram', to: ['ram'], argument: 'size', files: ['zx0'] },
  {
    ...sdd1Row,
    entry: 'sdd1_software',
    when: ({ cartridge }) => cartridge !== 'sdd1',
    files: ['open', 'port', 'sdd1-software'],
    interleaved: { entry: 'sdd1_software', space: 'both', size: 'half' },
  },
  {
    codec: '3r',
    entry: 'three_r',
    accepts: ({ facts }) => facts.bits === 8 && ['none', 'differences'].includes(facts.filter ?? 'none'),
    packOptions: { bits: 8, shape: undefined },
    files: [...byteByByte, 'bit', '3r'],
  },
  {
    ...sdd1Row,
    entry: 'sdd1_chip',
    when: ({ cartridge }) => cartridge === 'sdd1',
    byChip: true,
    files: [...byDma, 'sdd1-chip'],
    interleaved: { entry: 'sdd1_chip_split', space: 'vram', size: 'whole' },
  },
  {
    ...pixRow,
    entry: 'pix_tiles',
    accepts: ({ facts }) => facts.model?.startsWith('tiles') ?? false,
    files: ['open', 'port', 'pix', 'pix-tiles'],
  },
  {
    ...pixRow,
    entry: 'pix_cells',
    accepts: ({ facts }) => facts.model === 'cells',
    files: ['open', 'port', 'pix', 'pix-cells'],
  },
]

export const CGRAM_BYTES = 512

export const snesTable = new DepackerTable(rows, {
  vram: { name: 'VRAM', bytes: 0x10000 },
  ram: { name: 'WRAM', bytes: 0x20000 },
  cgram: { name: 'CGRAM', bytes: CGRAM_BYTES },
})
