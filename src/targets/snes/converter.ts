import { AssetError, UsageError } from '../../errors.ts'
import { CLEAR, type Picture, type Source } from '../../loaders/content.ts'
import { timingOf } from '../animation.ts'
import { shapeOf } from '../grid.ts'
import type { Conversion, Converted, Converter } from '../target.ts'
import { charactersIn } from './characters.ts'
import { toRgb } from './colour.ts'
import { planFor } from './format.ts'
import type { Model } from './model.ts'
import { passThrough } from './native.ts'
import { checkOverflow, vramWarnings } from './overflow.ts'
import { colourIn } from './palette/index.ts'
import { layoutOf, partsOf, sceneOf } from './parts.ts'
import { rearrange } from './rearrange/index.ts'
import { draw, drawTiles } from './render.ts'
import { cut } from './sheet.ts'
import { collectTiles } from './tiles.ts'

/** A picture through the stages: cells, palettes, tiles. `partsOf` then writes the map and the rest. */
export function modelOf(picture: Picture, source: Source): { model: Model; warnings: string[] } {
  const { query } = source
  const plan = planFor(picture, query)
  const { as, table, tileSize } = plan
  const reorder = query.reorder ?? !picture.indexed
  const isBackground = as === 'bg' || as === 'mode7'
  const merge = query.merge ?? isBackground
  if (query.flip && !merge)
    throw new UsageError('flip does nothing unless tiles are merged\nAdd merge, or remove flip.')
  // Without a table nothing says which cells are flipped, so flips have to be asked for.
  const flips = merge && as !== 'mode7' && (query.flip ?? table !== 'none')
  const { columns, rows } = shapeOf(plan)
  const dropEmpty = table === 'metasprites' && (merge || columns * rows > 1)

  const sheet = cut(picture, plan)
  const { palettes, pinned, painted, warnings } = colourIn(sheet, plan, source, reorder)
  const { tiles, cells } = collectTiles(painted, sheet.cells, tileSize, { merge, flips, dropEmpty })
  if (tiles.length === 0) throw new AssetError('every pixel is see-through, so there are no sprites\nDraw some.')
  const isPacked = !query.palette && (reorder || !picture.indexed)
  if (table === 'none' && isPacked && new Set(cells.map((cell) => cell.palette)).size > 1) {
    const wayOut = as === 'tiles' ? 'add map=rows' : 'remove metasprites=false'
    warnings.push(`the tiles use ${palettes.length} sub-palettes and no part says which uses which; ${wayOut} for that`)
  }

  const freeTiles = reorder && isBackground && merge
  const colours = reorder && !query.palette
  const freedom = {
    colours,
    pinned,
    cellPalettes: colours && table !== 'none',
    tileOrder: freeTiles,
    flips: freeTiles && flips,
  }
  const model = { format: { ...plan, opaque: sheet.opaque }, palettes, tiles, cells, freedom }
  checkOverflow(model)
  return { model, warnings: [...warnings, ...vramWarnings(model)] }
}

function factsOf({ format, tiles, palettes }: Model): Converted['facts'] {
  const { as, bpp, width, height, frameWidth, frameHeight, tileSize, table } = format
  const { columns, rows, frames } = shapeOf(format)
  return {
    ...{ bpp, width, height, tileCount: charactersIn(tiles.length, tileSize), paletteCount: palettes.length },
    ...(as === 'sprites' && { frameWidth, frameHeight, frameCount: frames, objectSize: tileSize }),
    ...((table === 'screens' || table === 'rows') && { mapWidth: columns, mapHeight: rows }),
  }
}

const render = (converted: Converted): Picture => draw(sceneOf(converted))

/** Compares the bytes, drawn again, with their source, so that a fault in any stage stops the build and never reaches a game. */
function verify({ pixels: shown }: Picture, { width, pixels }: Picture): void {
  for (let i = 0; i < pixels.length; i++) {
    if (((shown[i] ^ pixels[i]) & (CLEAR ^ 0x070707)) === 0) continue
    const place = `x=${i % width}, y=${Math.floor(i / width)}`
    throw new Error(`the converted picture differs from its source at ${place}; this is a bug in retropack`)
  }
}

function convert(source: Source): Conversion {
  const { art } = source
  if (art.kind === 'tiles') return passThrough(art, source)
  if (art.kind === 'screen') {
    throw new AssetError(
      'the file is a ColecoVision screen, which the SNES cannot show\nSave it as a PNG, or use as=bytes.',
    )
  }
  const { model, warnings } = modelOf(art.picture, source)
  const { format } = model
  const timing = timingOf(format.as === 'sprites' ? art.picture.animation : undefined, format)
  const allParts = (chosen: Model) => [...partsOf(chosen), ...timing.parts]
  const facts = { ...factsOf(model), ...timing.facts }
  const converted = { as: format.as, parts: allParts(model), facts, layout: layoutOf(model) }
  const rendered = render(converted)
  verify(rendered, art.picture)
  const { colours, tileOrder } = model.freedom
  if (!colours && !tileOrder) return { ...converted, warnings }
  return { ...converted, warnings, rendered, rearrange: (pricer, effort) => allParts(rearrange(model, pricer, effort)) }
}

function inspect(converted: Converted) {
  const scene = sceneOf(converted)
  return { tiles: drawTiles(scene), palettes: scene.palettes.map((palette) => palette.map(toRgb)) }
}

export const snesConverter: Converter = { convert, render, inspect }
