// Predicts how long a stream takes to unpack, from the work that its decoder counted.
import type { Work } from '../codecs/work.ts'
import type { Settings } from '../request/settings.ts'
import type { Depacker, Destination, Use } from './depacker-table.ts'
import { machines } from './machines.ts'
import measured from './rates.json' with { type: 'json' }
import type { Part } from './target.ts'

/** By depacker, the microseconds that each kind of work takes. `npm run calibrate` fits them in the emulators. */
export const rates: Record<string, Work> = measured

/** CGRAM is written as VRAM is. */
export const nameRates = (
  { entry }: Depacker,
  to: Destination,
  { target, depacker }: Pick<Settings, 'target' | 'depacker'>,
): string => `${target} ${entry} ${to === 'ram' ? 'ram' : 'vram'} ${depacker}`

/** A stream with what its decoder counted. */
interface TimedStream extends Use {
  packedSize: number
  work: Work
}

/** The decoder's counts, those that every stream has, and those that come from the build's other `uses`. */
export const totalWork = (stream: TimedStream, uses: Use[], settings: Settings): Work => ({
  calls: 1,
  bytes: stream.size,
  packedBytes: stream.packedSize,
  interleavedBytes: stream.interleave ? stream.size : 0,
  filteredBytes: stream.mapFilter ? stream.size : 0,
  ...stream.work,
  ...machines[settings.target].countSharedWork?.(stream, uses, settings),
})

/** Milliseconds to one destination, or 0 where there is no depacker. */
export function predictMs(use: Use, work: Work, to: Destination, settings: Settings): number {
  const { table, mapFilter } = machines[settings.target]
  const depacker = table.findRow(use, to, settings)
  if (!depacker) return 0
  const name = nameRates(depacker, to, settings)
  const own = depacker.rates ?? rates[name]
  // A time of 0 would pass any `within`.
  if (!own) throw new Error(`the depacker "${name}" has no rates. Run "npm run calibrate -- ${use.codec}".`)
  const all = { ...own, filteredBytes: mapFilter?.rates[to] ?? 0 }
  return Object.entries(all).reduce((sum, [kind, rate]) => sum + rate * (work[kind] ?? 0), 0) / 1000
}

/**
 * The time that is given for one of a part's streams. A picture goes to VRAM unless it was built for RAM alone. Plain
 * data may go anywhere, so the slowest destination that it was built for counts.
 */
export function predictUnpackMs(part: Part, stream: TimedStream, uses: Use[], settings: Settings): number | undefined {
  const open = machines[settings.target].table.listDestinations(stream.to).filter((to) => to !== 'cgram')
  const destinations = part.name !== 'data' && open.includes('vram') ? (['vram'] as const) : open
  const work = totalWork(stream, uses, settings)
  return Math.max(...destinations.map((to) => predictMs(stream, work, to, settings))) || undefined
}
