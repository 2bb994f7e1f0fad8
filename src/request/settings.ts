import type { Effort } from '../codecs/codec.ts'

/** Each target's assemblers (the first is its default) and cartridges, and the options that only some targets have. */
export const platforms = {
  snes: {
    assemblers: ['ca65', '64tass', 'wla-dx', 'asar'],
    cartridges: ['sdd1', 'lorom', 'hirom'],
    options: ['viewer', 'buffer', 'workspace', 'dmaChannel', 'guard', 'segments.sdd1'],
  },
  coleco: {
    assemblers: ['sdas', 'pasmo', 'sjasmplus', 'gasm80'],
    cartridges: ['standard', 'megacart'],
    options: ['viewer', 'ports', 'ram', 'workspace', 'guard', 'palette'],
  },
  riscos: { assemblers: ['gas', 'vasm'], cartridges: [], options: ['workspace'] },
} as const

export type TargetName = keyof typeof platforms
export type AssemblerName = (typeof platforms)[TargetName]['assemblers'][number]
export type Cartridge = (typeof platforms)[TargetName]['cartridges'][number]

export const toolchainNames = ['pvsneslib', 'cvbasic', 'pvcollib'] as const
export type ToolchainName = (typeof toolchainNames)[number]

export interface Segments {
  /** Where the depackers go. */
  code?: string
  /** Where the data goes: one name for each bank, or a name that is numbered from the second bank on. */
  data?: string | string[]
  /** The same for streams that the S-DD1 chip reads, which must be linked in banks $C0 to $FF. */
  sdd1?: string | string[]
}

/** Everything but the assets that decides the output's bytes. */
export interface Settings {
  target: TargetName
  /** The development kit that the game is built with. It implies the target, the assembler and other defaults. */
  toolchain?: ToolchainName
  assembler: AssemblerName
  /** How hard to search. Default `normal`. */
  effort: Effort
  /** Which depacker to emit where size and speed pull apart. Default `small`. */
  depacker: 'small' | 'fast'
  /**
   * The board that the game runs on. On the SNES, `lorom` and `hirom` unpack S-DD1 in software; the default is `sdd1`
   * when a query names that codec and `lorom` otherwise. On the ColecoVision the default is `standard`.
   */
  cartridge?: Cartridge
  /** Where parts are unpacked to. Naming one place leaves the other's routines out. Default `both`. */
  to: 'vram' | 'ram' | 'both'
  /** Put in front of every label, constant and macro. */
  prefix: string
  segments: Segments
  /** The bytes that the game leaves free in every segment, or in each by name. Default: a whole bank. */
  capacity?: number | Record<string, number>
  /** Give every part a descriptor, and emit the routines that take one. */
  descriptors: boolean
  /** SNES: the DMA channel that the depackers use. Default 0. */
  dmaChannel?: number
  /** The game's routines that keep its frame interrupt away from the video chip, called around each upload. */
  guard?: { enter: string; leave: string }
  /** ColecoVision: the VDP's ports. Default 0xBE and 0xBF. */
  ports: { data: number; control: number }
  /** ColecoVision: the bytes of RAM that the game has. The macros refuse a larger part. Default: not known. */
  ram?: number
  /** SNES: the address or label of the WRAM that data passes through when it cannot go straight to VRAM. */
  buffer?: number | string
  /** The address or label of RAM that a depacker may use for its tables. */
  workspace?: number | string
  /** ColecoVision: the palette that art was drawn with, as a file or a name, where a query gives none. */
  palette?: string
  /** Emit no depackers and allow any codec, for games that bring their own. */
  dataOnly: boolean
  /** The most milliseconds that a part, or one of its chunks, may take to unpack. */
  within?: number
  /** Fail when data and depackers together take more bytes than this. */
  budget?: number
}
