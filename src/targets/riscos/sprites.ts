import { AssetError } from '../../errors.ts'
import type { Content, Picture, Source } from '../../loaders/content.ts'
import { within } from '../../loaders/damage.ts'
import { keyOut, toPicture } from '../../loaders/raster.ts'
import { decodeSprite, describeSprite, drawSprites } from '../../loaders/sprites/decode.ts'
import { joinSprites, renamed, splitSprites } from '../../loaders/sprites/file.ts'
import { stemOf } from '../../request/label.ts'
import type { Query } from '../../request/query.ts'
import type { Conversion, Part } from '../target.ts'
import { SpriteNames } from './names.ts'
import { type SheetMaker, sheetMaker } from './plan.ts'
import { isFree, rearrange } from './rearrange.ts'
import { type Sheet, spritesOf } from './sheet.ts'

/** A picture that we convert, or a sprite that goes through as it is. */
type Entry = { sheet: Sheet; warnings: string[] } | { sprite: Uint8Array }

/** Any of these has a sprite converted afresh. */
const converting = ['bpp', 'palette', 'mode', 'dpi', 'mask', 'transparent'] as const

/** `as=sprite`: the picture, and those that `with=` names, as one sprite file. */
export function toSpriteFile(art: Extract<Content, { kind: 'picture' }>, source: Source): Conversion {
  const { query } = source
  const names = new SpriteNames(query.spriteName)
  const maker = sheetMaker(source)
  const warnings: string[] = []
  const entries = entriesOf(art, source.stem, query, names, maker)
  for (const path of query.with ?? []) {
    within(path, () => {
      const content = source.load(path)
      entries.push(...entriesOf(content, stemOf(path.replace(/.*[/\\]/s, '')), query, names, maker))
      warnings.push(...(content.warnings ?? []).map((warning) => `in ${path}, ${warning}`))
    })
  }
  names.checkAllUsed()
  const sheets = entries.flatMap((entry) => ('sheet' in entry ? [entry.sheet] : []))
  const spritesWith = (chosen: Sheet[]) => {
    let next = 0
    return entries.flatMap((entry) => ('sheet' in entry ? spritesOf(chosen[next++]) : [entry.sprite]))
  }
  const sprites = spritesWith(sheets)
  const { image, mode } = describeSprite(sprites[0])
  // A file may have an extension area before its sprites, which only its own bytes keep.
  const unchanged = sheets.length === 0 && !query.with && !query.spriteName ? art.spriteFile : undefined
  const costed = (sheet: Sheet) => joinSprites(spritesOf(sheet))
  return {
    as: 'sprite',
    parts: [partOf(unchanged ?? joinSprites(sprites))],
    facts: { width: image.width, height: image.height, bpp: mode.bpp, mode: mode.value, spriteCount: sprites.length },
    warnings: [...warnings, ...names.warnings, ...entries.flatMap((entry) => ('sheet' in entry ? entry.warnings : []))],
    ...(sheets.some(isFree) && {
      rearrange: (pricer, effort) => [partOf(joinSprites(spritesWith(rearrange(sheets, costed, pricer, effort))))],
    }),
  }
}

function entriesOf(content: Content, stem: string, query: Query, names: SpriteNames, maker: SheetMaker): Entry[] {
  if (content.kind !== 'picture') throw new AssetError('this is not a picture\nRemove it from with=.')
  const { picture, spriteFile } = content
  if (!spriteFile) return [maker(picture, names.next(stem, picture.animation?.durations.length))]
  return splitSprites(spriteFile).map((sprite) => {
    const { name: own, mode, palette } = describeSprite(sprite)
    const [name] = names.next(own)
    if (!query.reorder && converting.every((parameter) => query[parameter] === undefined)) {
      return { sprite: name === own ? sprite : renamed(sprite, name) }
    }
    return within(`the sprite "${own}"`, () => {
      const raster = decodeSprite(sprite)
      if (query.transparent !== undefined) keyOut(raster, query.transparent)
      return maker(toPicture(raster), [name], { mode, hasPalette: palette.length > 0 })
    })
  })
}

function partOf(bytes: Uint8Array): Part {
  const part: Part = { name: 'sprite', bytes, fileType: 'ff9' }
  let most = 0
  // A part has one shape, so it goes to the largest true-colour sprite.
  for (const sprite of splitSprites(bytes)) {
    const { mode, image, imageAt } = describeSprite(sprite)
    if (mode.bpp === 32 && image.width * image.height > most) {
      most = image.width * image.height
      const offset = sprite.byteOffset - bytes.byteOffset + imageAt
      part.shape = { kind: 'pixels', width: image.width, height: image.height, offset }
    }
  }
  return part
}

export const renderSpriteFile = (bytes: Uint8Array): Picture => toPicture(drawSprites(splitSprites(bytes)))
