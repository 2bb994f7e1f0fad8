import { type Depacker, DepackerTable } from '../../depacker-table.ts'

export interface ColecoDepacker extends Depacker {
  /** For the routine's heading: the format's name, and whom a game should credit for it. */
  format: { title: string; author?: string }
  /** The label of a routine in the toolchain's runtime, which takes our registers and guards itself. */
  runtimeLabel?: string
  /** The pix rows share one routine. These are the files in pix/ that only some need, the row's own model last. */
  pixFiles?: string[]
}

export const PIX_WORKSPACE_BYTES = 198

const DAN0_AUTHOR = 'Amy Bienvenu (NewColeco)'

const pletterRow: ColecoDepacker = {
  codec: 'pletter',
  entry: 'pletter',
  to: ['vram'],
  format: { title: 'Pletter', author: 'XL2S Entertainment' },
}

const z80PixRow = (model: string): ColecoDepacker => ({
  codec: 'pix',
  entry: `pix_${model}`,
  accepts: ({ facts }) => facts.model === `tms-${model}`,
  packOptions: { cpu: 'z80' },
  ram: { option: 'workspace', bytes: () => PIX_WORKSPACE_BYTES },
  pixFiles: model === 'map' ? [model] : ['rows', model],
  format: { title: 'pix' },
})

/**
 * The ColecoVision's depackers. Each takes its stream in HL, its destination in DE and its argument in BC. Its sources
 * are the files here that are named after its entry, in which `.if VRAM` tells the two destinations apart.
 * Pletter's rows are for two toolchains only. Their `rates` are least-squares fits to 32 streams in z80-emulator.
 * CVBasic's include the tenth that its NMI handler takes meanwhile in openMSX.
 */
const rows: ColecoDepacker[] = [
  { codec: 'store', entry: 'store', argument: 'size', format: { title: 'Stored bytes' } },
  { codec: 'rle', entry: 'rle', format: { title: 'RLE', author: 'Marcel de Kogel' } },
  { codec: 'dan0alt', entry: 'dan0alt', format: { title: 'DAN0alt', author: DAN0_AUTHOR } },
  { codec: 'dan0', entry: 'dan0', argument: 'values', format: { title: 'DAN0', author: DAN0_AUTHOR } },
  {
    codec: 'zx0',
    entry: 'zx0',
    accepts: ({ facts }) => !facts.classic && !facts.backwards,
    format: { title: 'ZX0', author: 'Einar Saukas' },
  },
  ...['patterns', 'colors', 'map'].map(z80PixRow),
  {
    ...pletterRow,
    when: ({ toolchain }) => toolchain === 'cvbasic',
    runtimeLabel: 'unpack',
    rates: { calls: 119, bytes: 55, packedBytes: 67, matchBytes: 123 },
  },
  {
    ...pletterRow,
    // PVColLib's own routine (1.6) reads VRAM at an address that it set for writing, and so copies the wrong bytes.
    when: ({ toolchain }) => toolchain === 'pvcollib',
    rates: { calls: 172, bytes: -53, packedBytes: 102, matchBytes: 110 },
  },
]

export const colecoTable = new DepackerTable(rows, {
  vram: { name: 'VRAM', bytes: 0x4000 },
  ram: { name: 'RAM', bytes: 0x10000, option: 'ram' },
})
