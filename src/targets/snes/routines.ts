// Chooses the files of depackers/ that a build needs, and within them the lines.
import type { Settings } from '../../request/settings.ts'
import { findGuard, findToolchain } from '../../toolchains/index.ts'
import { makeSelector, type Routine, type Selection } from '../assembly.ts'
import type { Use } from '../depacker-table.ts'
import derived from './depackers/derived.json' with { type: 'json' }
import { goesEitherWay } from './depackers/descriptors.ts'
import { countTailBytes } from './depackers/records.ts'
import { BANK_BYTES, snesTable } from './depackers/table.ts'

/** A stream on its way to one kind of memory, and the files that it runs through. Video memory is VRAM and CGRAM. */
interface DepackerUse extends Use {
  video: boolean
  files: string[]
}

export type SnesRoutine = Routine & Selection

const selectLines = makeSelector(derived.routines)

/** The shared files come first, and then each depacker's own in the order of the table. */
const fileOrder = new Set([
  ...['call', 'described', 'nmi-handler', 'chunk', 'open', 'dma', 'port', 'put', 'bit', 'shuffle', 'new-tiles'],
  ...snesTable.rows.flatMap(({ files }) => files),
])

/** A file's `.if NAME` holds when it does for any use of that file. */
const conditions: Record<string, (use: DepackerUse, settings: Settings) => unknown> = {
  RAM: (use) => !use.video,
  VIDEO: (use) => use.video,
  LANES: (use) => use.video && (use.lane || use.interleave),
  SPLIT: (use) => use.video && use.interleave,
  CHUNKS: (use) => use.chunked,
  EITHER: goesEitherWay,
  GUARD: (use, settings) => use.video && findGuard(settings),
  // Where the routines that take a descriptor find their arguments.
  REGISTERS: (_, settings) => !findToolchain(settings).callsOnStack,
  TCC: (_, settings) => findToolchain(settings).callsOnStack,
  TAILS: ({ size, video, interleave }) => countTailBytes(video && interleave ? size / 2 : size),
  BANK_CHUNKS: ({ size, chunked }) => chunked && size === BANK_BYTES,
  FAST: (_, { depacker }) => depacker === 'fast',
  COMPACT: (_, { depacker }) => depacker === 'small',
  // The fast ZX0 leaves a destination that crosses a bank to the small one.
  SMALL: (use, { depacker }) => depacker === 'small' || !use.video,
  // An S-DD1 header's top two bits are its mode.
  PAIRS: ({ facts: { header = 0 } }) => header < 12,
  PLANES: ({ facts: { header = 0 } }) => header >= 4 && header < 12,
  SINGLES: ({ facts: { header = 0 } }) => header >= 12,
  // The other two bits are its template, and the even ones look at the bit that came seventh from last.
  SIXTH: ({ facts: { header = 0 } }) => header % 2 === 0,
  DIFFERENCES: (use) => use.facts.filter !== 'none',
  // pix has a model for each kind of tile.
  SHALLOW: ({ facts }) => facts.model === 'tiles-2bpp' || facts.model === 'tiles-4bpp',
  PLANAR: ({ facts }) => facts.model === 'tiles-8bpp',
  CHUNKY: ({ facts }) => facts.model === 'tiles-mode7',
  BITPLANES: ({ facts }) => facts.model !== 'tiles-mode7',
  DEEP: ({ facts }) => facts.model === 'tiles-8bpp' || facts.model === 'tiles-mode7',
}

/** The routines that these streams need, without the lines that they do not. */
export function list65816Routines(uses: Use[], settings: Settings): SnesRoutine[] {
  const all = snesTable.match(uses, settings).map(({ piece: use, to, depacker }): DepackerUse => {
    const files = ['call', ...depacker.files]
    if (use.described) files.push('described')
    if (to !== 'ram' && findGuard(settings) === 'nmi-handler') files.push('nmi-handler')
    if (use.chunked) files.push('chunk')
    if (use.interleave && to === 'ram') files.push('shuffle')
    if (use.mapFilter) files.push('new-tiles')
    // V8 is several times slower with the spread first, and a rebuild comes here for every stream, many times.
    return { video: to !== 'ram', files, ...use }
  })
  return [...fileOrder].flatMap((file) => {
    const own = all.filter(({ files }) => files.includes(file))
    if (own.length === 0) return []
    const name = file === 'zx0' ? `zx0-${settings.depacker}` : file
    return { name, ...selectLines(file, (condition) => own.some((use) => conditions[condition](use, settings))) }
  })
}
