// `tileset=`: a map against given tiles, or one tile set for several maps.
import { AssetError } from '../../errors.ts'
import type { Picture, Source } from '../../loaders/content.ts'
import { within } from '../../loaders/damage.ts'
import { counted } from '../../request/wording.ts'
import { openFileList } from '../file-list.ts'
import type { Part } from '../target.ts'
import {
  BANK_ROWS,
  BANK_TILES,
  type Background,
  type BankRules,
  buildBackground,
  cellBox,
  encodeNames,
  nameCells,
  type TileMap,
} from './background.ts'
import { drawNativeTiles } from './native.ts'
import type { ColecoTile } from './tiles.ts'

export interface Member<T> {
  path: string
  picture: T
}

/** The files that `tileset=` names. One file gives the tiles themselves, and several are maps that share theirs. */
export interface TilesetFiles<T> {
  /** The same for every asset that names these files. */
  name: string
  members: Member<T>[]
}

export function loadTilesetPictures(source: Source, palette?: number[]): TilesetFiles<Picture> | undefined {
  if (source.query.tileset === undefined) return undefined
  const { paths, name } = openFileList(source, source.query.tileset)
  const members = paths.map((path) => {
    const content = source.load(path)
    if (content.kind === 'picture') return { path, picture: content.picture }
    if (content.kind !== 'screen') throw new AssetError(`${path} is not a picture\nName pictures in tileset=.`)
    return {
      path,
      picture: drawNativeTiles((paths.length === 1 && content.tileSet) || content, content.width, palette),
    }
  })
  return { name, members }
}

/** Given tiles lie in VRAM as `as=tiles` stores them, so each 256 of them are the bank of one third. */
export function splitIntoBanks(tiles: ColecoTile[], { banked, tileOffset }: BankRules): ColecoTile[][] {
  const thirds = banked ? [0, 1, 2] : [0]
  const banks = thirds.map((third) => tiles.slice(BANK_TILES * third, BANK_TILES * (third + 1) - tileOffset))
  return banks.filter((bank) => bank.length > 0)
}

/** The tiles of all the maps, each once in each bank. */
export function gatherTiles(maps: (Member<Picture> & TileMap)[], rules: BankRules): ColecoTile[][] {
  let banks: ColecoTile[][] = []
  for (const map of maps) banks = within(map.path, () => buildBackground(map, rules, banks).banks, map.picture)
  return banks
}

/** Names each cell of a map by tiles that are settled. `wayOut` is the advice for a cell that has none. */
export function nameSettledTiles(map: TileMap, banks: ColecoTile[][], rules: BankRules, wayOut: string): number[][] {
  const { names } = nameCells(map, rules, banks)
  const missing = names.flatMap((bankNames, bank) =>
    bankNames.flatMap((name, cell) =>
      name < (banks[bank]?.length ?? 0) ? [] : [cellBox(bank * BANK_ROWS * map.columns + cell, map.columns)],
    ),
  )
  if (missing.length === 0) return names
  const [{ x, y }] = missing
  const bank = rules.banked ? Math.floor(y / (8 * BANK_ROWS)) : 0
  const among = `the ${counted(banks[bank]?.length ?? 0, 'tile')} that ${rules.banked ? 'its third' : 'the map'} can name`
  const others = missing.length > 1 ? `, and the same goes for ${counted(missing.length - 1, 'more cell')}` : ''
  throw new AssetError(`the tile at x=${x}, y=${y} is not among ${among} in the tile set${others}\n${wayOut}`, missing)
}

/**
 * A shared tile set with a name table that names each tile once. Rearranging that depends on no one map, and its name
 * table then tells where each tile went.
 */
export const withEachTileNamed = (banks: ColecoTile[][], tileOffset: number): Background => ({
  banks,
  names: banks.map((tiles) => [...tiles.keys()]),
  tileOffset,
})

export const markShared = (part: Part, setName: string): Part => ({
  ...part,
  sharedAs: `the ${part.name} of tileset=${setName}`,
})

/** Turns the parts of `withEachTileNamed`, rearranged or not, into those of one map. */
export function shareParts(parts: Part[], background: Required<Background>, setName: string): Part[] {
  const { banks, names } = background
  return parts.map((part) => {
    if (part.name !== 'names') return markShared(part, setName)
    const renamed = names.flatMap((bankNames, bank) => {
      const start = banks.slice(0, bank).reduce((sum, tiles) => sum + tiles.length, 0)
      return bankNames.map((name) => part.bytes[start + name])
    })
    return { ...encodeNames(background), bytes: Uint8Array.from(renamed) }
  })
}
