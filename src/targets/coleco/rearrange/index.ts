// Many pairs of pattern and colour tables show the same picture. This looks for the pair that packs smallest.

import type { Effort } from '../../../codecs/codec.ts'
import { isInkPricer } from '../../../codecs/pix/tms/index.ts'
import type { Pricer } from '../../../codecs/pricer.ts'
import type { Part } from '../../target.ts'
import { type Background, encodeBackground } from '../background.ts'
import { type ColecoTile, isPlain, plainTables, SCREEN_ROWS } from '../tiles.ts'
import { searchRows } from './beam.ts'

/** Set by trial, for size against time, on the ColecoVision screens of docs/benchmarks.md (`--only dan0`). */
const BEAM_WIDTHS: Record<Effort, number> = { fast: 6, normal: 80, max: 400 }
/** More rows than a screen has are searched with a narrower beam, down to this, so that a huge sheet is not slow. */
const LEAST_WIDTH = 2

export function rearrangeBackground(
  background: Background,
  freeOrder: boolean,
  pricer: Pricer,
  effort: Effort,
): Part[] {
  // pix does best with the tiles in the order in which they appear.
  if (isInkPricer(pricer)) {
    return encodeBackground(background, pricer.chooseInk(plainTables(background.banks.flat()), effort))
  }
  const priceParts = (parts: Part[]) => parts.reduce((bits, { bytes }) => bits + pricer.price(bytes), 0)
  const cheapest = (options: Part[][]) => {
    const prices = options.map(priceParts)
    return prices.indexOf(Math.min(...prices))
  }
  const search = (order: Background, width: number): Part[] => {
    const plain = plainTables(order.banks.flat())
    if (!pricer.pathfinder) return encodeBackground(order, plain)
    const affordable = Math.max(LEAST_WIDTH, Math.floor((width * SCREEN_ROWS) / plain.patterns.length))
    return encodeBackground(order, searchRows(plain, pricer.pathfinder, Math.min(width, affordable)))
  }
  const width = (pricer.beamWidths ?? BEAM_WIDTHS)[effort]
  if (!freeOrder) return search(background, width)

  const orders = [background, groupSimilarTiles(background)]
  const quickResults = orders.map((order) => search(order, BEAM_WIDTHS.fast))
  const best = cheapest(quickResults)
  return effort === 'fast' ? quickResults[best] : search(orders[best], width)
}

/** The patterns and colour bytes that a tile cannot do without, however its ink and paper are chosen. */
function listRequiredBytes(tile: ColecoTile): Set<number> {
  const required = [...tile].flatMap((row) =>
    isPlain(row) ? [row] : [row & 255, 256 + Math.min(row >> 8, (row >> 8) ^ 255)],
  )
  return new Set(required)
}

/**
 * The nearest-neighbour heuristic: each tile is followed by the most similar one left. Ties keep the picture's order.
 */
function orderBySimilarity(tiles: ColecoTile[]): number[] {
  const required = tiles.map(listRequiredBytes)
  const similarity = (a: number, b: number) => {
    let score = (tiles[a][7] & 255) === (tiles[b][0] & 255) ? 1 : 0
    for (const byte of required[b]) if (required[a].has(byte)) score += 2
    for (let row = 0; row < 8; row++) if (tiles[a][row] === tiles[b][row]) score++
    return score
  }
  const order = [0]
  const left = [...tiles.keys()].slice(1)
  while (left.length > 0) {
    const scores = left.map((tile) => similarity(order[order.length - 1], tile))
    order.push(...left.splice(scores.indexOf(Math.max(...scores)), 1))
  }
  return order
}

/** The same background with like tiles stored side by side. */
function groupSimilarTiles(background: Background): Background {
  const orders = background.banks.map(orderBySimilarity)
  return {
    ...background,
    banks: background.banks.map((tiles, bank) => orders[bank].map((tile) => tiles[tile])),
    names: background.names?.map((names, bank) => names.map((name) => orders[bank].indexOf(name))),
  }
}
