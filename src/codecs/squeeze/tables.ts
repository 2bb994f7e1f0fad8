import type { Effort } from '../codec.ts'
import { chooseEntries, marginalCosts } from './entries.ts'
import type { Tables } from './format.ts'
import { writeSteps } from './steps.ts'

/** The distinct words but 0, ascending, and their groups: the words that share their top 24 bits. */
interface Census {
  words: Uint32Array
  counts: Uint32Array
  groupOf: Uint32Array
  groups: Uint32Array
}

function censusOf(all: Uint32Array): Census {
  const sorted = all.toSorted()
  const [words, counts, groupOf, groups] = [0, 1, 2, 3].map(() => new Uint32Array(all.length))
  let [word, group] = [-1, -1]
  for (const value of sorted.subarray(sorted.lastIndexOf(0) + 1)) {
    if (value >>> 8 !== groups[group]) groups[++group] = value >>> 8
    if (value !== words[word]) words[++word] = value
    groupOf[word] = group
    counts[word]++
  }
  return {
    words: words.subarray(0, word + 1),
    counts: counts.subarray(0, word + 1),
    groupOf,
    groups: groups.subarray(0, group + 1),
  }
}

/** A choice of tables, as far as the next round needs to know it. */
interface Draft {
  isShort: Uint8Array
  /** For each group, how many of its words are not shorts. */
  rest: Float64Array
  /** For each group, what having its long costs. */
  longCosts: Float64Array
}

const rounds: Record<Effort, number> = { fast: 1, normal: 4, max: 12 }

/**
 * The best shorts depend on the longs, and the best longs on the shorts. Each round chooses one table and then the
 * other, with the costs that the round before left.
 */
export function chooseTables(words: Uint32Array, effort: Effort): Tables {
  const census = censusOf(words)
  // To begin with, any word that comes three times is taken for a short, and any long is put at three bytes.
  const isShort = Uint8Array.from(census.counts, (count) => Number(count > 2))
  let draft: Draft = {
    isShort,
    rest: restOf(census, isShort),
    longCosts: new Float64Array(census.groups.length).fill(3),
  }
  let best = { bytes: Number.POSITIVE_INFINITY, tables: { shorts: words, longs: words } }
  for (let round = 0; round < rounds[effort]; round++) {
    const next = improve(census, draft)
    if (next.bytes === best.bytes) break
    if (next.bytes < best.bytes) best = next
    draft = next
  }
  return best.tables
}

/** About the size of the stream, as if the tables had no end and every step cost the same. */
export function estimate(words: Uint32Array): number {
  const census = censusOf(words)
  const isShort = Uint8Array.from(census.counts, (count) => Number(count > 2))
  const shorts = census.counts.reduce((sum, count, i) => sum + isShort[i] * (count + 3), 0)
  const others = restOf(census, isShort).reduce((sum, count) => sum + Math.min(4 * count, 2 * count + 2), 0)
  return words.length / 2 + shorts + others
}

function restOf({ counts, groupOf, groups }: Census, isShort: Uint8Array): Float64Array {
  const rest = new Float64Array(groups.length)
  for (let i = 0; i < counts.length; i++) if (!isShort[i]) rest[groupOf[i]] += counts[i]
  return rest
}

/** A short takes one byte each time, where the word would have taken four, or two and a share of its group's long. */
function shortGains({ counts, groupOf }: Census, { isShort, rest, longCosts }: Draft): Float64Array {
  return new Float64Array(counts).map((count, i) => {
    const costOf = (words: number) => Math.min(4 * words, 2 * words + longCosts[groupOf[i]])
    const others = rest[groupOf[i]] - (isShort[i] ? 0 : count)
    return costOf(others + count) - costOf(others) - count
  })
}

function improve(census: Census, draft: Draft) {
  const { words, counts, groups } = census
  const shorts = chooseEntries({ values: words, gains: shortGains(census, draft), width: 4 }).chosen
  const isShort = new Uint8Array(words.length)
  for (const i of shorts) isShort[i] = 1
  const rest = restOf(census, isShort)
  const { chosen: longs, rent } = chooseEntries({ values: groups, gains: rest.map((count) => 2 * count), width: 3 })
  const longCosts = marginalCosts(groups, longs, 3).map((cost) => Math.max(0, cost + rent))

  const tables: Tables = {
    shorts: Uint32Array.from(shorts, (i) => words[i]),
    longs: Uint32Array.from(longs, (i) => groups[i]),
  }
  const saved = shorts.reduce((sum, i) => sum + 3 * counts[i], 0) + longs.reduce((sum, i) => sum + 2 * rest[i], 0)
  const bytes = writeSteps(tables.shorts, 4).length + writeSteps(tables.longs, 3).length - saved
  return { isShort, rest, longCosts, tables, bytes }
}
