import type { Bins, Defeat, Problem } from './bins.ts'
import { cluster } from './cluster.ts'
import { searchExactly } from './exact.ts'

/** Steps for saving a sub-palette. Before refusing a picture we try many times as hard. */
const STEPS = 150_000
const LAST_RESORT = 40

/** The colours of each sub-palette, or why there are none and a way to get those that leave fewest sets out. */
export type Packing = { palettes: number[][] } | { failure: Defeat; closest(): number[][] }

/**
 * Finds as few sub-palettes as it can, at most `most`, such that each set of colours lies within one. The first ones
 * begin with `seeds`. The order of the sets, and of the colours in them, makes no difference.
 *
 * The caller has checked that no set or seed is over `capacity`, and that there is a slot for every colour.
 */
export function packPalettes(sets: number[][], capacity: number, most: number, seeds: number[][] = []): Packing {
  const colours = [...new Set([...sets, ...seeds].flat())].sort(ascending)
  if (colours.length <= capacity && seeds.length <= 1) return { palettes: [colours] }
  const numbers = new Map(colours.map((colour, number) => [colour, number]))
  const renumber = (set: number[]) => set.map((colour) => numbers.get(colour) as number).sort(ascending)
  const all = [...sets, ...seeds].map(renumber)
  const problem = {
    sets: essentialSets(all, colours.length),
    seeds: seeds.map(renumber),
    colourCount: colours.length,
    capacity,
  }
  const named = (bins: number[][]) => bins.map((bin) => bin.map((number) => colours[number]))
  const found = fewestBins(problem, most)
  if (typeof found !== 'string') return { palettes: named(contentsOf(found, problem)) }
  // The user has to redraw what is left out, so now every tile counts.
  const whole = { ...problem, sets: all }
  const closest = () => named(contentsOf(cluster(whole, most, 4 * STEPS).bins, whole))
  return { failure: found, closest }
}

const ascending = (a: number, b: number) => a - b

/** The sets that lie within no other, largest first and in an order of their own. */
function essentialSets(sets: number[][], colourCount: number): number[][] {
  const spellings = [...new Set(sets.map((set) => String.fromCharCode(...set)))].filter(Boolean)
  spellings.sort((a, b) => b.length - a.length || (a < b ? -1 : 1))
  const kept: number[][] = []
  // For each colour, a bit for each kept set that has it, so that 32 sets are ruled out at a time.
  const holders = Array.from({ length: colourCount }, () => new Int32Array((spellings.length + 31) >> 5))
  const isHeld = (set: number[]) => {
    for (let word = 0; word * 32 < kept.length; word++) {
      let bits = -1
      for (let i = 0; bits !== 0 && i < set.length; i++) bits &= holders[set[i]][word]
      if (bits !== 0) return true
    }
    return false
  }
  for (const spelling of spellings) {
    const set = Array.from(spelling, (letter) => letter.charCodeAt(0))
    if (isHeld(set)) continue
    for (const colour of set) holders[colour][kept.length >> 5] |= 1 << kept.length
    kept.push(set)
  }
  return kept
}

function fewestBins(problem: Problem, most: number): Bins | Defeat {
  // A large problem gets enough steps for a hundred looks at each set.
  const steps = Math.max(STEPS, problem.sets.length * 100)
  let best = attempt(problem, most, steps)
  if (best === 'gave up') best = attempt(problem, most, STEPS * LAST_RESORT)
  const least = Math.max(problem.seeds.length, Math.ceil(problem.colourCount / problem.capacity))
  while (typeof best !== 'string') {
    const fewer = contentsOf(best, problem).length - 1
    const next = fewer >= least ? attempt(problem, fewer, steps) : 'proven'
    if (typeof next === 'string') break
    best = next
  }
  return best
}

/** The heuristic and then the exact search: briefly, which settles most pictures, and then at length. */
function attempt(problem: Problem, count: number, steps: number, share = steps / 16): Bins | Defeat {
  const { bins, leftOut } = cluster(problem, count, share)
  const found = leftOut === 0 ? bins : searchExactly(problem, count, share)
  return found === 'gave up' && share < steps ? attempt(problem, count, steps, steps) : found
}

/** Each bin's colours, without those that no set needs there, and without bins that are left empty. */
function contentsOf(bins: Bins, { sets, seeds }: Problem): number[][] {
  const contents = bins.sizes.map((_, bin) => new Set(seeds[bin]))
  for (const set of sets) for (const colour of set) contents[bins.holderOf(set)]?.add(colour)
  return contents.map((colours) => [...colours]).filter((colours, bin) => colours.length > 0 || bin < seeds.length)
}
