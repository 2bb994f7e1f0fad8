import { AssetError } from '../../errors.ts'
import type { Picture, Source } from '../../loaders/content.ts'
import { within } from '../../loaders/damage.ts'
import type { Query } from '../../request/query.ts'
import type { Conversion, Converter } from '../target.ts'
import { numberColours } from './colours.ts'
import { loadGivenPalette } from './given-palette.ts'
import { chooseKind, LARGEST_ROM } from './kinds.ts'
import { convertTileSet, drawArt, keepsTileNumbers, type Screen, warnOfLostSprites, withNativeKind } from './native.ts'
import { palettes } from './palettes.ts'
import { checkPicture, convertDrawing, withLayout } from './picture.ts'
import { displayPalette, drawSheet, render } from './render.ts'
import { convertMap } from './tiled.ts'
import { tilesIn } from './tiles.ts'
import { loadTilesetPictures } from './tileset.ts'

function convertPicture(picture: Picture, source: Source, given?: number[]): Conversion {
  const as = checkPicture(picture, source.query)
  const drawing = numberColours(picture, given)
  const tileset = loadTilesetPictures(source, given)
  if (!tileset) return convertDrawing(drawing, as, source.query)
  const members = tileset.members.map(({ path, picture }) => ({
    path,
    picture: within(path, () => numberColours(picture, given), picture),
  }))
  return convertDrawing(drawing, as, source.query, { ...tileset, members })
}

function convertScreen(screen: Screen, query: Query): Conversion {
  const { tileSet } = screen
  const as = chooseKind(screen, query)
  if (tileSet && (as === 'sprites' || keepsTileNumbers(as, query))) return convertTileSet(tileSet, as, query)
  if (as === 'sprites') throw new AssetError('the file is a whole screen, and has no sprites\nRemove as=sprites.')
  const converted = convertMap({ cells: tilesIn(screen), columns: screen.width / 8 }, as, screen, query, screen)
  return { ...converted, warnings: warnOfLostSprites(screen) }
}

/** Whether a file that is converted already can keep its tables, or must be drawn and converted again. */
function keepsTables({ width }: Screen, { as, tileset, overlay }: Query): boolean {
  return !tileset && !overlay && (as !== 'screen' || width === 256)
}

function convertArt(source: Source, given?: number[]): Conversion {
  const { art, query } = source
  if (art.kind === 'screen' && keepsTables(art, query)) {
    return withLayout(convertScreen(art, query), given ?? palettes.mame, query)
  }
  const conversion = convertPicture(drawArt(art, given), source, given)
  return { ...conversion, warnings: [...warnOfLostSprites(art), ...conversion.warnings] }
}

function convert(source: Source): Conversion {
  const given = loadGivenPalette(source)
  const conversion = convertArt(withNativeKind(source), given?.colours)
  return { ...conversion, warnings: [...(given?.warnings ?? []), ...conversion.warnings] }
}

export const colecoConverter: Converter = {
  room: { rom: LARGEST_ROM, memory: 0x4000 },
  convert,
  render,
  inspect: (converted) => ({ tiles: drawSheet(converted), palettes: [displayPalette(converted)] }),
}
