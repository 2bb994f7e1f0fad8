import { namesPixelFilter } from '../../codecs/3r/header.ts'
import type { Settings } from '../../request/settings.ts'
import type { Use } from '../target.ts'
import derived from './depackers/derived.json' with { type: 'json' }

export type RoutineName = keyof typeof derived
export const routines: Record<RoutineName, { bytes: number; lines: string[] }> = derived

/** What follows `unpack_` in the name of a stream's entry point. */
export const entryOf = ({ codec, facts }: Use): string => (facts.classic ? 'zx0_classic' : codec)

/** Whether a stream's routine takes a size or a second pointer after the source and the destination. */
export const takesThird = ({ codec }: Use): boolean => ['store', 'squeeze', 'dan0', 'dan0alt'].includes(codec)

export function routinesFor(uses: Use[]): RoutineName[] {
  const needed = new Set(uses.map((use) => entryOf(use).replace('_', '-')))
  // The routine for pictures reads every other 3R stream too.
  if (uses.some(({ facts }) => namesPixelFilter(facts.filter))) needed.add('3r-pictures').delete('3r')
  return (Object.keys(routines) as RoutineName[]).filter((name) => needed.has(name))
}

/** The RAM that the largest squeeze tables take. */
export const workspaceFor = (uses: Use[]): number =>
  uses.reduce((most, { facts }) => Math.max(most, facts.workspace ?? 0), 0)

/**
 * vasm often writes the program itself, with no linker to place sections. So unless the user names some, it gets none,
 * and the workspace takes room in the file.
 */
export const isFlat = ({ assembler, segments }: Settings): boolean =>
  assembler === 'vasm' && !segments.code && !segments.data
