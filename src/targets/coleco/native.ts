// Files that are converted already: screens, and ICVGM's tile sets with their maps and sprites.
import { AssetError } from '../../errors.ts'
import { type Art, CLEAR, type Picture, type Source } from '../../loaders/content.ts'
import type { Query } from '../../request/query.ts'
import type { Conversion, Part } from '../target.ts'
import { BANK_TILES, encodeNames, toTablePart } from './background.ts'
import { type PictureKind, SCREEN } from './kinds.ts'
import { palettes, SEE_THROUGH } from './palettes.ts'
import { rearrangeBackground } from './rearrange/index.ts'
import { type TileTables, tilesIn } from './tiles.ts'

export type Screen = Extract<Art, { kind: 'screen' }>
type TileSet = NonNullable<Screen['tileSet']>

const SPRITE_BYTES = 32
const WHITE = 15
/** A sheet of sprites is drawn this many across. */
const SPRITES_ACROSS = 16

/** Tables as an indexed picture in the console's order, with the tiles in reading order. */
export function drawNativeTiles({ patterns, colors }: TileTables, width: number, palette = palettes.mame): Picture {
  const indices = new Uint8Array(8 * patterns.length)
  for (const [row, pattern] of patterns.entries()) {
    const start = width * (8 * Math.floor(row / width) + (row & 7)) + ((row % width) & ~7)
    for (let i = 0; i < 8; i++) indices[start + i] = pattern & (128 >> i) ? colors[row] >> 4 : colors[row] & 15
  }
  const pixels = Int32Array.from(indices, (index) => (index === SEE_THROUGH ? CLEAR : palette[index]))
  return { width, height: indices.length / width, pixels, indexed: { indices, palette } }
}

export function drawArt(art: Art, palette?: number[]): Picture {
  if (art.kind === 'picture') return art.picture
  if (art.kind === 'screen') return drawNativeTiles(art, art.width, palette)
  throw new AssetError(
    'the file holds SNES tiles, which the ColecoVision cannot show\nSave it as a PNG, or use as=bytes.',
  )
}

/** An ICVGM file is a background unless the query says otherwise, though it has the size of a screen. */
export function withNativeKind(source: Source): Source {
  const { art, query } = source
  return art.kind === 'screen' && art.tileSet ? { ...source, query: { as: 'bg', ...query } } : source
}

/** For a conversion that takes only the picture of an ICVGM file. */
export function warnOfLostSprites(art: Art): string[] {
  const hasSprites = art.kind === 'screen' && art.tileSet?.spritePatterns?.some(Boolean)
  return hasSprites ? ["the file's sprites are left out; as=sprites gives them"] : []
}

/** Games count on the numbers of these tiles, so they are kept unless the query asks for tiles to be named afresh. */
export const keepsTileNumbers = (as: PictureKind, { merge, banks, tileOffset }: Query) =>
  as !== 'screen' && !merge && banks !== 3 && !tileOffset

/** ICVGM's own tables. `reorder` frees only ink and paper. */
export function convertTileSet(tileSet: TileSet, as: PictureKind, query: Query): Conversion {
  if (as === 'sprites') return convertNativeSprites(tileSet)
  const { names, patterns, colors, spritePatterns, spriteColors } = tileSet
  const tables: Part[] = [toTablePart('patterns', patterns), toTablePart('colors', colors)]
  const others: Part[] = []
  let facts: Conversion['facts'] = { width: SCREEN.width, height: SCREEN.height / 3, tileCount: BANK_TILES }
  if (as === 'bg') {
    facts = { ...facts, ...SCREEN, mapWidth: SCREEN.width / 8, mapHeight: SCREEN.height / 8, bankCount: 1 }
    others.push(encodeNames({ names: [[...names]], tileOffset: 0 }))
    if (spritePatterns) {
      facts.spriteCount = spritePatterns.length / SPRITE_BYTES
      others.push({ ...toTablePart('patterns', spritePatterns), name: 'sprites' })
    }
    if (spriteColors) others.push({ name: 'sprite_colors', bytes: spriteColors, stored: true })
  }
  const converted = { as, parts: [...tables, ...others], facts, warnings: [] }
  if (!query.reorder) return converted
  const background = { banks: [tilesIn(tileSet)], tileOffset: 0 }
  return {
    ...converted,
    rearrange: (pricer, effort) => [...rearrangeBackground(background, false, pricer, effort), ...others],
  }
}

function convertNativeSprites({ spritePatterns, spriteColors }: TileSet): Conversion {
  if (!spritePatterns) throw new AssetError('the file has no SPATT section, and so no sprites\nRemove as=sprites.')
  const spriteCount = spritePatterns.length / SPRITE_BYTES
  const colors = Uint8Array.from({ length: spriteCount }, (_, sprite) => spriteColors?.[sprite] ?? WHITE)
  const frames = Array.from(colors, (colour, pattern) => [{ x: 0, y: 0, pattern, colour: colour & 15 }])
  return {
    as: 'sprites',
    parts: [toTablePart('patterns', spritePatterns), { name: 'colors', bytes: colors, stored: true }],
    facts: {
      width: 16 * Math.min(spriteCount, SPRITES_ACROSS),
      height: 16 * Math.ceil(spriteCount / SPRITES_ACROSS),
      frameWidth: 16,
      frameHeight: 16,
      objectSize: 16,
      frameCount: spriteCount,
      spriteCount,
      tileCount: 4 * spriteCount,
    },
    layout: { places: JSON.stringify(frames) },
    warnings: [],
  }
}
