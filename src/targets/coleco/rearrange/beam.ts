// Chooses each row's pattern and colour byte by a beam search through both tables at once, since what is cheap for one
// may be dear for the other. A state is a pair of paths, one through each table's stream, and its score is their sum.
// For each row the codec's `Pathfinder` extends each path by a byte, and the best pairs that show the row are kept.

import { BeamSelector } from '../../../codecs/beam-selector.ts'
import { mixHash, type Pricer, SCORE_SCALE } from '../../../codecs/pricer.ts'
import { rowsIn, type TileTables } from '../tiles.ts'
import { findRepeatDistances, listByteChoices, showsRow } from './choices.ts'
import { TableBeam } from './table-beam.ts'

/**
 * The pruning threshold adapts: it is the spread of the last row's beam plus this. Set
 * by trial, for size against time, on the ColecoVision screens of docs/benchmarks.md.
 */
const MARGIN_SLACK = 12
/**
 * The selector has room for this many different offers for each pair in the beam. Twice the room saves nothing on the
 * ColecoVision screens of docs/benchmarks.md.
 */
const OFFERS_PER_PAIR = 24

/** Offers every way to go on with `row`. An entry has its pattern's step in the high half, and its colours' in the low. */
function offerPairs(row: number, patterns: TableBeam, colors: TableBeam, count: number, selector: BeamSelector): void {
  for (let pair = 0; pair < count; pair++) {
    const patternPath = patterns.pathsByPair[pair]
    const colorPath = colors.pathsByPair[pair]
    colors.listSteps(colorPath, selector.limit - patterns.pathScores[patternPath])
    const firstColor = colors.firstSteps[colorPath]
    const endOfColors = colors.endSteps[colorPath]
    const leastColorScore = colors.scores[firstColor]
    patterns.listSteps(patternPath, selector.limit - leastColorScore)
    for (let pattern = patterns.firstSteps[patternPath]; pattern < patterns.endSteps[patternPath]; pattern++) {
      const patternScore = patterns.scores[pattern]
      if (patternScore + leastColorScore > selector.limit) break
      const patternByte = patterns.bytes[pattern]
      const patternKey = mixHash(0, patterns.keys[pattern])
      for (let color = firstColor; color < endOfColors; color++) {
        const score = patternScore + colors.scores[color]
        if (score > selector.limit) break
        if (!showsRow(row, patternByte, colors.bytes[color])) continue
        selector.offer((pattern << 16) | color, mixHash(patternKey, colors.keys[color]), score)
      }
    }
  }
}

/** Tables that show the same as `usual`, keeping the `width` most promising pairs of paths from each row to the next. */
export function searchRows(
  usual: TileTables,
  createPathfinder: Required<Pricer>['pathfinder'],
  width: number,
): TileTables {
  const rows = rowsIn(usual)
  const choices = listByteChoices(rows, usual)
  const repeatDistances = findRepeatDistances(rows)
  const finders = [choices.patterns, choices.colors].map((table) => createPathfinder(table, repeatDistances, width))
  const [patterns, colors] = finders.map((finder) => new TableBeam(finder, width))
  const widest = SCORE_SCALE * finders[0].margin
  const selector = new BeamSelector(OFFERS_PER_PAIR * width, width, widest)
  let count = 1
  for (let at = 0; at < rows.length; at++) {
    patterns.moveTo(at)
    colors.moveTo(at)
    offerPairs(rows[at], patterns, colors, count, selector)
    const kept = selector.select()
    count = kept.length
    for (let pair = 0; pair < count; pair++) {
      patterns.keepStep(pair, kept[pair] >>> 16)
      colors.keepStep(pair, kept[pair] & 0xffff)
    }
    selector.margin = count < width ? widest : Math.min(widest, selector.spread + MARGIN_SLACK)
  }
  return { patterns: patterns.bestBytes(rows.length), colors: colors.bestBytes(rows.length) }
}
