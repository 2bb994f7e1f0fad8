// Tile orders that follow from the map alone.
import { measureGrid } from '../../grid.ts'
import type { SnesModel } from '../model.ts'
import { AdjacencyCounts, annealNumbering } from './anneal.ts'
import type { SearchContext } from './budget.ts'
import { listPlaneTransforms, upTo } from './slots.ts'

/** `order` lists the present tile numbers as they are to be stored. */
export function reorderTiles(model: SnesModel, order: number[]): SnesModel {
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
export function orderInBands(model: SnesModel, height: number): SnesModel {
  const { columns, rows } = measureGrid(model.format)
  const order = new Set<number>()
  for (let top = 0; top < rows; top += height) {
    for (let x = 0; x < columns; x++) {
      for (let y = top; y < Math.min(rows, top + height); y++) order.add(model.cells[y * columns + x].tile)
    }
  }
  return reorderTiles(model, [...order])
}

/**
 * How far apart map entries are when they count as neighbours; a repeated distance counts twice. Maps are often
 * built of 2x2 blocks, in which the entry two back says more than the last one.
 */
const DISTANCES = [[1, 2, 2, 8], [1, 2, 2], [1], [1, 2, 2, 2]]
/** This and the distances were set by trial on the SNES pictures of docs/benchmarks.md. */
const START_TEMPERATURE = 0.25
/**
 * The work grows with what the map stands to gain, up to this many changes of tile for each tile. Half or twice this
 * moves the S-DD1 total of the SNES pictures of docs/benchmarks.md by under 0.1%.
 */
const MOST_CHANGES = 64
/** A small map is quickly searched, so it is treated as having this many. */
const LEAST_CHANGES = 2048

const countNumberBits = ({ tiles }: SnesModel) => 32 - Math.clz32(tiles.length)

/**
 * Orders, from annealing, in which tiles that are often side by side differ in few bits. There are none unless the map
 * reuses tiles a lot.
 */
export function annealTileOrders(model: SnesModel, { budget, random }: SearchContext): SnesModel[] {
  const { tiles, cells } = model
  const changes = cells.filter((cell, i) => cell.tile !== cells[i - 1]?.tile).length
  if (changes < 2 * tiles.length) return []
  const weights = upTo(countNumberBits(model)).map((bit) => (bit & 1 ? 2 : 3))
  const steps = budget.orderSteps * Math.min(Math.max(changes, LEAST_CHANGES), MOST_CHANGES * tiles.length)
  return upTo(budget.orders).map((attempt) => {
    const adjacency = new AdjacencyCounts(tiles.length)
    for (const distance of DISTANCES[attempt % DISTANCES.length]) {
      for (let i = distance; i < cells.length; i++) adjacency.add(cells[i].tile, cells[i - distance].tile)
    }
    const all = upTo(tiles.length)
    const numbers = annealNumbering(adjacency, all, { steps, startTemperature: START_TEMPERATURE, weights, random })
    return reorderTiles(
      model,
      all.sort((a, b) => numbers[a] - numbers[b]),
    )
  })
}

/**
 * Annealing sees only how many bits differ. The codec also minds which bits they are, so this tries each plane
 * transform on the tile numbers and keeps those that lower the map's price.
 */
export function hillClimbOrder(model: SnesModel, { costModel, budget }: SearchContext): SnesModel {
  if (budget.hillClimbBytes === 0) return model
  const map = costModel.fixMapVariant(model)
  let best = model
  let least = map.bits
  for (const move of listPlaneTransforms(countNumberBits(model))) {
    const order = upTo(model.tiles.length).sort((a, b) => move(a) - move(b))
    const candidate = reorderTiles(best, order)
    const bits = map.price(candidate)
    if (bits < least) {
      best = candidate
      least = bits
    }
  }
  return best
}
