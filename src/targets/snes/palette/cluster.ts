import { seededRandom } from '../../../random.ts'
import { Bins, countFor, type Problem } from './bins.ts'

const ROUNDS_PER_START = 200

/**
 * A heuristic in the manner of k-means. In each round every set votes for its colours in the bin that lacks fewest of
 * them, and each bin takes the colours with most votes. A set that is left out votes louder from then on, until it
 * gets its way and others have to move. Returns the attempt that left fewest sets out. A step is one vote.
 */
export function cluster(problem: Problem, count: number, steps: number): { bins: Bins; leftOut: number } {
  const { sets, colourCount } = problem
  const random = seededRandom(count)
  const weights = new Int32Array(sets.length)
  let bins = new Bins(problem, count)
  let best = { bins, leftOut: sets.length }
  const rounds = steps / (sets.length + colourCount * count + 100)
  for (let round = 0; round < rounds && best.leftOut > 0; round++) {
    if (round % ROUNDS_PER_START === 0) {
      bins = spreadOut(problem, count, random)
      weights.fill(1)
    }
    const votes = bins.sizes.map(() => new Int32Array(colourCount))
    let leftOut = 0
    for (let i = 0; i < sets.length; i++) {
      const counts = bins.lacking(sets[i])
      const bin = nearestBin(counts, count, random(count))
      if (countFor(counts, bin) > 0) {
        leftOut++
        weights[i]++
      }
      for (const colour of sets[i]) votes[bin][colour] += weights[i]
    }
    if (leftOut < best.leftOut) best = { bins, leftOut }
    bins = elect(problem, votes)
  }
  return best
}

/** Ties go to the first bin from `start` on. */
function nearestBin(counts: number, count: number, start: number): number {
  let nearest = start
  for (let i = 1; i < count; i++) {
    const bin = (start + i) % count
    if (countFor(counts, bin) < countFor(counts, nearest)) nearest = bin
  }
  return nearest
}

/** Starts each empty bin with a set that is unlike the bins before it. */
function spreadOut(problem: Problem, count: number, random: (bound: number) => number): Bins {
  const bins = new Bins(problem, count)
  const distanceOf = (set: number[]) => countFor(bins.lacking(set), nearestBin(bins.lacking(set), count, 0))
  for (let bin = 0; bin < count; bin++) {
    if (bins.sizes[bin] > 0) continue
    const sample = Array.from({ length: 16 }, () => problem.sets[random(problem.sets.length)])
    bins.add(
      bin,
      sample.reduce((a, b) => (distanceOf(b) > distanceOf(a) ? b : a)),
    )
  }
  return bins
}

function elect(problem: Problem, votes: Int32Array[]): Bins {
  const bins = new Bins(problem, votes.length)
  for (const [bin, tally] of votes.entries()) {
    for (const colour of problem.seeds[bin] ?? []) tally[colour] = 0
    const wanted: number[] = []
    for (let colour = 0; colour < tally.length; colour++) if (tally[colour] > 0) wanted.push(colour)
    wanted.sort((a, b) => tally[b] - tally[a])
    bins.add(bin, wanted.slice(0, problem.capacity - bins.sizes[bin]))
  }
  return bins
}
