// A beam search through both tables at once, since what is cheap for a row's pattern may be dear for its colours.
import { mix, type Path, type Pathfinder, SCALE } from '../../../codecs/paths.ts'
import type { Pricer } from '../../../codecs/pricer.ts'
import { Shortlist } from '../../../codecs/shortlist.ts'
import { rowsIn, type Tables } from '../tiles.ts'
import { choicesFor, echoesIn, shows } from './choices.ts'

/** How much further behind the best than the last row's worst survivor a pair may be and still be looked at. */
const SLACK = 6 * SCALE

/** One table's half of each pair in the beam. */
class Side {
  paths: Path[]
  private readonly finder: Pathfinder
  private readonly known = new Map<Path, Path[]>()

  constructor(finder: Pathfinder) {
    this.finder = finder
    this.paths = [finder.start]
  }

  moveTo(at: number) {
    this.finder.moveTo(at, this.paths[0])
    this.known.clear()
  }

  /** The best first. Pairs often have a half in common, which is then extended only once. */
  branches(path: Path, limit: number): Path[] {
    let branches = this.known.get(path)
    if (!branches) {
      branches = sortByScore(this.finder.branches(path, limit))
      this.known.set(path, branches)
    }
    return branches
  }

  bestBytes(length: number): Uint8Array {
    const bytes = new Uint8Array(length)
    for (let at = length - 1, path = this.paths[0]; at >= 0; at--, path = path.previous as Path) bytes[at] = path.byte
    return bytes
  }
}

/** An insertion sort, which on a handful of paths is several times as quick as the built-in one. */
function sortByScore(paths: Path[]): Path[] {
  for (let sorted = 1; sorted < paths.length; sorted++) {
    const path = paths[sorted]
    let at = sorted
    for (; at > 0 && paths[at - 1].score > path.score; at--) paths[at] = paths[at - 1]
    paths[at] = path
  }
  return paths
}

/** Offers every way to go on with `row`. An entry is a place in `offered`, which has its pattern and then its colours. */
function offerAll(row: number, patterns: Side, colors: Side, shortlist: Shortlist, offered: Path[]): void {
  let count = 0
  for (let parent = 0; parent < patterns.paths.length; parent++) {
    const [patternPath, colorPath] = [patterns.paths[parent], colors.paths[parent]]
    const colorBranches = colors.branches(colorPath, shortlist.limit - patternPath.score)
    for (const pattern of patterns.branches(patternPath, shortlist.limit - colorBranches[0].score)) {
      for (const color of colorBranches) {
        const score = pattern.score + color.score
        if (score > shortlist.limit) break
        if (!shows(row, pattern.byte, color.byte)) continue
        shortlist.offer(count, mix(mix(0, pattern.key), color.key), score)
        offered[count++] = pattern
        offered[count++] = color
      }
    }
  }
}

/** Tables that show the same as `usual`, keeping the `width` most promising pairs of paths from each row to the next. */
export function searchRows(usual: Tables, finderFor: Required<Pricer>['pathfinder'], width: number): Tables {
  const rows = rowsIn(usual)
  const choices = choicesFor(rows, usual)
  const echoes = echoesIn(rows)
  const finders = [choices.patterns, choices.colors].map((table) => finderFor(table, echoes, width))
  const [patterns, colors] = finders.map((finder) => new Side(finder))
  const widest = SCALE * finders[0].margin
  const shortlist = new Shortlist(64 * width, width, widest)
  const offered: Path[] = []
  const scoreOf = (entry: number) => offered[entry].score + offered[entry + 1].score
  for (const [at, row] of rows.entries()) {
    patterns.moveTo(at)
    colors.moveTo(at)
    offerAll(row, patterns, colors, shortlist, offered)
    const kept = shortlist.close()
    patterns.paths = []
    colors.paths = []
    for (const entry of kept) {
      patterns.paths.push(offered[entry])
      colors.paths.push(offered[entry + 1])
    }
    const spread = kept.length < width ? widest : scoreOf(kept[width - 1]) - scoreOf(kept[0])
    shortlist.margin = Math.min(widest, spread + SLACK)
  }
  return { patterns: patterns.bestBytes(rows.length), colors: colors.bestBytes(rows.length) }
}
