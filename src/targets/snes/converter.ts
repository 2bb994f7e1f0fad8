// The SNES converter: a picture becomes tiles, a map or metasprites, and a palette.
import { AssetError } from '../../errors.ts'
import { CLEAR, type Picture, type Source } from '../../loaders/content.ts'
import { buildTiming } from '../animation.ts'
import { measureGrid } from '../grid.ts'
import type { Conversion, Converted, Converter } from '../target.ts'
import { type BuiltModel, buildModel } from './build-model.ts'
import { countCharacters } from './characters.ts'
import { reduceTo15Bits, toBgr15, toRgb } from './colour.ts'
import { hasMap } from './format.ts'
import { numberTilesByMap } from './map-order.ts'
import type { SnesModel } from './model.ts'
import { passThrough } from './native.ts'
import { backdropColour, type PaletteChoice } from './palette/index.ts'
import { decodeScene, describeLayout, encodeScene, markGivenPalette } from './parts.ts'
import { rearrangeModel } from './rearrange/index.ts'
import { drawScene, drawTiles } from './render.ts'
import { buildTilesetMap, type TilesetMap } from './tileset/index.ts'

function convert(source: Source): Conversion {
  const { art } = source
  if (art.kind === 'tiles') return passThrough(art, source)
  if (art.kind === 'screen') {
    throw new AssetError(
      'the file is a ColecoVision screen, which the SNES cannot show\nSave it as a PNG, or use as=bytes.',
    )
  }
  return convertExactly(art.picture, source)
}

/** Converts a picture that the console can show as it is. For `fitted`, see `buildModel`. */
export function convertExactly(original: Picture, source: Source, fitted?: PaletteChoice): Conversion {
  const { tileset } = source.query
  const built = tileset
    ? buildTilesetMap(original, tileset, source, fitted)
    : buildWithOwnTiles(original, source, fitted)
  const { picture, model, choice, warnings, search } = built
  const { format } = model
  const timing = buildTiming(format.as === 'sprites' ? picture.animation : undefined, format)
  const encode = (chosen: SnesModel) => [
    ...encodeScene(chosen).map((part) => markGivenPalette(built.markShared(part), choice.given?.sharedName)),
    ...timing.parts,
  ]
  const conversion: Conversion = {
    as: format.as,
    parts: encode(model),
    facts: { ...collectFacts(model), ...timing.facts },
    layout: describeLayout(model),
    warnings,
    expected: predictPicture(picture, built),
  }
  if (search && (model.freedom.colours || model.freedom.tileOrder)) {
    conversion.rearrange = (pricer, effort) => encode(search.follow(rearrangeModel(search.model, pricer, effort)))
  }
  if (!tileset && model.freedom.tileOrder && format.as === 'bg' && format.tileSize === 8) {
    conversion.numberTilesByMap = (parts) =>
      encode(numberTilesByMap({ ...model, ...decodeScene({ ...conversion, parts }) }, model.freedom.flips))
  }
  return conversion
}

/** A picture with tiles of its own. */
function buildWithOwnTiles(picture: Picture, source: Source, fitted?: PaletteChoice): TilesetMap {
  const built = buildModel(picture, source, fitted)
  return { ...built, picture, markShared: (part) => part, search: { model: built.model, follow: (model) => model } }
}

function collectFacts({ format, tiles, palettes }: SnesModel): Converted['facts'] {
  const { as, bpp, width, height, frameWidth, frameHeight, tileSize } = format
  const { columns, rows, frames } = measureGrid(format)
  return {
    bpp,
    width,
    height,
    tileCount: countCharacters(tiles.length, format),
    paletteCount: palettes.length,
    ...(as === 'sprites' && { frameWidth, frameHeight, frameCount: frames, objectSize: tileSize }),
    ...(hasMap(format) && { mapWidth: columns, mapHeight: rows }),
  }
}

/** The picture as the console shows it: without the low three bits of each channel, and with the backdrop at index 0. */
function predictPicture({ width, height, pixels, indexed }: Picture, { choice, zeroEntries }: BuiltModel): Picture {
  const shown = pixels.map((rgb) => (rgb === CLEAR ? CLEAR : reduceTo15Bits(rgb)))
  const backdrop = toRgb(backdropColour(choice))
  for (const entry of zeroEntries) {
    if (!indexed || toBgr15(indexed.palette[entry]) === toBgr15(backdrop)) continue
    for (let at = 0; at < shown.length; at++) if (indexed.indices[at] === entry) shown[at] = backdrop
  }
  return { width, height, pixels: shown }
}

const render = (converted: Converted): Picture => drawScene(decodeScene(converted))

function inspect(converted: Converted) {
  const scene = decodeScene(converted)
  return { tiles: drawTiles(scene), palettes: scene.palettes.map((palette) => palette.map(toRgb)) }
}

export const snesConverter: Converter = { room: { rom: 0x800000, memory: 0x20000 }, convert, render, inspect }
