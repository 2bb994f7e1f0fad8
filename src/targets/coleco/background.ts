import { AssetError, type Box } from '../../errors.ts'
import { counted } from '../../request/wording.ts'
import type { Part } from '../target.ts'
import { type ColecoTile, type TileTables, tileKey } from './tiles.ts'

/** A name is one byte, and each third of the screen has its own tiles. */
export const BANK_TILES = 256
export const BANK_ROWS = 8

/** Tiles, and for a background the cells that show them. */
export interface Background {
  banks: ColecoTile[][]
  /** For each bank, its cells' tiles in reading order. */
  names?: number[][]
  /** Cells across the map. */
  columns?: number
  /** The name of each bank's first tile. */
  tileOffset: number
}

/** A picture cut into tiles, in reading order. */
export interface TileMap {
  cells: ColecoTile[]
  columns: number
}

export interface BankRules {
  /** Whether every 8 rows of cells have a bank of their own. */
  banked: boolean
  merge: boolean
  tileOffset: number
}

export const bankOfCell = (cell: number, columns: number, banked: boolean) =>
  banked ? Math.floor(cell / (BANK_ROWS * columns)) : 0

export const cellBox = (cell: number, columns: number): Box => ({
  x: 8 * (cell % columns),
  y: 8 * Math.floor(cell / columns),
  width: 8,
  height: 8,
})

/** Counting stops at this many tiles, so that a huge picture is refused quickly. */
const MOST_COUNTED = 16 * BANK_TILES

/** Names each cell of a map, and adds to a copy of `existing` the tiles that are not there yet. Banks may overflow. */
export function nameCells({ cells, columns }: TileMap, rules: BankRules, existing: ColecoTile[][] = []) {
  const banks = existing.map((tiles) => [...tiles])
  const names: number[][] = []
  const perBank = rules.banked ? BANK_ROWS * columns : cells.length
  for (let bank = 0; bank * perBank < cells.length; bank++) {
    banks[bank] ??= []
    names[bank] = []
    const tiles = banks[bank]
    // Of equal tiles, the first is the one that is named.
    const known = new Map(tiles.map((tile, name) => [tileKey(tile), name] as const).reverse())
    for (const tile of cells.slice(bank * perBank, (bank + 1) * perBank)) {
      const key = tileKey(tile)
      if (!rules.merge || !known.has(key)) known.set(key, tiles.push(tile) - 1)
      names[bank].push(known.get(key) as number)
      if (tiles.length > MOST_COUNTED) return { banks, names, columns, tileOffset: rules.tileOffset }
    }
  }
  return { banks, names, columns, tileOffset: rules.tileOffset }
}

export function buildBackground(map: TileMap, rules: BankRules, existing?: ColecoTile[][]): Required<Background> {
  const background = nameCells(map, rules, existing)
  checkRoom(background, map, rules, existing !== undefined)
  return background
}

function checkRoom({ banks, names }: Required<Background>, map: TileMap, rules: BankRules, isShared: boolean): void {
  const { banked, merge, tileOffset } = rules
  const room = BANK_TILES - tileOffset
  const lines = banks.flatMap((tiles, bank) => {
    if (tiles.length <= room) return []
    const cell = names[bank]?.findIndex((name) => name >= room) ?? -1
    const { x, y } = cellBox(bank * names[0].length + cell, map.columns)
    const whole = isShared ? 'the shared tile set' : 'the picture'
    const subject = banked ? `the third from y=${8 * BANK_ROWS * bank}${isShared ? ` of ${whole}` : ''}` : whole
    const noun = merge ? 'different tile' : 'tile'
    const needs = tiles.length > MOST_COUNTED ? `over ${counted(MOST_COUNTED, noun)}` : counted(tiles.length, noun)
    const limit = `a bank holds ${room}${tileOffset > 0 ? ` after tileOffset=${tileOffset}` : ''}`
    return [`${subject} has ${needs}, but ${limit}${cell < 0 ? '' : `; the first with no room is at x=${x}, y=${y}`}`]
  })
  if (lines.length === 0) return
  const rows = map.cells.length / map.columns
  const couldBank = !banked && rows > BANK_ROWS && rows <= 3 * BANK_ROWS
  const banking = couldBank ? ', or as=bg&banks=3 for 256 in each third of the screen' : ''
  throw new AssetError(
    [...lines, `Use fewer different tiles${banking}${merge ? ', or add fit to merge similar ones' : ''}.`].join('\n'),
    names.flat().flatMap((name, cell) => (name >= room ? [cellBox(cell, map.columns)] : [])),
  )
}

/** The tiles that are stored, counting those that fill out every bank but the last. */
export const countStoredTiles = ({ banks }: Background) =>
  BANK_TILES * (banks.length - 1) + banks[banks.length - 1].length

/**
 * The parts as VRAM has them, given the tables of all banks' tiles one after another. The gap before the next bank
 * repeats the last byte, which every codec packs to almost nothing.
 */
export function encodeBackground(background: Background, tables: TileTables): Part[] {
  const { banks, names } = background
  const spread = (name: keyof TileTables): Part => {
    const bytes = new Uint8Array(8 * countStoredTiles(background))
    let from = 0
    for (const [bank, { length }] of banks.entries()) {
      bytes.set(tables[name].subarray(from, from + 8 * length), 8 * BANK_TILES * bank)
      from += 8 * length
      bytes.fill(tables[name][from - 1], 8 * (BANK_TILES * bank + length), 8 * BANK_TILES * (bank + 1))
    }
    return toTablePart(name, bytes)
  }
  const parts = [spread('patterns'), spread('colors')]
  return names ? [...parts, encodeNames(background)] : parts
}

export const toTablePart = (table: keyof TileTables, bytes: Uint8Array): Part => ({
  name: table,
  bytes,
  shape: { kind: 'tms', table },
})

export function encodeNames({ names = [], columns = 32, tileOffset }: Omit<Background, 'banks'>): Part {
  const bytes = Uint8Array.from(names.flat(), (name) => name + tileOffset)
  return { name: 'names', bytes, shape: { kind: 'cells', width: columns, bytesPerCell: 1 } }
}
