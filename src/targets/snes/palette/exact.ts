import { Bins, countFor, type Defeat, type Problem } from './bins.ts'

/**
 * Tries every way of filling `count` bins, always placing next the set that has the fewest places to go.
 * A step is one look at one set.
 */
export function searchExactly(problem: Problem, count: number, steps: number): Bins | Defeat {
  const { capacity } = problem
  const bins = new Bins(problem, count)
  const { sizes } = bins
  let stepsLeft = steps

  /** The bins with room for a set, those that lack least first. Empty bins are alike, so one stands for all. */
  function placesFor(set: number[]): number[] {
    const [counts, empty] = [bins.lacking(set), sizes.indexOf(0)]
    return [...sizes.keys()]
      .filter((bin) => (sizes[bin] > 0 || bin === empty) && sizes[bin] + countFor(counts, bin) <= capacity)
      .sort((a, b) => countFor(counts, a) - countFor(counts, b))
  }

  /** 0 for a set that a bin holds already. Otherwise fewer places, and then more colours to add, give more. */
  function urgencyOf(set: number[]): number {
    const counts = bins.lacking(set)
    let [blocked, least] = [0, set.length]
    for (let bin = 0; bin < count; bin++) {
      const lacking = countFor(counts, bin)
      if (lacking < least) least = lacking
      if (sizes[bin] + lacking > capacity) blocked++
    }
    return least && blocked * 16 + least
  }

  function place(sets: number[][]): boolean {
    stepsLeft -= sets.length + 32
    const open: number[][] = []
    let [next, most] = [sets[0], 0]
    for (const set of sets) {
      const urgency = urgencyOf(set)
      if (urgency > 0) open.push(set)
      if (urgency > most) [next, most] = [set, urgency]
    }
    if (open.length === 0) return true
    for (const bin of placesFor(next)) {
      const added = bins.add(bin, next)
      if (place(open)) return true
      bins.remove(bin, added)
      if (stepsLeft < 0) break
    }
    return false
  }

  if (place(problem.sets)) return bins
  return stepsLeft < 0 ? 'gave up' : 'proven'
}
