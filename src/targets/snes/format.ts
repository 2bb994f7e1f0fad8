// What a query makes of a picture: its kind, depth, grid and table.
import { AssetError, UsageError } from '../../errors.ts'
import type { Picture } from '../../loaders/content.ts'
import type { Query } from '../../request/query.ts'
import { formatList } from '../../request/wording.ts'
import {
  checkCellCount,
  checkWholeTiles,
  type Grid,
  heightOfTile,
  measureGrid,
  plainGrid,
  spriteGrid,
} from '../grid.ts'
import type { SnesFormat } from './model.ts'
import type { Merging } from './tiles.ts'

const kinds = ['bg', 'tiles', 'sprites', 'mode7'] as const
const depths = { bg: [2, 4, 8], tiles: [2, 4, 8], sprites: [4], mode7: [8] } as const

/** A format but for what only the pixels can tell. */
export type FormatPlan = Omit<SnesFormat, 'opaque'>

export const hasMap = ({ table }: Pick<SnesFormat, 'table'>): boolean => table === 'screens' || table === 'rows'

/** Fills in the query's defaults, and refuses what the console cannot do. */
export function planFormat(picture: Picture, query: Query): FormatPlan {
  const as = kinds.find((kind) => kind === (query.as ?? 'bg'))
  if (!as) throw new UsageError(`the SNES has no as=${query.as}\nUse as=${formatList([...kinds, 'bytes'])}.`)
  const bpp = chooseDepth(as, query.bpp)
  const grid = chooseGrid(picture, as, query)
  checkCellCount(grid)
  if (!query.pad) checkWholeTiles(grid, as)
  const { tileOffset = 0, paletteOffset = 0, priority = 0 } = query
  if (priority > 1 && as !== 'sprites') {
    throw new UsageError(`a map has one priority bit, so priority cannot be ${priority}\nUse 0 or 1.`)
  }
  if (paletteOffset > 0 && bpp === 8) {
    throw new UsageError('paletteOffset does not go with bpp=8, which has one palette\nRemove it.')
  }
  if (query.tile === '16x8' && bpp === 8) {
    throw new UsageError('tile=16x8 is for modes 5 and 6, which have no 8bpp layer\nUse bpp=2 or 4.')
  }
  const table = chooseTable(as, grid, query)
  if (table === 'pvsneslib' && tileOffset > 0) {
    throw new UsageError(
      "tileOffset does not go with PVSnesLib's metasprites, which count whole objects from the start of the sheet\n" +
        'Remove it, or use metaspriteFormat=oam.',
    )
  }
  const unwritten = (['tileOffset', 'priority'] as const).find((name) => table === 'none' && name in query)
  if (unwritten) {
    const wayOut = as === 'tiles' ? 'add map=rows' : 'remove metasprites=false'
    throw new UsageError(`${unwritten} has no table to be written in\nRemove it, or ${wayOut}.`)
  }
  return { as, bpp, ...grid, table, tileOffset, paletteOffset, priority }
}

export function chooseDepth(as: SnesFormat['as'], asked: number | undefined): SnesFormat['bpp'] {
  const allowed: readonly SnesFormat['bpp'][] = depths[as]
  const bpp = allowed.find((depth) => depth === (asked ?? (as === 'mode7' ? 8 : 4)))
  if (!bpp) throw new UsageError(`as=${as} cannot have bpp=${asked} on the SNES\nUse bpp=${formatList(allowed)}.`)
  return bpp
}

export function chooseGrid(picture: Picture, as: SnesFormat['as'], query: Query): Grid {
  if (as === 'sprites') return spriteGrid(picture, query)
  return query.tile === '16x8' ? plainGrid(picture, 16, 8) : plainGrid(picture, query.tile ?? 8)
}

export function planMerging(plan: FormatPlan, query: Query): Merging {
  const { as, table } = plan
  const merge = query.tileset !== undefined || (query.merge ?? (as === 'bg' || as === 'mode7'))
  if (query.flip && !merge) {
    throw new UsageError('flip does nothing unless tiles are merged\nAdd merge, or remove flip.')
  }
  // Without a table nothing says which cells are flipped, so flips have to be asked for.
  const flips = merge && as !== 'mode7' && (query.flip ?? table !== 'none')
  const { columns, rows } = measureGrid(plan)
  // Some of PVSnesLib's functions find an object by counting, so its sheets keep their empty ones.
  const dropEmpty = table === 'pvsneslib' ? merge : table === 'metasprites' && (merge || columns * rows > 1)
  return { merge, flips, dropEmpty }
}

function chooseTable(as: SnesFormat['as'], grid: Grid, query: Query): SnesFormat['table'] {
  const longest = Math.max(grid.frameWidth, grid.frameHeight)
  const size = `${grid.frameWidth}x${grid.frameHeight}`
  if (as === 'tiles') return query.map ?? 'none'
  const fitsFourScreens = grid.frameWidth <= 64 * grid.tileSize && grid.frameHeight <= 64 * heightOfTile(grid)
  if (as === 'bg') return query.map ?? (fitsFourScreens ? 'screens' : 'rows')
  if (as === 'mode7') {
    if (longest <= 1024 || query.map === 'rows') return query.map ?? 'screens'
    throw new AssetError(
      `the picture is ${size}, but the Mode 7 map covers 1024x1024\nCrop it, or add map=rows for a map that you stream.`,
    )
  }
  if (query.metasprites === false) return 'none'
  if (longest <= 256) return query.metaspriteFormat === 'pvsneslib' ? 'pvsneslib' : 'metasprites'
  throw new AssetError(
    `a frame is ${size}, but a metasprite covers at most 256x256\nGive a smaller frame=, or add metasprites=false.`,
  )
}
