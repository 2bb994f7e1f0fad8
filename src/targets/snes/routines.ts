import type { Settings } from '../../request/settings.ts'
import type { Use } from '../target.ts'
import derived from './depackers/derived.json' with { type: 'json' }

/** A stream on its way to one kind of memory. Video memory is VRAM and CGRAM. */
interface Trip extends Use {
  video: boolean
  byChip: boolean
}

/** A line of ca65 source, and the bytes that it makes. */
export interface Line {
  text: string
  size: number
}

export interface Routine {
  name: string
  lines: Line[]
  bytes: number
}

export const usesChip = (codec: Use['codec'], { cartridge }: Settings) => codec === 'sdd1' && cartridge === 'sdd1'

const byDma = ({ codec, video, byChip }: Trip) => byChip || codec === 'store' || (codec === 'zx0' && video)
const byPort = ({ codec, byChip }: Trip) => !byChip && codec !== 'store' && codec !== 'zx0'

/** Which trips pass through each file of depackers/. */
const travellers: Record<keyof typeof derived.routines, (trip: Trip) => unknown> = {
  call: () => true,
  chunk: (trip) => trip.chunked,
  open: (trip) => byDma(trip) || byPort(trip),
  dma: byDma,
  port: byPort,
  put: (trip) => byPort(trip) && trip.codec !== 'sdd1',
  bit: ({ codec }) => codec === 'dan0' || codec === 'dan0alt' || codec === '3r',
  shuffle: (trip) => trip.interleave && !trip.video,
  rle: ({ codec }) => codec === 'rle',
  dan0alt: ({ codec }) => codec === 'dan0alt',
  dan0: ({ codec }) => codec === 'dan0',
  zx0: ({ codec }) => codec === 'zx0',
  'sdd1-software': ({ codec, byChip }) => codec === 'sdd1' && !byChip,
  '3r': ({ codec }) => codec === '3r',
  'sdd1-chip': (trip) => trip.byChip,
}

/** A file's `.if NAME` holds when it does for any trip through that file. */
const conditions: Record<string, (trip: Trip, settings: Settings) => unknown> = {
  RAM: (trip) => !trip.video,
  VIDEO: (trip) => trip.video,
  LANES: (trip) => trip.video && (trip.lane || trip.interleave),
  SPLIT: (trip) => trip.video && trip.interleave,
  FAST: (_, { depacker }) => depacker === 'fast',
  COMPACT: (_, { depacker }) => depacker === 'small',
  // The fast ZX0 leaves a destination that crosses a bank to the small one.
  SMALL: (trip, { depacker }) => depacker === 'small' || !trip.video,
  // An S-DD1 header's top two bits are its mode.
  PAIRS: ({ facts: { header = 0 } }) => header < 12,
  PLANES: ({ facts: { header = 0 } }) => header >= 4 && header < 12,
  SINGLES: ({ facts: { header = 0 } }) => header >= 12,
  // The other two bits are its template, and the even ones look at the bit that came seventh from last.
  SIXTH: ({ facts: { header = 0 } }) => header % 2 === 0,
  DIFFERENCES: (trip) => trip.facts.filter !== 'none',
}

const made = new Map<string, Routine>()

/** The routines that these streams need, without the lines that they do not. */
export function routinesFor(uses: Use[], settings: Settings): Routine[] {
  const trips = tripsOf(uses, settings)
  return Object.entries(travellers).flatMap(([file, passes]) => {
    const own = trips.filter(passes)
    if (own.length === 0) return []
    const holding = Object.keys(conditions).filter((name) => own.some((trip) => conditions[name](trip, settings)))
    const name = file === 'zx0' ? `zx0-${settings.depacker}` : file
    const key = [name, ...holding].join()
    const routine = made.get(key) ?? trim(name, derived.routines[file as keyof typeof travellers], holding)
    made.set(key, routine)
    return [routine]
  })
}

/** One of each kind, because a build may have thousands of streams. */
function tripsOf(uses: Use[], settings: Settings): Trip[] {
  const kindOf = (use: Use) =>
    `${use.codec} ${use.to} ${use.lane} ${use.interleave} ${use.chunked} ${use.facts.header} ${use.facts.filter}`
  return [...new Map(uses.map((use) => [kindOf(use), use])).values()].flatMap((use) =>
    [false, true]
      .filter((video) => use.to !== (video ? 'ram' : 'vram'))
      .map((video) => ({ ...use, video, byChip: usesChip(use.codec, settings) })),
  )
}

function trim(name: string, rows: string[], holding: string[]): Routine {
  const lines: Line[] = []
  const open: boolean[] = []
  for (const row of rows) {
    const [size, text] = [Number(row.slice(0, 2)), row.slice(3)]
    if (text.startsWith('.if ')) open.push(holding.includes(text.slice(4)))
    else if (text === '.endif') open.pop()
    else if (open.every(Boolean)) lines.push({ text, size })
  }
  return { name, lines, bytes: lines.reduce((sum, line) => sum + line.size, 0) }
}
