// What a query makes of a picture of some size, and the combinations that it cannot have.
import { AssetError, UsageError } from '../../errors.ts'
import type { Query } from '../../request/query.ts'
import { count, formatList } from '../../request/wording.ts'
import { checkWholeTiles, measureGrid, plainGrid } from '../grid.ts'
import { BANK_TILES, type BankRules } from './background.ts'
import type { Size } from './tiles.ts'

export const LARGEST_ROM = 0x100000
export const SCREEN: Size = { width: 256, height: 192 }
const kinds = ['screen', 'bg', 'tiles', 'sprites'] as const
export type PictureKind = (typeof kinds)[number]

const isScreen = ({ width, height }: Size) => width === SCREEN.width && height === SCREEN.height
export const fitsScreen = ({ width, height }: Size) => width <= SCREEN.width && height <= SCREEN.height

export function chooseKind(size: Size, query: Query): PictureKind {
  const usual = isScreen(size) && !query.tileset && !query.maxTiles ? 'screen' : 'bg'
  const as = kinds.find((kind) => kind === (query.as ?? usual))
  if (!as) throw new UsageError(`the ColecoVision has no as=${query.as}\nUse as=${formatList([...kinds, 'bytes'])}.`)
  const { merge, tileOffset = 0 } = query
  if (tileOffset >= BANK_TILES)
    throw new UsageError(`a name is one byte, so tileOffset cannot be ${tileOffset}\nUse 0 to 255.`)
  const needsNames = (['merge', 'tileOffset', 'tileset'] as const).find((name) => query[name])
  if (as === 'screen' && needsNames) {
    throw new UsageError(`a screen has no name table, so it cannot take ${needsNames}\nUse as=bg.`)
  }
  if (as === 'tiles' && query.tileset) {
    throw new UsageError('tileset makes a name table for a picture, so it does not go with as=tiles\nUse as=bg.')
  }
  if (as === 'tiles' && tileOffset > 0 && !hasNames(as, query)) {
    throw new UsageError('tileOffset has no name table to be written in\nRemove it, or add merge.')
  }
  if (merge === false && (query.tileset || query.maxTiles)) {
    throw new UsageError(`${query.tileset ? 'tileset' : 'maxTiles'} stores equal tiles once\nRemove merge=false.`)
  }
  if (query.overlay && !fitsScreen(size)) {
    throw new AssetError(
      `the size is ${size.width}x${size.height}, but overlay places sprites on a screen of 256x192\n` +
        'Use crop= or a smaller picture, or fit in place of overlay.',
    )
  }
  return as
}

export const hasNames = (as: PictureKind, { merge, maxTiles }: Query) => as === 'bg' || Boolean(merge || maxTiles)

/** How much is cut into tiles: the picture, or with `pad` all of a screen. */
export function measureTiledArea(size: Size, as: PictureKind, query: Query): Size {
  if (as === 'screen') {
    if (isScreen(size) || (fitsScreen(size) && query.pad)) return SCREEN
    const wayOut = fitsScreen(size) ? 'pad to fill it out with see-through pixels' : 'resize=256x192 and dither'
    throw new AssetError(
      `the size is ${size.width}x${size.height}, but a screen is 256x192\nResize the picture, add ${wayOut}, or use as=bg.`,
    )
  }
  if (!query.pad) checkWholeTiles(plainGrid(size, 8), as)
  const { columns, rows } = measureGrid(plainGrid(size, 8))
  if (!hasNames(as, query) && 8 * columns * rows > LARGEST_ROM) {
    throw new AssetError(
      `the patterns of ${count(columns * rows)} tiles cannot fit the target coleco, which holds at most ${LARGEST_ROM} bytes\n` +
        'Use a smaller picture, or as=bg to store equal tiles once.',
    )
  }
  return size
}

/** `height` is that of the tallest picture that uses the tiles. */
export function chooseBankRules(height: number, as: PictureKind, query: Query): BankRules {
  const { merge = true, tileOffset = 0, maxTiles = Number.POSITIVE_INFINITY } = query
  const usual = as === 'bg' && height <= SCREEN.height && maxTiles > BANK_TILES ? 3 : 1
  const banked = (query.banks ?? usual) === 3
  if (banked && height > SCREEN.height) {
    throw new AssetError(`the picture is ${height} pixels high, but three banks cover 192\nUse banks=1.`)
  }
  return { banked, merge, tileOffset }
}
