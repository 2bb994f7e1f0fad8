import type { Box } from '../../errors.ts'
import { CLEAR, type Picture } from '../../loaders/content.ts'
import { boxesOf, plainGrid } from '../grid.ts'
import { charactersIn } from './characters.ts'
import { toRgb } from './colour.ts'
import { NO_TILE, type Scene } from './model.ts'
import { flipMask } from './tiles.ts'

/** What the console shows. */
export function draw({ format, palettes, tiles, cells }: Scene): Picture {
  const { width, height, tileSize } = format
  const behind = format.opaque ? toRgb(palettes[0][0]) : CLEAR
  const colours = palettes.map((palette) => Int32Array.from(palette, (bgr, slot) => (slot ? toRgb(bgr) : behind)))
  const pixels = new Int32Array(width * height).fill(behind)

  function drawCell(tile: Uint8Array, palette: Int32Array, mask: number, box: Box): void {
    for (let y = 0; y < box.height; y++) {
      let to = (box.y + y) * width + box.x
      for (let at = y * tileSize, end = at + box.width; at < end; at++) pixels[to++] = palette[tile[at ^ mask]]
    }
  }

  const boxes = boxesOf(format)
  for (let i = 0; i < cells.length; i++) {
    const { tile, palette, flip } = cells[i]
    if (tile !== NO_TILE) drawCell(tiles[tile], colours[palette], flipMask(tileSize, flip), boxes[i])
  }
  return { width, height, pixels }
}

/** The tiles as they lie in VRAM, 16 characters to a row, each in the colours of the first cell that shows it. */
export function drawTiles(scene: Scene): Picture {
  const { tileSize } = scene.format
  const cells = scene.tiles.map((_, tile) => ({ tile, palette: 0, flip: 0 }))
  for (const { tile, palette } of scene.cells.toReversed()) if (tile !== NO_TILE) cells[tile].palette = palette
  const size = { width: 128, height: Math.ceil(charactersIn(cells.length, tileSize) / 16) * 8 }
  return draw({ ...scene, format: { ...scene.format, ...plainGrid(size, tileSize) }, cells })
}
