import type { Picture } from '../../loaders/content.ts'
import type { Query } from '../../request/query.ts'
import { buildTiming } from '../animation.ts'
import { checkWholeTiles, type Grid, measureGrid, spriteGrid } from '../grid.ts'
import type { Conversion } from '../target.ts'
import { type Numbered, paintNumbers } from './colours.ts'
import { chooseKind, measureTiledArea, type PictureKind } from './kinds.ts'
import { formatPalette } from './palettes.ts'
import { checkSpriteQuery, convertSprites, namesPerSprite } from './sprites.ts'
import { convertTiled, type Drawing } from './tiled.ts'
import type { TilesetFiles } from './tileset.ts'

/** Chooses what to make of a picture, and refuses what its size alone rules out before any pixel is looked at. */
export function checkPicture(picture: Picture, query: Query): PictureKind {
  const as = chooseKind(picture, query)
  if (as === 'sprites') checkSpriteGrid(picture, query)
  else measureTiledArea(picture, as, query)
  return as
}

function checkSpriteGrid(picture: Picture, query: Query): Grid {
  const grid = spriteGrid(picture, query)
  if (!query.pad) checkWholeTiles(grid, 'sprites')
  checkSpriteQuery(grid, query)
  return grid
}

function convertSheet(picture: Numbered, query: Query): Conversion {
  const grid = checkSpriteGrid(picture.source, query)
  const { parts, spriteCount, places, warnings } = convertSprites(picture, grid, query)
  const { width, height, frameWidth, frameHeight, tileSize } = grid
  const timing = buildTiming(picture.source.animation, grid)
  const counts = {
    frameCount: measureGrid(grid).frames,
    spriteCount,
    tileCount: spriteCount * namesPerSprite(tileSize),
  }
  return {
    as: 'sprites',
    parts: [...parts, ...timing.parts],
    facts: { width, height, frameWidth, frameHeight, objectSize: tileSize, ...counts, ...timing.facts },
    layout: { places },
    expected: paintNumbers(picture),
    warnings: [...picture.warnings, ...warnings],
  }
}

/** Converts a picture whose colours have been numbered, exactly. */
export function convertDrawing(
  drawing: Drawing,
  as: PictureKind,
  query: Query,
  tileset?: TilesetFiles<Drawing>,
): Conversion {
  const converted = as === 'sprites' ? convertSheet(drawing, query) : convertTiled(drawing, as, query, tileset)
  return withLayout(converted, drawing.palette, query)
}

export function withLayout(conversion: Conversion, palette: number[], { tileOffset = 0 }: Query): Conversion {
  return { ...conversion, layout: { ...conversion.layout, palette: formatPalette(palette), tileOffset } }
}
