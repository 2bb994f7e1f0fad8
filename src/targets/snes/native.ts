import { AssetError, UsageError } from '../../errors.ts'
import type { Art, Source } from '../../loaders/content.ts'
import { openFileList } from '../file-list.ts'
import { plainGrid } from '../grid.ts'
import type { Conversion, Part } from '../target.ts'
import { chooseDepth } from './format.ts'
import type { SnesFormat } from './model.ts'
import { loadFixedColours, splitIntoSubPalettes } from './palette/index.ts'
import { describeTilesPart, encodePalettePart, markGivenPalette } from './parts.ts'

const pictureParameters = [
  'map',
  'tile',
  'merge',
  'flip',
  'pin',
  'tileOffset',
  'paletteOffset',
  'priority',
  'pad',
  'tileset',
]

/** Tiles that are already converted pass through, with what it takes to draw them. */
export function passThrough(art: Extract<Art, { kind: 'tiles' }>, source: Source): Conversion {
  const { query } = source
  const refused = (query.as ?? 'tiles') !== 'tiles' ? `as=${query.as}` : pictureParameters.find((name) => name in query)
  if (refused) throw new UsageError(`${refused} needs a picture, but the file holds converted tiles\nRemove it.`)
  if (art.bpp && query.bpp && art.bpp !== query.bpp) {
    throw new UsageError(`the file's name says ${art.bpp}bpp, but the query says bpp=${query.bpp}\nRemove bpp=.`)
  }
  const bpp = chooseDepth('tiles', art.bpp ?? query.bpp)
  const tileCount = checkConvertedTiles(art.bytes, bpp)
  const grid = plainGrid({ width: 8 * Math.min(16, tileCount), height: 8 * Math.ceil(tileCount / 16) }, 8)
  const unused = { table: 'none', tileOffset: 0, paletteOffset: 0, priority: 0 } as const
  const layout: SnesFormat = { as: 'tiles', bpp, ...grid, ...unused, opaque: false }
  const parts = [describeTilesPart(art.bytes, layout), ...loadPalettePart(source, bpp)]
  return { as: 'tiles', parts, facts: { bpp, tileCount }, layout, warnings: [] }
}

/** Returns the number of 8x8 tiles. */
export function checkConvertedTiles({ length }: Uint8Array, bpp: number): number {
  if (length % (8 * bpp) === 0) return length / (8 * bpp)
  throw new AssetError(
    `${length} bytes is not a whole number of ${bpp}bpp tiles, which take ${8 * bpp} each\n` +
      'Give the depth with bpp=, or use as=bytes.',
  )
}

function loadPalettePart(source: Source, bpp: number): Part[] {
  const { palette, maxPalettes = 8 } = source.query
  if (!palette) return []
  const colours = loadFixedColours(source, palette)
  if (!colours)
    throw new AssetError(`${palette} does not number its colours\nUse an indexed picture or a palette file.`)
  const palettes = splitIntoSubPalettes(colours, 1 << bpp).slice(0, bpp === 8 ? 1 : maxPalettes)
  return [markGivenPalette(encodePalettePart(palettes), openFileList(source, palette).name)]
}
