// Packs and unpacks SNES tiles. The encoder numbers the colours, tries a few plans and keeps the smallest stream.
import type { Effort } from '../../codec.ts'
import { scaledLog2 } from '../../log2.ts'
import { type Decoded, Decoder, Encoder } from '../coder.ts'
import { groupColours } from './colours.ts'
import {
  codeColourGroups,
  FIRST_TILE,
  TILE_PIXELS,
  TILE_RATE,
  TILE_WEIGHTS,
  TileModel,
  type TilePlan,
} from './model.ts'
import { BIT, findReference, findTilesAbove, listTileStarts, planTile } from './plan.ts'
import { readTilePixels, type TileFormat, writeTilePixels } from './planes.ts'

const rangeLogs = Array.from({ length: 256 }, (_, range) => scaledLog2(range + 1, BIT))

/** Tiles with their colours numbered for coding. */
interface NumberedTiles {
  bpp: number
  groups: number[][]
  /** A blank window, and then an id for each pixel. */
  ids: Uint8Array
}

/** One way to code the tiles, with the cost of each pixel in it. */
interface Trial {
  plans: TilePlan[]
  coded: Uint8Array
  costs: Int16Array
}

export function encodePixTiles(bytes: Uint8Array, format: TileFormat, effort: Effort): Uint8Array {
  const pixels = readTilePixels(bytes, format)
  const tiles = numberColours(pixels, format.bpp, groupColours(pixels))
  let best = chooseReferences(tiles, effort)
  if (effort !== 'max') return best.coded

  // Hill climbing over the order of the groups gains about 1% on the pix benchmark.
  let { groups } = tiles
  for (let i = 0; i < groups.length; i++) {
    for (let j = i + 1; j < groups.length; j++) {
      const swapped = groups.with(i, groups[j]).with(j, groups[i])
      const trial = tryPlans(numberColours(pixels, format.bpp, swapped), best.plans)
      if (trial.coded.length >= best.coded.length) continue
      groups = swapped
      best = trial
    }
  }
  return best.coded
}

export function decodePixTiles(coded: Uint8Array, size: number, format: TileFormat): Decoded {
  const decoder = new Decoder(TILE_WEIGHTS, TILE_RATE, coded)
  const groups = codeColourGroups(decoder, format.bpp)
  const ids = new Uint8Array(FIRST_TILE + Math.ceil(size / (8 * format.bpp)) * TILE_PIXELS)
  const model = new TileModel(decoder, ids, groups)
  for (const start of listTileStarts(ids)) model.codeTile(start)
  const pixels = ids.subarray(FIRST_TILE).map((id) => groups[id >> 4][id & 15])
  return {
    bytes: writeTilePixels(pixels, format).slice(0, size),
    // Eight planes are made a bit at a time, which is slower.
    work: { ...decoder.work, ...model.work, deepBytes: format.planar && format.bpp === 8 ? size : 0 },
  }
}

function numberColours(pixels: Uint8Array, bpp: number, groups: number[][]): NumberedTiles {
  const idByColour = new Uint8Array(256)
  for (const [group, colours] of groups.entries()) {
    for (const [member, colour] of colours.entries()) idByColour[colour] = 16 * group + member
  }
  const ids = new Uint8Array(FIRST_TILE + pixels.length)
  for (let i = 0; i < pixels.length; i++) ids[FIRST_TILE + i] = idByColour[pixels[i]]
  return { bpp, groups, ids }
}

/** Codes the tiles without references, then with those that the costs suggest, then with those that really paid. */
function chooseReferences(tiles: NumberedTiles, effort: Effort): Trial {
  const { ids } = tiles
  const starts = listTileStarts(ids)
  const above = findTilesAbove(ids)
  function tryReferences(references: number[]): Trial {
    const plans = starts.map((start, tile) => planTile(ids, start, above[tile], references[tile]))
    return tryPlans(tiles, plans)
  }
  const tileCost = ({ costs }: Trial, tile: number) =>
    costs.subarray(starts[tile], starts[tile] + TILE_PIXELS).reduce((sum, cost) => sum + cost)

  const plainPlans = above.map((distance) => ({ above: distance, reference: 0, rowFlags: false }))
  const plain = tryPlans(tiles, plainPlans)
  const suggested = starts.map((start) => findReference(ids, start, plain.costs))
  const first = tryReferences(suggested)
  if (effort === 'fast') return first
  const paid = suggested.map((reference, tile) => (tileCost(first, tile) < tileCost(plain, tile) ? reference : 0))
  const trials = [first, tryReferences(paid), tryReferences(paid.map(() => 0))]
  return trials.reduce((best, trial) => (trial.coded.length < best.coded.length ? trial : best))
}

function tryPlans({ bpp, groups, ids }: NumberedTiles, plans: TilePlan[]): Trial {
  const encoder = new Encoder(TILE_WEIGHTS, TILE_RATE)
  codeColourGroups(encoder, bpp, groups)
  const model = new TileModel(encoder, ids, groups)
  const costs = new Int16Array(ids.length)
  const spentSoFar = () => encoder.bitCount * BIT - rangeLogs[encoder.range]
  let spent = spentSoFar()
  model.onPixel = (at) => {
    costs[at] = spentSoFar() - spent
    spent += costs[at]
  }
  for (const [tile, start] of listTileStarts(ids).entries()) model.codeTile(start, plans[tile])
  return { plans, coded: encoder.finish(), costs }
}
