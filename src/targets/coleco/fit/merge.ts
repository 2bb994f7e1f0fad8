// Draws pictures with fewer tiles, or with given ones. Similar cells are clustered. Art then keeps the most typical
// tile of each cluster, so that no new shape appears. A photograph goes on as in Lloyd's algorithm: each tile is
// repainted to suit all of its cells, and each cell takes the tile that suits it best.
import { CLEAR } from '../../../loaders/content.ts'
import { clusterVectors, findTypicalMember, type Vector } from '../../lossy/cluster.ts'
import { SEE_THROUGH } from '../palettes.ts'
import { type ColecoTile, tileKey } from '../tiles.ts'
import { createRowVector } from './canvas.ts'
import { OrderedDither } from './ordered.ts'
import type { RowPainter } from './painter.ts'
import type { RateModel } from './rate.ts'

/** A cell of one of the pictures that share the tiles. */
export interface PaintedCell {
  painter: RowPainter
  rate?: RateModel
  /** The number of its top row. */
  top: number
  bank: number
  tile: ColecoTile
}

/** Each channel of a see-through pixel, which sets it far from every colour. */
const CLEAR_LEVEL = -256
/** The error of a see-through pixel where a colour is wanted, or the other way round. */
const CLEAR_ERROR = 3 * 256 * 256

const rowOnLine = ({ painter, top }: PaintedCell, line: number) => top + (line * painter.canvas.width) / 8
const numberAt = (row: number, pixel: number) => (row & (0x8000 >> pixel) ? (row >> 4) & 15 : row & 15)

function paintCellRow(cell: PaintedCell, line: number, encoded: number): void {
  cell.painter.paintRow(rowOnLine(cell, line), encoded)
  cell.rate?.assume(rowOnLine(cell, line), encoded)
}

function paintCell(cell: PaintedCell, tile: ColecoTile): void {
  cell.tile = tile
  for (let line = 0; line < 8; line++) paintCellRow(cell, line, tile[line])
}

/** A cell's target as numbers to compare. `coarse` averages blocks of 2x2 pixels, as dithering does. */
function describeCell(cell: PaintedCell, coarse: boolean): Float32Array {
  const values = new Float32Array(coarse ? 48 : 192)
  for (let y = 0; y < 8; y++) {
    for (let x = 0; x < 8; x++) {
      const rgb = cell.painter.canvas.target[8 * rowOnLine(cell, y) + x]
      const at = 3 * (coarse ? 4 * (y >> 1) + (x >> 1) : 8 * y + x)
      for (let channel = 0; channel < 3; channel++) {
        values[at + channel] += rgb === CLEAR ? CLEAR_LEVEL : (rgb >> (8 * channel)) & 255
      }
    }
  }
  return values
}

function groupCells<Key>(cells: PaintedCell[], getKey: (cell: PaintedCell) => Key): PaintedCell[][] {
  const groups = new Map<Key, PaintedCell[]>()
  for (const cell of cells) {
    const key = getKey(cell)
    if (!groups.get(key)?.push(cell)) groups.set(key, [cell])
  }
  return [...groups.values()]
}

/** Leaves the cells with at most `total` tiles, and `perBank` in any bank. Cells of a cluster share one tile object. */
export function mergeCells(cells: PaintedCell[], total: number, perBank: number, coarse: boolean): void {
  const alike = groupCells(cells, ({ bank, tile }) => bank + tileKey(tile))
  const vectors = alike.map(
    ([cell, ...rest]): Vector => ({ values: describeCell(cell, coarse), weight: 1 + rest.length, group: cell.bank }),
  )
  for (const cluster of clusterVectors(vectors, total, perBank)) {
    const tile = alike[findTypicalMember(cluster, vectors)][0].tile.slice()
    for (const cell of cluster.members.flatMap((member) => alike[member])) paintCell(cell, tile)
  }
}

/** Repaints each tile to suit all the cells that show it. Its see-through pixels stay. */
export function repaintTiles(cells: PaintedCell[], ordered: boolean): void {
  const dither = ordered ? new OrderedDither(cells[0].painter.canvas) : undefined
  const vectors = [createRowVector(), createRowVector()]
  for (const group of groupCells(cells, ({ tile }) => tile)) {
    const [{ tile, painter, rate }] = group
    const priceLine = (line: number) => (rate as RateModel).priceRow(rowOnLine(group[0], line), 1 / group.length)
    for (let line = 0; line < 8; line++) {
      let clear = 0
      for (let i = 0; i < 8; i++) if (numberAt(tile[line], i) === SEE_THROUGH) clear |= 128 >> i
      if (dither && clear === 0) {
        const even = line & ~1
        for (const [offset, target] of vectors.entries()) {
          target.fill(0)
          for (const cell of group) {
            cell.painter.canvas.addTarget(8 * rowOnLine(cell, even + offset), target, 1 / group.length)
          }
        }
        tile[line] = dither.solveRows(vectors, even, rate && ((offset) => priceLine(even + offset)))[line & 1]
      } else {
        const pull = vectors[0].fill(0)
        for (const cell of group) cell.painter.canvas.addPull(8 * rowOnLine(cell, line), pull)
        painter.solver.setPull(pull.map((sum) => sum / group.length))
        painter.solver.solve(255 ^ clear, clear !== 0, tile[line] & 255, rate && priceLine(line))
        tile[line] = painter.solver.encodeRow(clear)
      }
      for (const cell of group) paintCellRow(cell, line, tile[line])
    }
  }
}

/** The tiles that the cells of each bank show. */
export function listShownTiles(cells: PaintedCell[]): ColecoTile[][] {
  const banks: ColecoTile[][] = []
  for (const group of groupCells(cells, ({ bank }) => bank)) {
    banks[group[0].bank] = [...new Set(group.map(({ tile }) => tile))]
  }
  return banks
}

/** A tile ready to be tried in any cell: its colour numbers, and the part of its error that is the same everywhere. */
function prepareTile(tile: ColecoTile, { canvas }: RowPainter) {
  const numbers = Uint8Array.from({ length: 64 }, (_, at) => numberAt(tile[at >> 3], at & 7))
  let energy = 0
  for (let first = 0; first < 64; first++) {
    for (let second = first; second < (canvas.blurs ? 64 : first + 1); second++) {
      const coupling = canvas.couple(Math.abs((first & 7) - (second & 7)), (second >> 3) - (first >> 3))
      energy += (first === second ? 1 : 2) * coupling * canvas.dot(numbers[first], canvas.colours, numbers[second])
    }
  }
  return { tile, numbers, energy }
}

/** Gives each cell the tile of its bank that leaves the least error. */
export function chooseTiles(cells: PaintedCell[], banks: ColecoTile[][]): void {
  if (cells.length === 0) return
  const candidates = banks.map((tiles) => tiles.map((tile) => prepareTile(tile, cells[0].painter)))
  const costs = new Float64Array(64 * 16)
  const pull = createRowVector()
  for (const cell of cells) {
    const { canvas } = cell.painter
    for (let line = 0; line < 8; line++) {
      const start = 8 * rowOnLine(cell, line)
      canvas.addPull(start, pull.fill(0), -line, 7 - line)
      for (let at = 0; at < 8 * 16; at++) {
        const isWrongKind = ((at & 15) === SEE_THROUGH) !== (canvas.target[start + (at >> 4)] === CLEAR)
        costs[8 * 16 * line + at] = 2 * canvas.dot(at & 15, pull, at >> 4) + (isWrongKind ? CLEAR_ERROR : 0)
      }
    }
    let best = cell.tile
    let least = Number.POSITIVE_INFINITY
    for (const { tile, numbers, energy } of candidates[cell.bank] ?? []) {
      let error = energy
      for (let at = 0; at < 64; at++) error += costs[16 * at + numbers[at]]
      if (error >= least) continue
      least = error
      best = tile
    }
    paintCell(cell, best)
  }
}
