// Screens, backgrounds and tiles: everything that is cut into tiles of 8x8.
import { within } from '../../loaders/damage.ts'
import type { Query } from '../../request/query.ts'
import { measureGrid, plainGrid } from '../grid.ts'
import type { Conversion, Part } from '../target.ts'
import {
  BANK_TILES,
  type Background,
  type BankRules,
  buildBackground,
  countStoredTiles,
  encodeBackground,
  encodeNames,
  type TileMap,
} from './background.ts'
import { clashError, findClashes, mergeBlacks } from './clashes.ts'
import { type Numbered, paintNumbers } from './colours.ts'
import { chooseBankRules, fitsScreen, hasNames, measureTiledArea, type PictureKind, SCREEN } from './kinds.ts'
import { findOverlay, splitOverlay } from './overlay/index.ts'
import type { Placement } from './overlay/rows.ts'
import { rearrangeBackground } from './rearrange/index.ts'
import { type ColecoTile, cutTiles, plainTables, type Size, type TileTables } from './tiles.ts'
import {
  gatherTiles,
  markShared,
  nameSettledTiles,
  shareParts,
  splitIntoBanks,
  type TilesetFiles,
  withEachTileNamed,
} from './tileset.ts'

/** A fitted picture may come with the sprites that it was fitted for, or with the tiles that it was drawn from. */
export type Drawing = Numbered & { placements?: Placement[]; cells?: ColecoTile[] }

const OVERLAY_CURE = 'overlay to put sprites over the extra colours'
const FIT_CURE = 'fit or dither to let colours change'

/** Deals with any clash, and cuts what is left into tiles. `cures` are the parameters that an error suggests. */
function cutPicture(drawing: Drawing, size: Size, query: Query, cures = FIT_CURE) {
  const found = findClashes(drawing)
  const { picture, clashes } = query.overlay ? { picture: drawing, clashes: found } : mergeBlacks(drawing, found)
  if (clashes.length > 0 && !query.overlay) {
    throw clashError(picture, clashes, `Redraw with two colours in each row of a tile${cures && `, or add ${cures}`}.`)
  }
  const overlay = query.overlay
    ? splitOverlay(picture, clashes, drawing.placements ?? findOverlay(picture, clashes))
    : undefined
  const cells = drawing.cells ?? cutTiles(overlay?.background ?? picture, size)
  const map = { cells, columns: Math.ceil(size.width / 8) }
  return { picture, map, overlay }
}

export function convertTiled(
  drawing: Drawing,
  as: PictureKind,
  query: Query,
  tileset?: TilesetFiles<Drawing>,
): Conversion {
  const size = measureTiledArea(drawing.source, as, query)
  const cures = as !== 'tiles' && fitsScreen(size) ? `${OVERLAY_CURE}, or ${FIT_CURE}` : FIT_CURE
  const { picture, map, overlay } = cutPicture(drawing, size, query, cures)
  const convertWithTileset = tileset?.members.length === 1 ? convertWithGivenTiles : convertWithSharedTiles
  const converted = tileset ? convertWithTileset(map, size, query, tileset) : convertMap(map, as, size, query)
  const conversion = { ...converted, expected: paintNumbers(picture), warnings: picture.warnings }
  if (!overlay) return conversion
  const rearrangeTiles = converted.rearrange
  return {
    ...conversion,
    parts: [...converted.parts, ...overlay.parts],
    facts: { ...converted.facts, spriteCount: overlay.spriteCount },
    rearrange: rearrangeTiles && ((pricer, effort) => [...rearrangeTiles(pricer, effort), ...overlay.parts]),
  }
}

type Tiled = Omit<Conversion, 'warnings'>

function listFacts(background: Background, size: Size): Conversion['facts'] {
  const { columns, rows } = measureGrid(plainGrid(size, 8))
  return {
    width: size.width,
    height: size.height,
    tileCount: countStoredTiles(background),
    ...(background.names && { mapWidth: columns, mapHeight: rows, bankCount: background.banks.length }),
  }
}

/** `native` holds the bytes of a screen that is already converted, which are kept unless `reorder` is asked for. */
export function convertMap(map: TileMap, as: PictureKind, size: Size, query: Query, native?: TileTables): Tiled {
  const background: Background = hasNames(as, query)
    ? buildBackground(map, chooseBankRules(size.height, as, query))
    : { banks: [map.cells], tileOffset: 0 }
  const tables = native && !background.names ? native : plainTables(background.banks.flat())
  const converted = { as, parts: encodeBackground(background, tables), facts: listFacts(background, size) }
  if (!(query.reorder ?? tables !== native)) return converted
  const freeOrder = as === 'bg' && query.merge !== false
  return { ...converted, rearrange: (pricer, effort) => rearrangeBackground(background, freeOrder, pricer, effort) }
}

function convertWithSharedTiles(
  map: TileMap,
  size: Size,
  query: Query,
  { name, members }: TilesetFiles<Drawing>,
): Tiled {
  const rules = chooseBankRules(Math.max(...members.map(({ picture }) => picture.source.height)), 'bg', query)
  const maps = members.map(({ path, picture }) => {
    const cut = () => cutPicture(picture, measureTiledArea(picture.source, 'bg', query), query).map
    return { path, picture: picture.source, ...within(path, cut, picture.source) }
  })
  const banks = gatherTiles(maps, rules)
  const names = nameSettledTiles(map, banks, rules, 'Add this file to tileset=, and use all of it, as it is.')
  const background = { banks, names, columns: map.columns, tileOffset: rules.tileOffset }
  const set = withEachTileNamed(banks, rules.tileOffset)
  const share = (parts: Part[]) => shareParts(parts, background, name)
  const parts = share(encodeBackground(set, plainTables(banks.flat())))
  const converted = { as: 'bg', parts, facts: listFacts(background, size) }
  if (query.reorder === false) return converted
  return { ...converted, rearrange: (pricer, effort) => share(rearrangeBackground(set, true, pricer, effort)) }
}

export interface GivenTiles {
  /** All that are stored. */
  tiles: ColecoTile[]
  /** Those that each third can name. */
  banks: ColecoTile[][]
  rules: BankRules
}

/** The tiles of `tileset=FILE`, for a map of this size. One bank's worth serves every third. */
export function cutGivenTiles(path: string, picture: Numbered, size: Size, query: Query): GivenTiles {
  const cut = () => cutPicture(picture, measureTiledArea(picture.source, 'tiles', query), { codec: query.codec }, '')
  const { cells } = within(path, cut, picture.source).map
  const usual = size.height <= SCREEN.height ? 3 : 1
  const banks = cells.length <= BANK_TILES ? 1 : (query.banks ?? usual)
  const rules = chooseBankRules(size.height, 'bg', { ...query, banks })
  const tiles = cells.slice(0, banks * BANK_TILES - rules.tileOffset)
  return { tiles, banks: splitIntoBanks(tiles, rules), rules }
}

/** The tiles keep their numbers, and their bytes are those of `FILE?as=tiles`, so that the linker stores them once. */
function convertWithGivenTiles(
  map: TileMap,
  size: Size,
  query: Query,
  { name, members }: TilesetFiles<Drawing>,
): Tiled {
  const [{ path, picture }] = members
  const { tiles, banks, rules } = cutGivenTiles(path, picture, size, query)
  const wayOut = `Add it to ${path}${query.overlay ? '' : ', or add fit to use the nearest tile'}.`
  const background = {
    banks,
    names: nameSettledTiles(map, banks, rules, wayOut),
    columns: map.columns,
    tileOffset: rules.tileOffset,
  }
  const sheet = { banks: [tiles], tileOffset: 0 }
  const share = (parts: Part[]) => [...parts.map((part) => markShared(part, name)), encodeNames(background)]
  const parts = share(encodeBackground(sheet, plainTables(tiles)))
  const converted = { as: 'bg', parts, facts: { ...listFacts(background, size), tileCount: tiles.length } }
  if (query.reorder === false) return converted
  return { ...converted, rearrange: (pricer, effort) => share(rearrangeBackground(sheet, false, pricer, effort)) }
}
