// The colours of each cell, with near ones counted together, so that a search need not look at every pixel.
import { findCorner, type Painting, SETTLED } from './painting.ts'

export interface CellHistograms {
  /** The mean red, green and blue of each group of colours. */
  points: Float64Array
  /** Cell n has the entries from `starts[n]` up to `starts[n + 1]`. An entry is a point and its number of pixels. */
  starts: Int32Array
  entryPoints: Int32Array
  entryCounts: Int32Array
}

/** `findGroup` gives equal numbers to the colours that count as one. Gives nothing if there are over `mostPoints`. */
export function buildHistograms(painting: Painting, findGroup: (rgb: number) => number, mostPoints: number) {
  const { aims, width, cellWidth, cellHeight, cellPalettes } = painting
  const pointsByGroup = new Map<number, number>()
  const sums = new Float64Array(4 * Math.min(mostPoints, aims.length))
  const lastEntries = new Int32Array(sums.length / 4).fill(-1)
  const starts = new Int32Array(cellPalettes.length + 1)
  const entryPoints: number[] = []
  const entryCounts: number[] = []
  for (let cell = 0; cell < cellPalettes.length; cell++) {
    const corner = findCorner(painting, cell)
    for (let row = corner; row < corner + cellHeight * width; row += width) {
      for (let at = row; at < row + cellWidth; at++) {
        const rgb = aims[at]
        if (rgb === SETTLED) continue
        const group = findGroup(rgb)
        let point = pointsByGroup.get(group)
        if (point === undefined) {
          point = pointsByGroup.size
          if (point === mostPoints) return undefined
          pointsByGroup.set(group, point)
        }
        sums[4 * point] += rgb >> 16
        sums[4 * point + 1] += (rgb >> 8) & 255
        sums[4 * point + 2] += rgb & 255
        sums[4 * point + 3]++
        if (lastEntries[point] < starts[cell]) {
          lastEntries[point] = entryPoints.push(point) - 1
          entryCounts.push(0)
        }
        entryCounts[lastEntries[point]]++
      }
    }
    starts[cell + 1] = entryPoints.length
  }
  const points = new Float64Array(3 * pointsByGroup.size)
  for (let i = 0; i < points.length; i++) {
    const point = Math.floor(i / 3)
    points[i] = sums[4 * point + (i % 3)] / sums[4 * point + 3]
  }
  const histogram: CellHistograms = {
    points,
    starts,
    entryPoints: Int32Array.from(entryPoints),
    entryCounts: Int32Array.from(entryCounts),
  }
  return histogram
}

/**
 * A cell whose colours have this variance, summed over the channels, gets half of `FLAT_WEIGHT`. With `dither`, half or
 * twice either moves the pictures of the benchmark `fit-indexed` by under 0.1 dB.
 */
const FLAT_VARIANCE = 300
const FLAT_WEIGHT = 4

/** Counts the pixels of flat cells several times. A wrong colour there shows as a patch, where detail would hide it. */
export function stressFlatCells({ points, starts, entryPoints, entryCounts }: CellHistograms): void {
  for (let cell = 0; cell + 1 < starts.length; cell++) {
    const counts = entryCounts.subarray(starts[cell], starts[cell + 1])
    const total = counts.reduce((sum, count) => sum + count, 0)
    let variance = 0
    for (let channel = 0; channel < 3; channel++) {
      let sum = 0
      let squares = 0
      for (let i = 0; i < counts.length; i++) {
        const value = points[3 * entryPoints[starts[cell] + i] + channel]
        sum += counts[i] * value
        squares += counts[i] * value * value
      }
      variance += (squares - (sum * sum) / total) / total
    }
    const weight = 1 + Math.round((FLAT_WEIGHT * FLAT_VARIANCE) / (FLAT_VARIANCE + variance))
    for (let i = 0; i < counts.length; i++) counts[i] *= weight
  }
}
