import { Distinct } from './distinct.ts'
import { type Cell, FLIP_X, FLIP_Y, NO_TILE } from './model.ts'

/** A patch in its sub-palette's slot numbers. */
export interface Painted {
  tile: Uint8Array
  palette: number
}

export interface Merging {
  /** Store equal tiles once. */
  merge: boolean
  /** Count mirror images as equal. */
  flips: boolean
  /** Store no tile for a cell that shows nothing. */
  dropEmpty: boolean
}

/** What to XOR a pixel's place in a tile with to flip it. Sides are powers of two, so mirroring inverts bits. */
export function flipMask(tileSize: number, flip: number): number {
  return (flip & FLIP_X ? tileSize - 1 : 0) | (flip & FLIP_Y ? (tileSize - 1) * tileSize : 0)
}

export function flipped(tile: Uint8Array, tileSize: number, flip: number): Uint8Array {
  const mask = flipMask(tileSize, flip)
  const result = new Uint8Array(tile.length)
  for (let i = 0; i < tile.length; i++) result[i] = tile[i ^ mask]
  return result
}

export const isEmpty = (tile: Uint8Array): boolean => tile.every((slot) => slot === 0)

/** The tiles to store, in order of first use, and the cells that show them. `order` has each cell's patch. */
export function collectTiles(patches: Painted[], order: number[], tileSize: number, merging: Merging) {
  const distinct = new Distinct<Uint8Array>()
  const tiles = merging.merge ? distinct.items : []

  function cellFor({ tile, palette }: Painted): Cell {
    if (merging.dropEmpty && isEmpty(tile)) return { tile: NO_TILE, palette: 0, flip: 0 }
    if (!merging.merge) return { tile: tiles.push(tile) - 1, palette, flip: 0 }
    for (let flip = 0; flip <= (merging.flips ? FLIP_X | FLIP_Y : 0); flip++) {
      const found = distinct.find(flipped(tile, tileSize, flip))
      if (found >= 0) return { tile: found, palette, flip }
    }
    return { tile: distinct.add(tile), palette, flip: 0 }
  }

  if (!merging.merge) return { tiles, cells: order.map((patch) => cellFor(patches[patch])) }
  const merged = patches.map(cellFor)
  return { tiles, cells: order.map((patch) => merged[patch]) }
}
