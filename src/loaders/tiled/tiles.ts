import { AssetError } from '../../errors.ts'
import type { Patch } from '../canvas.ts'
import type { SourceFile } from '../content.ts'
import { readTileset, type TileDetails, type TiledMap, type TiledTileset } from './document.ts'
import type { References } from './references.ts'

export interface TiledTile extends Patch {
  offset: { x: number; y: number }
  isAnimated: boolean
}

/** A tileset's description. Its images are read when a tile is first drawn. */
export interface OpenTileset {
  tileset: TiledTileset
  /** The file that its paths start from. */
  home: SourceFile
  details: Map<number, TileDetails>
}

export function openTileset(tileset: TiledTileset, home: SourceFile, references: References): OpenTileset {
  if (tileset.source) {
    return references.follow(home, tileset.source, (other) => openTileset(readTileset(other.bytes), other, references))
  }
  const details = new Map(tileset.tiles.map((tile) => [tile.id, tile]))
  for (const tile of tileset.tileproperties) details.set(tile.id, { x: 0, y: 0, ...details.get(tile.id), ...tile })
  return { tileset, home, details }
}

/** Finds a map's tiles by their numbers across all its tilesets. Only the tilesets that it is asked about are read. */
export class Tilesets {
  readonly #map: TiledMap
  readonly #file: SourceFile
  readonly #references: References
  /** Highest first. */
  readonly #entries: TiledMap['tilesets']
  readonly #opened = new Map<TiledTileset, OpenTileset>()
  readonly #tiles = new Map<number, TiledTile | undefined>()

  constructor(map: TiledMap, file: SourceFile, references: References) {
    this.#map = map
    this.#file = file
    this.#references = references
    this.#entries = map.tilesets.toSorted((a, b) => b.firstgid - a.firstgid)
  }

  /** The tileset that a number falls in, and the tile's own number there. */
  locate(number: number): (OpenTileset & { id: number }) | undefined {
    const entry = this.#entries.find(({ firstgid }) => firstgid <= number)
    if (!entry) return
    const opened = this.#opened.get(entry) ?? openTileset(entry, this.#file, this.#references)
    this.#opened.set(entry, opened)
    return { ...opened, id: number - entry.firstgid }
  }

  findDetails(number: number): TileDetails | undefined {
    const found = this.locate(number)
    return found?.details.get(found.id)
  }

  /** The highest number that the tilesets declare. */
  findLastNumber(): number {
    const [last] = this.#entries
    const found = last && this.locate(last.firstgid)
    if (!found) return 0
    const count = found.tileset.tiles.reduce((most, { id }) => Math.max(most, id + 1), found.tileset.tilecount)
    return last.firstgid + count - 1
  }

  /** What Tiled draws for a number: the tile, or the first frame of its animation. */
  findTile(number: number): TiledTile | undefined {
    if (!this.#tiles.has(number)) this.#tiles.set(number, this.#cutTile(number))
    return this.#tiles.get(number)
  }

  #cutTile(number: number): TiledTile | undefined {
    const found = this.locate(number)
    if (!found) return
    const { tileset, details, id } = found
    const frames = details.get(id)?.animation ?? []
    const patch = cutPatch(found, frames.at(0)?.tileid ?? id, this.#references)
    if (!patch) return
    const own = frames.length > 0 ? cutPatch(found, id, this.#references) : undefined
    if (own && (own.width !== patch.width || own.height !== patch.height)) {
      throw new AssetError(
        `the tileset ${JSON.stringify(tileset.name)} stretches the first frame of its tile ${id}, which cannot be reproduced exactly\n` +
          "Give the animation's frames the size of the tile.",
      )
    }
    const fitsGrid = patch.width === this.#map.tilewidth && patch.height === this.#map.tileheight
    if (tileset.tilerendersize === 'grid' && !fitsGrid) {
      throw new AssetError(
        `the tileset ${JSON.stringify(tileset.name)} stretches its tiles, which cannot be reproduced exactly\n` +
          'Set its tile render size to Tile Size.',
      )
    }
    return { ...patch, offset: tileset.tileoffset, isAnimated: frames.length > 1 }
  }
}

/** A tile's own pixels: a cell of the tileset's sheet, or in a collection an image or a part of one. */
export function cutPatch(
  { tileset, home, details }: OpenTileset,
  id: number,
  references: References,
): Patch | undefined {
  if (tileset.image) {
    const { tilewidth: width = 0, tileheight: height = 0, margin, spacing } = tileset
    const raster = references.image(home, tileset)
    const countAlong = (room: number, size: number) =>
      Math.max(0, size && Math.floor((room - margin + spacing) / (size + spacing)))
    const columns = countAlong(raster.width, width)
    if (id >= columns * countAlong(raster.height, height)) return
    const x = margin + (id % columns) * (width + spacing)
    const y = margin + Math.floor(id / columns) * (height + spacing)
    return { raster, x, y, width, height }
  }
  const tile = details.get(id)
  if (!tile?.image) return
  // Tiled gives a key colour to sheets and image layers only.
  const raster = references.image(home, { image: tile.image })
  const { x, y, width = raster.width, height = raster.height } = tile
  return x + width <= raster.width && y + height <= raster.height ? { raster, x, y, width, height } : undefined
}
