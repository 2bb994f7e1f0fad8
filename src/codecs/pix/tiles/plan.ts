// What the encoder chooses for each tile. It looks only at the tiles, so a stream is the same whatever maps use it.
import { scaledLog2 } from '../../log2.ts'
import { FIRST_TILE, mirrorMask, TILE_PIXELS, type TilePlan, WINDOW } from './model.ts'

/** Costs are counted in sixteenths of a bit. */
export const BIT = 16

// These were set by the pix benchmark.
/** Naming another distance to the tile above, against an estimate of the top row that is about twice too high. */
const MOVE_COST = 28 * BIT
/** Naming a reference, a pixel that agrees with it, and one that does not. */
const REFERENCE_COST = 6 * BIT
const HIT_COST = 3
const MISS_COST = 20
/** Row flags cost a little in size and save time. A tile gets them when it has this many copied rows. */
const FEWEST_COPIED_ROWS = 3

/** Where each tile begins in `ids`. */
export function listTileStarts(ids: Uint8Array): number[] {
  return Array.from({ length: ids.length / TILE_PIXELS - WINDOW }, (_, tile) => FIRST_TILE + tile * TILE_PIXELS)
}

/**
 * For each tile, the distance back to the tile whose bottom row best predicts its top row. Changing the distance has
 * a cost, so this is a shortest path, by the Viterbi algorithm.
 */
export function findTilesAbove(ids: Uint8Array): number[] {
  const costs = buildVerticalCosts(ids)
  const starts = listTileStarts(ids)
  const totals = new Float64Array(WINDOW + 1).fill(MOVE_COST).fill(0, WINDOW)
  totals[0] = Infinity
  const cheapest = () => totals.indexOf(Math.min(...totals))
  const cameFrom = starts.map((start) => {
    const best = cheapest()
    const moved = totals[best] + MOVE_COST
    const from = new Uint8Array(WINDOW + 1)
    for (let distance = 1; distance <= WINDOW; distance++) {
      from[distance] = totals[distance] <= moved ? distance : best
      let total = Math.min(totals[distance], moved)
      const bottom = start - distance * TILE_PIXELS + 56
      for (let x = 0; x < 8; x++) total += costs[256 * ids[bottom + x] + ids[start + x]]
      totals[distance] = total
    }
    return from
  })
  const distances = [cheapest()]
  for (let tile = starts.length - 1; tile > 0; tile--) distances.push(cameFrom[tile][distances[distances.length - 1]])
  return distances.reverse()
}

/** The cost of each id under each other, at `256 * upper + lower`, by how often that happens within tiles. */
function buildVerticalCosts(ids: Uint8Array): Int32Array {
  const pairs = new Int32Array(256 * 256)
  const uppers = new Int32Array(256)
  for (let at = FIRST_TILE; at < ids.length; at++) {
    if ((at & 56) === 0) continue
    pairs[256 * ids[at - 8] + ids[at]]++
    uppers[ids[at - 8]]++
  }
  const used = [...new Set(ids)]
  for (const upper of used) {
    for (const lower of used) {
      pairs[256 * upper + lower] = scaledLog2((uppers[upper] + 3) / (pairs[256 * upper + lower] + 1 / 16), BIT)
    }
  }
  return pairs
}

/** The reference that seems to save most, or 0. `costs` has what each pixel takes without one. */
export function findReference(ids: Uint8Array, start: number, costs: Int16Array): number {
  const gains = costs.slice(start, start + TILE_PIXELS).map((cost) => cost - HIT_COST + MISS_COST)
  const greatest = gains.reduce((sum, gain) => sum + gain, -MISS_COST * TILE_PIXELS)
  let best = 0
  let bestSaving = REFERENCE_COST
  for (let reference = 1; reference < 256; reference++) {
    if (reference % WINDOW === 0) continue
    const source = start - (reference % WINDOW) * TILE_PIXELS
    const mirror = mirrorMask(reference)
    let saving = greatest
    for (let i = 0; i < TILE_PIXELS && saving > bestSaving; i++) {
      if (ids[start + i] !== ids[source + (i ^ mirror)]) saving -= gains[i]
    }
    if (saving <= bestSaving) continue
    best = reference
    bestSaving = saving
  }
  return best
}

export function planTile(ids: Uint8Array, start: number, above: number, reference: number): TilePlan {
  const source = start - (reference % WINDOW) * TILE_PIXELS
  const mirror = mirrorMask(reference)
  let changedRows = 0
  for (let i = 0; i < TILE_PIXELS; i++) {
    const north = i < 8 ? start - above * TILE_PIXELS + 56 + i : start + i - 8
    if (ids[start + i] === ids[reference ? source + (i ^ mirror) : north]) continue
    changedRows++
    i |= 7
  }
  return { above, reference, rowFlags: 8 - changedRows >= FEWEST_COPIED_ROWS }
}
