// A tile's variants are the ways to store it: flipped, or in the numbers of another sub-palette that has its colours.
// What a variant costs depends on the tiles before it, so they are chosen by a beam search along the tile set.

import { bitCount } from '../../../codecs/bytes.ts'
import type { PricedPrefix, Pricer } from '../../../codecs/pricer.ts'
import { encodeCharacters } from '../characters.ts'
import { hasMap } from '../format.ts'
import { type Cell, NO_TILE, type SnesFormat, type SnesModel } from '../model.ts'
import { flipped } from '../tiles.ts'
import type { SearchBudget, SearchContext } from './budget.ts'
import { reorderTiles } from './order.ts'
import { isPinned, listUsedSlots, palettesByTile, renumberPixels, upTo } from './slots.ts'

export interface TileVariant {
  tile: number
  pixels: Uint8Array
  /** The pixels as they are stored, with a large tile's characters one after another. */
  bytes: Uint8Array
  /** What to XOR its cells' attributes with, as `packAttributes` lays them out. */
  change: number
  /** Roughly how much more the map would then cost. */
  mapBits: number
}

/** A tile is tried in at most this many sub-palettes, to bound the search. */
const MOST_PALETTES = 3

/**
 * What the map is taken to pay for each attribute bit that differs between neighbouring entries. Set by trial on the
 * SNES pictures of docs/benchmarks.md.
 */
const ATTRIBUTE_FLIP_BITS: Record<Pricer['favours'], number> = { 'predictable-bits': 1.5, runs: 4, matches: 3 }

const packAttributes = ({ palette, flip }: Cell) => (palette << 2) | flip

function encodeTileCharacters(pixels: Uint8Array, format: SnesFormat): Uint8Array {
  const { tileSize } = format
  if (tileSize === 8) return encodeCharacters([pixels], format)
  const across = tileSize / 8
  const characters = upTo(pixels.length / 64).map((i) => {
    const corner = 8 * (Math.floor(i / across) * tileSize + (i % across))
    return new Uint8Array(64).map((_, at) => pixels[corner + (at >> 3) * tileSize + (at & 7)])
  })
  return encodeCharacters(characters, { ...format, tileSize: 8, tileHeight: undefined })
}

/** The tile as it is, and then in each other sub-palette that can show it. */
function listRepaintings(
  model: SnesModel,
  pixels: Uint8Array,
  shownIn: number[],
): { pixels: Uint8Array; change: number }[] {
  const found = [{ pixels, change: 0 }]
  if (!model.freedom.cellPalettes || model.palettes.length === 1 || shownIn.length !== 1) return found
  const [own] = shownIn
  const slots = listUsedSlots(pixels)
  if (slots.some((slot) => isPinned(model, own, slot))) return found
  model.palettes.forEach((colours, other) => {
    if (other === own) return
    const moved = model.palettes[own].map((colour, slot) =>
      slot === 0 ? 0 : colours.findIndex((held, to) => held === colour && to > 0 && !isPinned(model, other, to)),
    )
    if (slots.every((slot) => moved[slot] > 0))
      found.push({ pixels: renumberPixels(pixels, moved), change: (own ^ other) << 2 })
  })
  return found.slice(0, MOST_PALETTES)
}

/** By tile: how its cells' attributes differ from those of other tiles' cells beside them, and how often. */
function countAttributeChanges({ tiles, cells, format }: SnesModel): Map<number, number>[] {
  const attributeChanges = tiles.map(() => new Map<number, number>())
  for (let i = 1; i < cells.length && hasMap(format); i++) {
    if (cells[i].tile === cells[i - 1].tile) continue
    const difference = packAttributes(cells[i]) ^ packAttributes(cells[i - 1])
    for (const { tile } of [cells[i], cells[i - 1]])
      attributeChanges[tile].set(difference, (attributeChanges[tile].get(difference) ?? 0) + 1)
  }
  return attributeChanges
}

/** By tile, its variants. The first is the tile as it is. */
export function listTileVariants(model: SnesModel, favours: Pricer['favours']): TileVariant[][] {
  const { format, freedom } = model
  const shownIn = palettesByTile(model)
  const attributeChanges = countAttributeChanges(model)
  return model.tiles.map((original, tile) =>
    listRepaintings(model, original, shownIn[tile]).flatMap((painted) =>
      upTo(freedom.flips ? 4 : 1).map((flip) => {
        const pixels = flipped(painted.pixels, format.tileSize, flip)
        const change = painted.change | flip
        let extraFlips = 0
        for (const [difference, count] of attributeChanges[tile])
          extraFlips += count * (bitCount(difference ^ change) - bitCount(difference))
        return {
          tile,
          pixels,
          bytes: encodeTileCharacters(pixels, format),
          change,
          mapBits: ATTRIBUTE_FLIP_BITS[favours] * extraFlips,
        }
      }),
    ),
  )
}

/** The model that stores these variants, one of each tile, in this order. */
export function applyVariants(model: SnesModel, chosen: TileVariant[]): SnesModel {
  const byTile = chosen.toSorted((a, b) => a.tile - b.tile)
  const cells = model.cells.map((cell) => {
    if (cell.tile === NO_TILE) return cell
    const attributes = packAttributes(cell) ^ byTile[cell.tile].change
    return { tile: cell.tile, palette: attributes >> 2, flip: attributes & 3 }
  })
  const changed = { ...model, tiles: byTile.map(({ pixels }) => pixels), cells }
  return model.freedom.tileOrder
    ? reorderTiles(
        changed,
        chosen.map(({ tile }) => tile),
      )
    : changed
}

/** A choice for the tiles so far. */
interface BeamNode {
  prefix: PricedPrefix
  mapBits: number
  /** The price of the prefix, and `mapBits`. */
  bits: number
  last?: TileVariant
  before?: BeamNode
}

/** `beam` has the best node first. The others try only the variants that did well after that one. */
function extendBeam(beam: BeamNode[], variants: TileVariant[], { beamWidth, beamMargin }: SearchBudget): BeamNode[] {
  const extend = (before: BeamNode, last: TileVariant) => {
    const mapBits = before.mapBits + last.mapBits
    return { before, last, mapBits, bits: before.prefix.priceWith(last.bytes) + mapBits }
  }
  const [leader, ...others] = beam
  const afterLeader = variants.map((variant) => extend(leader, variant))
  const limit = Math.min(...afterLeader.map(({ bits }) => bits)) + beamMargin
  const successors = [...afterLeader]
  for (const before of others) {
    const handicap = before.bits - leader.bits
    for (const { last, bits } of afterLeader) if (bits + handicap <= limit) successors.push(extend(before, last))
  }
  return successors
    .filter(({ bits }) => bits <= limit)
    .sort((a, b) => a.bits - b.bits)
    .slice(0, beamWidth)
    .map(({ before, last, mapBits, bits }) => ({
      before,
      last,
      mapBits,
      bits,
      prefix: before.prefix.append(last.bytes),
    }))
}

/** The same tiles in the same order, each with the flip and the sub-palette that suit its place. */
export function chooseTileVariants(model: SnesModel, { costModel: { tilePricer }, budget }: SearchContext): SnesModel {
  const hasChoice = model.freedom.flips || (model.freedom.cellPalettes && model.palettes.length > 1)
  if (!hasChoice || !tilePricer.emptyPrefix || budget.beamWidth === 0) return model
  const variants = listTileVariants(model, tilePricer.favours)
  let beam: BeamNode[] = [{ prefix: tilePricer.emptyPrefix(), mapBits: 0, bits: 0 }]
  for (const ways of variants) beam = extendBeam(beam, ways, budget)
  const chosen: TileVariant[] = []
  for (let node: BeamNode | undefined = beam[0]; node?.last; node = node.before) chosen.push(node.last)
  return applyVariants(model, chosen.reverse())
}
