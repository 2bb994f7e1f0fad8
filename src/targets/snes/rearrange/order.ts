// Tile orders that follow from the map alone.
import { shapeOf } from '../../grid.ts'
import type { Model } from '../model.ts'
import { embed, Neighbours } from './embed.ts'
import type { Search } from './search.ts'
import { upTo } from './slots.ts'

/** `order` lists the present tile numbers as they are to be stored. */
export function reordered(model: Model, order: number[]): Model {
  const numbers = new Int32Array(order.length)
  order.forEach((tile, number) => {
    numbers[tile] = number
  })
  const cells = model.cells.map(({ tile, palette, flip }) => ({ tile: numbers[tile], palette, flip }))
  return { ...model, tiles: order.map((tile) => model.tiles[tile]), cells }
}

/**
 * Column by column, within bands of `height` rows. A tile's first row then follows the row that is truly above it,
 * while the map still counts in a steady way.
 */
export function inBands(model: Model, height: number): Model {
  const { columns, rows } = shapeOf(model.format)
  const order = new Set<number>()
  for (let top = 0; top < rows; top += height) {
    for (let x = 0; x < columns; x++) {
      for (let y = top; y < Math.min(rows, top + height); y++) order.add(model.cells[y * columns + x].tile)
    }
  }
  return reordered(model, [...order])
}

/**
 * How far apart map entries are when they count as neighbours; a repeated distance counts twice. Maps are often
 * built of 2x2 blocks, in which the entry two back says more than the last one.
 */
const DISTANCES = [[1, 2, 2, 8], [1, 2, 2], [1], [1, 2, 2, 2]]
const HEAT = 0.25

/** Orders in which tiles that are often side by side differ in few bits. None unless the map reuses tiles a lot. */
export function byNeighbours(model: Model, { plan, random }: Search): Model[] {
  const { tiles, cells } = model
  const changes = cells.filter((cell, i) => cell.tile !== cells[i - 1]?.tile).length
  if (changes < 2 * tiles.length) return []
  const weights = upTo(32 - Math.clz32(tiles.length)).map((bit) => (bit & 1 ? 2 : 3))
  return upTo(plan.orders).map((attempt) => {
    const neighbours = new Neighbours(tiles.length)
    for (const distance of DISTANCES[attempt % DISTANCES.length]) {
      for (let i = distance; i < cells.length; i++) neighbours.add(cells[i].tile, cells[i - distance].tile)
    }
    const all = upTo(tiles.length)
    const numbers = embed(neighbours, all, { steps: plan.orderSteps * tiles.length, heat: HEAT, weights, random })
    return reordered(
      model,
      all.sort((a, b) => numbers[a] - numbers[b]),
    )
  })
}
