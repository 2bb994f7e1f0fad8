import type { Box } from '../../errors.ts'
import type { Format } from './model.ts'

export type Grid = Pick<Format, 'width' | 'height' | 'frameWidth' | 'frameHeight' | 'tileSize'>

/** The cells across and down one frame, and the number of frames. */
export function shapeOf({ width, height, frameWidth, frameHeight, tileSize }: Grid) {
  return {
    columns: Math.ceil(frameWidth / tileSize),
    rows: Math.ceil(frameHeight / tileSize),
    frames: Math.ceil(width / frameWidth) * Math.ceil(height / frameHeight),
  }
}

/** Where each cell lies in the picture. A cell that overhangs its frame or the picture has a smaller box. */
export function boxesOf({ width, height, frameWidth, frameHeight, tileSize }: Grid): Box[] {
  const boxes: Box[] = []
  const clip = (start: number, end: number) => Math.max(0, Math.min(tileSize, end - start))
  for (let top = 0; top < height; top += frameHeight) {
    for (let left = 0; left < width; left += frameWidth) {
      const [right, bottom] = [Math.min(width, left + frameWidth), Math.min(height, top + frameHeight)]
      for (let y = top; y < top + frameHeight; y += tileSize) {
        for (let x = left; x < left + frameWidth; x += tileSize) {
          boxes.push({ x, y, width: clip(x, right), height: clip(y, bottom) })
        }
      }
    }
  }
  return boxes
}
