// The table begins with a 16-bit offset for each frame, and one more for the end. From each offset to the next lie that
// frame's objects as OAM has them: x, y, character, vhoopppN. Positions count from the frame's top left corner.

import { encodeWords, readWords } from '../../codecs/bytes.ts'
import { measureGrid } from '../grid.ts'
import { firstCharacter, tileAtCharacter } from './characters.ts'
import { type Cell, NO_TILE, type Scene, type SnesFormat } from './model.ts'

/** One hardware object of a frame. `attributes` is OAM's vhoopppN, with N clear. */
export interface SpriteObject {
  x: number
  y: number
  tile: number
  attributes: number
}

/** By frame, the objects of the cells that have a tile. */
export function listObjects({ format, cells, priorities }: Scene): SpriteObject[][] {
  const { tileSize, paletteOffset } = format
  const { columns, rows, frames } = measureGrid(format)
  return Array.from({ length: frames }, (_, frame) => {
    const first = frame * columns * rows
    return cells.slice(first, first + columns * rows).flatMap(({ tile, palette, flip }, i) => {
      if (tile === NO_TILE) return []
      const priority = priorities?.[first + i] ?? format.priority
      const attributes = (flip << 6) | (priority << 4) | ((palette + paletteOffset) << 1)
      return { x: (i % columns) * tileSize, y: Math.floor(i / columns) * tileSize, tile, attributes }
    })
  })
}

/** The reverse of `listObjects`. */
export function placeObjects(frames: SpriteObject[][], format: SnesFormat): Cell[] {
  const { tileSize, paletteOffset } = format
  const { columns, rows } = measureGrid(format)
  const cells = new Array<Cell>(frames.length * columns * rows).fill({ tile: NO_TILE, palette: 0, flip: 0 })
  for (const [frame, objects] of frames.entries()) {
    for (const { x, y, tile, attributes } of objects) {
      const palette = ((attributes >> 1) & 7) - paletteOffset
      cells[(frame * rows + y / tileSize) * columns + x / tileSize] = { tile, palette, flip: attributes >> 6 }
    }
  }
  return cells
}

export function encodeMetasprites(scene: Scene): Uint8Array {
  const { format } = scene
  const frames = listObjects(scene)
  const words = new Array<number>(frames.length + 1)
  for (const [frame, objects] of frames.entries()) {
    words[frame] = 2 * words.length
    for (const { x, y, tile, attributes } of objects) {
      words.push(x | (y << 8), (attributes << 8) | (firstCharacter(tile, format) + format.tileOffset))
    }
  }
  words[frames.length] = 2 * words.length
  return encodeWords(words)
}

export function decodeMetasprites(bytes: Uint8Array, format: SnesFormat): Cell[] {
  const words = readWords(bytes)
  const frames = Array.from({ length: measureGrid(format).frames }, (_, frame) => {
    const objects: SpriteObject[] = []
    for (let at = words[frame] / 2; at < words[frame + 1] / 2; at += 2) {
      const tile = tileAtCharacter((words[at + 1] & 511) - format.tileOffset, format)
      objects.push({ x: words[at] & 255, y: words[at] >> 8, tile, attributes: words[at + 1] >> 8 })
    }
    return objects
  })
  return placeObjects(frames, format)
}
