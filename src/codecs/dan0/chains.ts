// Data stealing. Data tables are put one after another, so that each starts with a window full of bytes that it wants.
import type { Effort } from '../codec.ts'
import { type Draft, redraft } from './draft.ts'
import { FRESH_BITS, slotCosts, windowSize } from './format.ts'
import { hostsOf, overlapOf } from './text.ts'

/** Data tables that lie together. Their control tables can go anywhere. */
export interface Chain {
  data: string
  /** `start` is the first byte that a member adds to `data`. */
  members: { table: number; control: string; dataOffset: number; start: number }[]
}

const WIDTHS: Record<Effort, number> = { fast: 4, normal: 12, max: 64 }
/** A table that lies inside another is left as it is when that saves this many bytes. */
const WORTH_KEEPING = 4
/** How many of its best predecessors are remembered for each table. */
const CANDIDATES = 16

export function chainsOf(drafts: Draft[], effort: Effort): Chain[] {
  const next = successorsOf(drafts)
  const followers = new Set(next.values())
  const chains: Chain[] = []
  for (const head of drafts.filter((draft) => !followers.has(draft))) {
    chains.push(chainOf(head))
    for (let draft = next.get(head); draft; draft = next.get(draft)) {
      if (!extend(chains[chains.length - 1], draft, WIDTHS[effort])) chains.push(chainOf(draft))
    }
  }
  return chains
}

function chainOf({ table, control, data, lead }: Draft): Chain {
  return { data, members: [{ table, control, dataOffset: lead, start: 0 }] }
}

/** Adds a table, overlapping as it is or packed again, unless it is no larger by itself. */
function extend(chain: Chain, draft: Draft, width: number): boolean {
  const start = chain.data.length
  const overlap = overlapOf(chain.data, draft.data)
  let best = { control: draft.control, data: draft.data.slice(overlap), dataOffset: start - overlap + draft.lead }
  const sizeOf = ({ control, data }: { control: string; data: string }) => control.length + data.length
  const stealing = redraft(draft, chain.data, width)
  if (stealing && sizeOf(stealing) < sizeOf(best)) best = { ...stealing, dataOffset: start }
  if (sizeOf(best) >= draft.size) return false
  chain.members.push({ table: draft.table, control: best.control, dataOffset: best.dataOffset, start })
  chain.data += best.data
  return true
}

/** Joins tables into paths, the most promising pair first. */
function successorsOf(drafts: Draft[]): Map<Draft, Draft> {
  const { unchanged, guests } = containment(drafts)
  const leaders = drafts.filter((draft) => !guests.has(draft))
  const tails = leaders.map(tailOf)
  const links = drafts.flatMap((to) => {
    if (unchanged.has(to)) return []
    const gainAfter = appraiser(to)
    const offers = leaders.map((from, i) => ({ from, to, gain: from === to ? 0 : gainAfter(from, tails[i]) }))
    return offers
      .filter(({ gain }) => gain > 0)
      .sort(byGain)
      .slice(0, CANDIDATES)
  })
  const next = new Map<Draft, Draft>()
  /** The other end of the path that each table begins or ends. */
  const ends = new Map(drafts.map((draft) => [draft, draft]))
  const followers = new Set<Draft>()
  for (const { from, to } of links.sort(byGain)) {
    const [first, last] = [ends.get(from) as Draft, ends.get(to) as Draft]
    if (next.has(from) || followers.has(to) || first === to) continue
    next.set(from, to)
    followers.add(to)
    ends.set(first, last).set(last, first)
  }
  return next
}

const byGain = (a: { gain: number }, b: { gain: number }) => b.gain - a.gain

/** The tables that a change would stop from lying inside one another, and those whose data needs no room. */
function containment(drafts: Draft[]) {
  const [unchanged, guests] = [new Set<Draft>(), new Set<Draft>()]
  for (const side of ['control', 'data'] as const) {
    for (const [guest, { host }] of hostsOf(drafts.map((draft) => draft[side]))) {
      if (drafts[guest][side].length < WORTH_KEEPING) continue
      unchanged.add(drafts[guest]).add(drafts[host])
      if (side === 'data') guests.add(drafts[guest])
    }
  }
  return { unchanged, guests }
}

/** The last bytes of a table's data, the newest first, with -1 for one that a newer one hides. */
function tailOf({ data }: Draft): number[] {
  const tail = [...data.slice(-20)].reverse()
  return tail.map((byte, slot) => (tail.indexOf(byte) === slot ? byte.charCodeAt(0) : -1))
}

/** Makes a function that guesses the bits that a table saves by following another. */
function appraiser({ format, spans, headSpans, data }: Draft) {
  const [size, costs] = [windowSize(format), slotCosts(format)]
  const wanted = [...new Set(spans.values.subarray(0, headSpans))].slice(0, size)
  // About half of the values wanted before each one will have pushed the window along.
  const pushes = new Uint8Array(256).fill(size)
  for (const [order, value] of wanted.entries()) pushes[value] = (order + 1) >> 1
  const needsZero = format.hasStorage && wanted[0] === 0
  return (from: Draft, tail: number[]) => {
    let gain = 0
    for (let slot = Math.min(size, tail.length) - 1; slot >= 0; slot--) {
      if (tail[slot] >= 0) gain += FRESH_BITS - costs[Math.min(size, slot + pushes[tail[slot]])]
    }
    return Math.max(needsZero && !tail.includes(0) ? 0 : gain, 8 * overlapOf(from.data, data))
  }
}
