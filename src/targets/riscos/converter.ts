// The RISC OS converter: a picture becomes a sprite file or plain screen memory.
import { AssetError, UsageError } from '../../errors.ts'
import type { Picture, Source } from '../../loaders/content.ts'
import { decodeSprite, hasKnownMode } from '../../loaders/sprites/decode.ts'
import { splitSprites } from '../../loaders/sprites/file.ts'
import { buildTiming } from '../animation.ts'
import type { Conversion, Converted, Converter } from '../target.ts'
import { renderPixels, toPixels } from './pixels.ts'
import { createSheetMaker, LARGEST_PROGRAM, type SheetMaker } from './plan.ts'
import { renderSpriteFile, toSpriteFile } from './sprites.ts'

export function convertWithMaker(source: Source, maker: SheetMaker): Conversion {
  const { art, query } = source
  const { as = 'sprite' } = query
  if (as !== 'sprite' && as !== 'pixels') {
    throw new UsageError(`the target riscos has no as=${as}\nUse as=sprite, as=pixels or as=bytes.`)
  }
  if (art.kind !== 'picture') {
    const held = art.kind === 'tiles' ? 'tiles' : 'a screen'
    throw new AssetError(`the file holds ${held} converted for a console\nSave it as a PNG, or use as=bytes.`)
  }
  const conversion = as === 'sprite' ? toSpriteFile(art, source, maker) : toPixels(art.picture, maker)
  const animation = art.spriteFile ? undefined : art.picture.animation
  return animation ? withTiming(conversion, buildTiming(animation, animation)) : conversion
}

const convert = (source: Source): Conversion => convertWithMaker(source, createSheetMaker(source))

function withTiming({ rearrange, ...conversion }: Conversion, timing: Pick<Converted, 'parts' | 'facts'>): Conversion {
  return {
    ...conversion,
    parts: [...conversion.parts, ...timing.parts],
    facts: { ...conversion.facts, ...timing.facts },
    rearrange: rearrange && ((pricer, effort) => [...rearrange(pricer, effort), ...timing.parts]),
  }
}

/** The sprites of a file are drawn side by side. */
const render = (converted: Converted): Picture =>
  converted.as === 'sprite' ? renderSpriteFile(converted.parts[0].bytes) : renderPixels(converted)

function inspect(converted: Converted) {
  const images =
    converted.as === 'sprite'
      ? splitSprites(converted.parts[0].bytes).filter(hasKnownMode).map(decodeSprite)
      : [renderPixels(converted)]
  const palettes = images.flatMap(({ indexed }) =>
    indexed ? [indexed.palette.map((colour) => colour & 0xffffff)] : [],
  )
  return { palettes: [...new Map(palettes.map((palette) => [palette.join(), palette])).values()] }
}

export const riscosConverter: Converter = {
  room: { rom: LARGEST_PROGRAM, memory: LARGEST_PROGRAM },
  convert,
  render,
  inspect,
}
