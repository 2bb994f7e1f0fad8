import { AssetError, UsageError } from '../../errors.ts'
import type { Art, Source } from '../../loaders/content.ts'
import { plainGrid } from '../grid.ts'
import type { Conversion, Part } from '../target.ts'
import { depthFor } from './format.ts'
import type { Format } from './model.ts'
import { listedColours, subPalettes } from './palette/file.ts'
import { palettePart } from './parts.ts'

const needPictures = ['map', 'tile', 'merge', 'flip', 'pin', 'tileOffset', 'paletteOffset', 'priority', 'pad']

/** Tiles that are already converted pass through, with what it takes to draw them. */
export function passThrough(art: Extract<Art, { kind: 'tiles' }>, source: Source): Conversion {
  const { query } = source
  const refused = (query.as ?? 'tiles') !== 'tiles' ? `as=${query.as}` : needPictures.find((name) => name in query)
  if (refused) throw new UsageError(`${refused} needs a picture, but the file holds converted tiles\nRemove it.`)
  if (art.bpp && query.bpp && art.bpp !== query.bpp) {
    throw new UsageError(`the file's name says ${art.bpp}bpp, but the query says bpp=${query.bpp}\nRemove bpp=.`)
  }
  const bpp = depthFor('tiles', art.bpp ?? query.bpp)
  const tileCount = art.bytes.length / (8 * bpp)
  if (!Number.isInteger(tileCount)) {
    throw new AssetError(
      `${art.bytes.length} bytes is not a whole number of ${bpp}bpp tiles, which take ${8 * bpp} each\n` +
        'Give the depth with bpp=, or use as=bytes.',
    )
  }
  const grid = plainGrid({ width: 8 * Math.min(16, tileCount), height: 8 * Math.ceil(tileCount / 16) }, 8)
  const unused = { table: 'none', tileOffset: 0, paletteOffset: 0, priority: 0 } as const
  const layout: Format = { as: 'tiles', bpp, ...grid, ...unused, opaque: false }
  const parts = [{ name: 'tiles', bytes: art.bytes }, ...paletteFor(source, bpp)]
  return { as: 'tiles', parts, facts: { bpp, tileCount }, layout, warnings: [] }
}

function paletteFor({ query, load }: Source, bpp: number): Part[] {
  if (!query.palette) return []
  const colours = listedColours(load(query.palette), query.palette, 1 << bpp)
  if (colours) return [palettePart(subPalettes(colours, 1 << bpp).slice(0, bpp === 8 ? 1 : (query.maxPalettes ?? 8)))]
  throw new AssetError(`${query.palette} does not number its colours\nUse an indexed picture or a palette file.`)
}
