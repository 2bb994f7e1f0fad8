import { MOST_ENTRIES } from './format.ts'
import { LONGEST_RUN, STEP_LIMITS } from './steps.ts'

/** What could go in one table. */
export interface Offer {
  /** Ascending. */
  values: Uint32Array
  /** The bytes of data that each would save. */
  gains: Float64Array
  /** Of an entry, in bytes. */
  width: number
}

/** Beyond this many, offers that would not pay even in the best company are dropped unseen. */
const MOST_OFFERS = 8 * MOST_ENTRIES
/** Rents go up by this much of a byte. A power of two keeps the sums exact. */
const RENT_STEP = 1 / 4

function stepCost(step: number, width: number): number {
  for (let size = 0; size < STEP_LIMITS.length; size++) if (step < STEP_LIMITS[size]) return 1 + size
  return 1 + width
}

/** The indices of the entries that save most after paying for their steps, and what a place in the table is worth. */
export function chooseEntries(offer: Offer): { chosen: number[]; rent: number } {
  const kept = shortlist(offer)
  const values = Uint32Array.from(kept, (i) => offer.values[i])
  // A full table makes every entry pay a rent, raised until few enough are left. Many entries are worth just the same,
  // so each rise reaches them one by one.
  const withRent = (rises: number) => {
    const gains = new Float64Array(kept.length)
    for (let i = 0; i < kept.length; i++) {
      gains[i] = offer.gains[kept[i]] - RENT_STEP * Math.floor((rises + i) / kept.length)
    }
    return bestChain({ values, gains, width: offer.width })
  }
  let [tooLow, enough] = [-1, 0]
  let chain = withRent(0)
  while (chain.length > MOST_ENTRIES) {
    tooLow = enough
    enough = 2 * enough + kept.length
    chain = withRent(enough)
  }
  while (enough - tooLow > 1 && chain.length < MOST_ENTRIES) {
    const middle = Math.floor((tooLow + enough) / 2)
    const tried = withRent(middle)
    if (tried.length > MOST_ENTRIES) tooLow = middle
    else [enough, chain] = [middle, tried]
  }
  return { chosen: chain.map((i) => kept[i]), rent: RENT_STEP * Math.floor(enough / (kept.length || 1)) }
}

function shortlist({ values, gains, width }: Offer): number[] {
  const hopes = gains.map((gain, i) => {
    const nearest = Math.min(values[i] - (values[i - 1] ?? -1), (values[i + 1] ?? 2 ** 33) - values[i])
    return gain - stepCost(nearest, width)
  })
  const bar = hopes.length > MOST_OFFERS ? hopes.toSorted()[hopes.length - MOST_OFFERS] : Number.NEGATIVE_INFINITY
  let ties = MOST_OFFERS - hopes.reduce((above, hope) => above + Number(hope > bar), 0)
  const kept: number[] = []
  for (let i = 0; i < hopes.length; i++) if (hopes[i] > bar || (hopes[i] === bar && ties-- > 0)) kept.push(i)
  return kept
}

/**
 * The best table of any length, exactly. A step's cost depends only on which of four ranges it is in, so each entry
 * need only follow the best earlier one within each range, or end a run.
 */
function bestChain({ values, gains, width }: Offer): number[] {
  // Node 0 is the table's start at -1, and node n is offer n - 1.
  const nodes = values.length + 1
  const place = new Float64Array(nodes).fill(-1)
  place.set(values, 1)
  const saved = new Float64Array(nodes)
  const before = new Int32Array(nodes)
  const runLength = new Uint8Array(nodes)
  // For each range, the earlier nodes in reach that no later one beats.
  const windows = STEP_LIMITS.map((limit) => ({ limit, queue: new Int32Array(nodes), head: 0, tail: 1 }))
  let best = 0
  const consider = (node: number, from: number, profit: number, length: number) => {
    if (saved[from] + profit <= saved[node]) return
    saved[node] = saved[from] + profit
    before[node] = from
    runLength[node] = length
  }

  for (let node = 1; node < nodes; node++) {
    saved[node] = Number.NEGATIVE_INFINITY
    consider(node, best, gains[node - 1] - 1 - width, 1)
    for (let size = 0; size < windows.length; size++) {
      const window = windows[size]
      while (window.head < window.tail && place[node] - place[window.queue[window.head]] >= window.limit) window.head++
      if (window.head < window.tail) consider(node, window.queue[window.head], gains[node - 1] - 1 - size, 1)
    }
    for (let run = 1, gain = 0; run <= LONGEST_RUN && run <= node && place[node - run] === place[node] - run; run++) {
      gain += gains[node - run]
      consider(node, node - run, gain - 1, run)
    }
    for (const window of windows) {
      while (window.tail > window.head && saved[window.queue[window.tail - 1]] <= saved[node]) window.tail--
      window.queue[window.tail++] = node
    }
    if (saved[node] > saved[best]) best = node
  }

  const chain: number[] = []
  for (let node = best; node > 0; node = before[node]) {
    for (let back = 1; back <= runLength[node]; back++) chain.push(node - back)
  }
  return chain.reverse()
}

/** What each of `values` adds, or would add, to the steps of a table that holds the `chosen` ones. */
export function marginalCosts(values: Uint32Array, chosen: number[], width: number): Float64Array {
  // Neighbours share the byte of their run.
  const cost = (step: number) => (step === 1 ? 1 / 4 : stepCost(step, width))
  const costs = new Float64Array(values.length)
  for (let i = 0, next = 0, below = -1; i < values.length; i++) {
    const isChosen = chosen[next] === i
    if (isChosen) next++
    costs[i] = cost(values[i] - below)
    if (next < chosen.length) costs[i] += cost(values[chosen[next]] - values[i]) - cost(values[chosen[next]] - below)
    if (isChosen) below = values[i]
  }
  return costs
}
