// The other ways to store a tile: flipped, or in the numbers of another sub-palette that has its colours.
import type { Pricer } from '../../../codecs/pricer.ts'
import { encodeTiles } from '../characters.ts'
import { type Cell, type Format, type Model, NO_TILE } from '../model.ts'
import { flipped } from '../tiles.ts'
import { bitCount } from './embed.ts'
import { hasMap } from './judge.ts'
import { reordered } from './order.ts'
import { isPinned, palettesByTile, renumbered, slotsIn, upTo } from './slots.ts'

export interface Variant {
  tile: number
  pixels: Uint8Array
  /** The pixels as they are stored, with a large tile's characters one after another. */
  bytes: Uint8Array
  /** What to XOR the `attributesOf` its cells with. */
  change: number
  /** Roughly how much more the map would then cost. */
  mapBits: number
}

const MOST_PALETTES = 3

/** What the map is taken to pay for each attribute bit that differs between neighbouring entries. */
const CONTRAST_BITS: Record<Pricer['favours'], number> = { 'predictable-bits': 1.5, runs: 4, matches: 3 }

const attributesOf = ({ palette, flip }: Cell) => (palette << 2) | flip

function bytesOf(pixels: Uint8Array, format: Format): Uint8Array {
  const { tileSize } = format
  if (tileSize === 8) return encodeTiles([pixels], format)
  const across = tileSize / 8
  const characters = upTo(across * across).map((i) => {
    const corner = 8 * (Math.floor(i / across) * tileSize + (i % across))
    return new Uint8Array(64).map((_, at) => pixels[corner + (at >> 3) * tileSize + (at & 7)])
  })
  return encodeTiles(characters, { ...format, tileSize: 8 })
}

/** The tile as it is, and then in each other sub-palette that can show it. */
function repaintings(model: Model, pixels: Uint8Array, shownIn: number[]): { pixels: Uint8Array; change: number }[] {
  const found = [{ pixels, change: 0 }]
  if (!model.freedom.cellPalettes || model.palettes.length === 1 || shownIn.length !== 1) return found
  const [own] = shownIn
  const slots = slotsIn(pixels)
  if (slots.some((slot) => isPinned(model, own, slot))) return found
  model.palettes.forEach((colours, other) => {
    if (other === own) return
    const moved = model.palettes[own].map((colour, slot) =>
      slot === 0 ? 0 : colours.findIndex((held, to) => held === colour && to > 0 && !isPinned(model, other, to)),
    )
    if (slots.every((slot) => moved[slot] > 0))
      found.push({ pixels: renumbered(pixels, moved), change: (own ^ other) << 2 })
  })
  return found.slice(0, MOST_PALETTES)
}

/** By tile: how its cells' attributes differ from those of other tiles' cells beside them, and how often. */
function contrastsOf({ tiles, cells, format }: Model): Map<number, number>[] {
  const contrasts = tiles.map(() => new Map<number, number>())
  for (let i = 1; i < cells.length && hasMap(format); i++) {
    if (cells[i].tile === cells[i - 1].tile) continue
    const contrast = attributesOf(cells[i]) ^ attributesOf(cells[i - 1])
    for (const { tile } of [cells[i], cells[i - 1]])
      contrasts[tile].set(contrast, (contrasts[tile].get(contrast) ?? 0) + 1)
  }
  return contrasts
}

/** By tile, its variants. The first is the tile as it is. */
export function variantsOf(model: Model, favours: Pricer['favours']): Variant[][] {
  const { format, freedom } = model
  const shownIn = palettesByTile(model)
  const contrasts = contrastsOf(model)
  return model.tiles.map((original, tile) =>
    repaintings(model, original, shownIn[tile]).flatMap((painted) =>
      upTo(freedom.flips ? 4 : 1).map((flip) => {
        const pixels = flipped(painted.pixels, format.tileSize, flip)
        const change = painted.change | flip
        let unrest = 0
        for (const [contrast, count] of contrasts[tile])
          unrest += count * (bitCount(contrast ^ change) - bitCount(contrast))
        return { tile, pixels, bytes: bytesOf(pixels, format), change, mapBits: CONTRAST_BITS[favours] * unrest }
      }),
    ),
  )
}

/** The model that stores these variants, one of each tile, in this order. */
export function storing(model: Model, chosen: Variant[]): Model {
  const byTile = chosen.toSorted((a, b) => a.tile - b.tile)
  const cells = model.cells.map((cell) => {
    if (cell.tile === NO_TILE) return cell
    const attributes = attributesOf(cell) ^ byTile[cell.tile].change
    return { tile: cell.tile, palette: attributes >> 2, flip: attributes & 3 }
  })
  const changed = { ...model, tiles: byTile.map(({ pixels }) => pixels), cells }
  return model.freedom.tileOrder
    ? reordered(
        changed,
        chosen.map(({ tile }) => tile),
      )
    : changed
}
