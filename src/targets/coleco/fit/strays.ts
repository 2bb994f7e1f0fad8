// Keeps what is right already. Rows that the console can show stay as they are, and where pixel art has a few stray
// pixels, as few as possible change, even if changing more would give less error.
import { SEE_THROUGH } from '../palettes.ts'
import { CLASH, readRow } from '../tiles.ts'
import type { RowPainter } from './painter.ts'
import { FOREIGN, type Reference } from './reference.ts'

/**
 * A tile in which more pixels than this must change is not mended, but fitted like a photograph. No benchmark records
 * other values.
 */
const MOST_STRAYS = 8
/** Keeping a pixel is worth more than any error in a row. */
const KEPT_PIXEL_BONUS = 2 ** 28

/** Counts the pixels of each colour in a row, leaving out those that a sprite shows. */
function countRow(numbers: Uint8Array, row: number, counts: Uint8Array, spriteColours?: Uint16Array): void {
  for (let at = 8 * row; at < 8 * row + 8; at++) {
    if (!spriteColours || !((spriteColours[at] >> numbers[at]) & 1)) counts[numbers[at]]++
  }
}

/** How many of a row's pixels must change, given the counts of its colours. */
function countStrays(counts: Uint8Array): number {
  let total = 0
  let most = 0
  let second = 0
  for (let number = 1; number < FOREIGN; number++) {
    total += counts[number]
    second = Math.max(second, Math.min(most, counts[number]))
    most = Math.max(most, counts[number])
  }
  return counts[FOREIGN] + total - most - (counts[SEE_THROUGH] > 0 ? 0 : second)
}

/** Paints and locks the rows that are right, and those that can be mended. `reference` is of whole tiles. */
export function keepRightRows(painter: RowPainter, { picture, numbers, palette, isArt }: Reference): void {
  const { canvas, solver, spriteColours } = painter
  const numbered = { source: picture, numbers, palette, warnings: [] }
  const columns = picture.width / 8
  const counts = new Uint8Array(FOREIGN + 1)
  const strays = new Uint8Array(8)
  for (let cell = 0; cell < numbers.length / 64; cell++) {
    const first = painter.findStoredRow(8 * cell)
    for (let line = 0; line < 8; line++) {
      countRow(numbers, first + line * columns, counts.fill(0), spriteColours)
      strays[line] = countStrays(counts)
    }
    const canMend = isArt && strays.reduce((sum, count) => sum + count) <= MOST_STRAYS
    counts.fill(0)
    for (let line = 0; line < 8; line++) countRow(numbers, first + line * columns, counts)

    for (let line = 0; line < 8; line++) {
      const row = first + line * columns
      painter.locked[row] = Number(strays[line] === 0 || canMend)
      const encoded = strays[line] === 0 ? readRow(numbered, 8 * (row % columns), Math.floor(row / columns)) : CLASH
      if (encoded !== CLASH) {
        painter.paintRow(row, encoded)
        continue
      }
      for (let at = 8 * row; at < 8 * row + 8 && spriteColours; at++) {
        if (numbers[at] !== FOREIGN) canvas.paintPixel(at, numbers[at])
      }
      if (!painter.locked[row]) continue
      painter.loadRow(row)
      for (let i = 0; i < 8; i++) {
        const number = numbers[8 * row + i]
        // Of two colours with as many pixels in the row, the stray is the one that is rarer in the tile.
        if (number !== FOREIGN) solver.costs[8 * number + i] -= KEPT_PIXEL_BONUS * (1 + counts[number] / 512)
      }
      painter.solveRow(row)
    }
  }
}
