import { forEachCell, measureGrid, plainGrid } from '../grid.ts'
import type { Numbered } from './colours.ts'
import { SEE_THROUGH } from './palettes.ts'

/** The VDP's two tables, with a byte in each for every row of 8 pixels. Ink, for set bits, is the high nibble. */
export interface TileTables {
  patterns: Uint8Array
  colors: Uint8Array
}

/**
 * Eight rows, each its pattern times 256 plus its colour byte, in a form that is the same whenever the pixels are: ink
 * has the higher number, and a row of one colour has no bits set and that colour in both nibbles.
 */
export type ColecoTile = Uint16Array

export const SCREEN_ROWS = 6144

export const isPlain = (row: number) => ((row >> 4) & 15) === (row & 15)

export function canonicalRow(pattern: number, color: number): number {
  const ink = color >> 4
  const paper = color & 15
  if (ink === paper || pattern === 0) return paper * 17
  if (pattern === 255) return ink * 17
  return ink > paper ? (pattern << 8) | color : ((pattern ^ 255) << 8) | (paper << 4) | ink
}

export const rowsIn = ({ patterns, colors }: TileTables) =>
  Uint16Array.from(patterns, (pattern, i) => canonicalRow(pattern, colors[i]))

export function tilesIn(tables: TileTables): ColecoTile[] {
  const rows = rowsIn(tables)
  return Array.from({ length: rows.length / 8 }, (_, tile) => rows.subarray(8 * tile, 8 * tile + 8))
}

export interface Size {
  width: number
  height: number
}

/** What `readRow` gives for more than two colours. */
export const CLASH = -1

/** The row of 8 pixels from `x`, `y` in a tile's form. Those beyond the picture's edge are see-through. */
export function readRow({ source: { width, height }, numbers }: Numbered, x: number, y: number): number {
  const count = y < height ? Math.min(8, width - x) : 0
  if (count <= 0) return SEE_THROUGH
  const start = y * width + x
  const first = numbers[start]
  let second = first
  let pattern = 0
  for (let i = 1; i < count; i++) {
    const number = numbers[start + i]
    if (number === first) continue
    if (number !== second && pattern !== 0) return CLASH
    second = number
    pattern |= 128 >> i
  }
  const padding = 255 >> count
  if (pattern === 0) return canonicalRow(255 ^ padding, (first << 4) | SEE_THROUGH)
  // Padding takes the paper's colour where see-through would be a third.
  return canonicalRow(second < first ? pattern | padding : pattern, (second << 4) | first)
}

/** Cuts the top left `width` by `height` pixels into tiles, in reading order. */
export function cutTiles(picture: Numbered, size: Size): ColecoTile[] {
  const grid = plainGrid(size, 8)
  const { columns, rows } = measureGrid(grid)
  const tiles: ColecoTile[] = []
  let allRows: Uint16Array | undefined
  forEachCell(grid, (x, y) => {
    allRows ??= new Uint16Array(8 * columns * rows)
    const tile = allRows.subarray(8 * tiles.length, 8 * tiles.length + 8)
    for (let line = 0; line < 8; line++) {
      const row = readRow(picture, x, y + line)
      if (row === CLASH) throw new Error(`the row at x=${x}, y=${y + line} clashes; this is a bug in retropack`)
      tile[line] = row
    }
    tiles.push(tile)
  })
  return tiles
}

/** The same text for equal tiles, as a key for a map. */
export const tileKey = (tile: ColecoTile) =>
  String.fromCharCode(tile[0], tile[1], tile[2], tile[3], tile[4], tile[5], tile[6], tile[7])

/**
 * The bytes that someone would write by hand. A row of one colour borrows a colour byte that has it from its tile, or
 * else from the row before, so a font has one colour byte throughout and its letters in the set bits.
 */
export function plainTables(tiles: ColecoTile[]): TileTables {
  const patterns = new Uint8Array(8 * tiles.length)
  const colors = new Uint8Array(8 * tiles.length)
  let previous = (tiles.find((tile) => !tile.every(isPlain))?.find((row) => !isPlain(row)) ?? 0) & 255
  for (const [number, tile] of tiles.entries()) {
    for (const [y, row] of tile.entries()) {
      const colour = row & 15
      const has = (other: number) => (other & 15) === colour || ((other >> 4) & 15) === colour
      const lender = () => tile.find((other) => !isPlain(other) && has(other))
      if (!isPlain(row)) previous = row & 255
      else if (y === 0 || !has(previous)) previous = (lender() ?? (has(previous) ? previous : colour << 4)) & 255
      colors[8 * number + y] = previous
      patterns[8 * number + y] = isPlain(row) && (previous & 15) !== colour ? 255 : row >> 8
    }
  }
  return { patterns, colors }
}
