import { namesPixelFilter } from '../../../codecs/3r/header.ts'
import { type Depacker, DepackerTable } from '../../depacker-table.ts'

export interface ArmDepacker extends Depacker {
  /** The name of its code, where that is not its entry's. */
  routine?: string
  /** The file here that holds the code, where that is not named after the codec, and the symbols that it is given. */
  source?: { file: string; defined: string[] }
  /** The routine that is left out when this one is there, because this one reads its streams too. */
  replaces?: string
}

const inWorkspace: NonNullable<Depacker['ram']> = { option: 'workspace', bytes: ({ facts }) => facts.workspace ?? 0 }

function armPixRow(model: string): ArmDepacker {
  return {
    codec: 'pix',
    entry: `pix_${model}`,
    accepts: ({ facts }) => facts.model === model,
    routine: `pix-${model}`,
    source: { file: 'pix', defined: [model.toUpperCase()] },
    ram: inWorkspace,
  }
}

/** The ARM depackers. Each takes its stream in r0, its destination in r1 and its argument in r2. */
const rows: ArmDepacker[] = [
  { codec: 'store', entry: 'store', argument: 'size' },
  { codec: 'rle', entry: 'rle' },
  {
    codec: 'dan0alt',
    entry: 'dan0alt',
    // The stream's pointer has only 16 bits, so here it stays an offset into its block.
    argument: 'block',
    source: { file: 'dan0', defined: ['ALT'] },
  },
  { codec: 'dan0', entry: 'dan0', argument: 'values' },
  { codec: 'zx0', entry: 'zx0', accepts: ({ facts }) => !facts.classic && !facts.backwards },
  {
    codec: 'zx0',
    entry: 'zx0_classic',
    accepts: ({ facts }) => !facts.backwards,
    routine: 'zx0-classic',
    source: { file: 'zx0', defined: ['CLASSIC'] },
  },
  {
    codec: 'squeeze',
    entry: 'squeeze',
    argument: 'size',
    startsAtEnd: true,
    ram: { ...inWorkspace, isAssumed: true },
  },
  { codec: '3r', entry: '3r', accepts: ({ facts }) => !namesPixelFilter(facts.filter) },
  { codec: '3r', entry: '3r', routine: '3r-pictures', source: { file: '3r', defined: ['PICTURES'] }, replaces: '3r' },
  armPixRow('rows'),
  armPixRow('cells'),
]

export const riscosTable = new DepackerTable(rows, { ram: { name: 'RAM', bytes: 2 ** 30 } })
