// Metasprites as PVSnesLib's oamMetaDraw functions read them. The table begins with a 4-byte pointer to each frame.
// A frame has four words for each object (x, y, the object's number in the sheet, attributes), and then an x of -128.

import { encodeWords, readWords } from '../../codecs/bytes.ts'
import { measureGrid } from '../grid.ts'
import { listObjects, placeObjects, type SpriteObject } from './metasprites.ts'
import type { Cell, Scene, SnesFormat } from './model.ts'

const END_OF_FRAME = 0xff80

/** The pointers hold offsets from the start of the table, to which the linker adds its address. */
export function encodePvsneslibMetasprites(scene: Scene): { bytes: Uint8Array; pointers: number[] } {
  const frames = listObjects(scene)
  const words = new Array<number>(2 * frames.length).fill(0)
  for (const [frame, objects] of frames.entries()) {
    words[2 * frame] = 2 * words.length
    for (const { x, y, tile, attributes } of objects) words.push(x, y, tile, attributes)
    words.push(END_OF_FRAME)
  }
  return { bytes: encodeWords(words), pointers: frames.map((_, frame) => 4 * frame) }
}

export function decodePvsneslibMetasprites(bytes: Uint8Array, format: SnesFormat): Cell[] {
  const words = readWords(bytes)
  const frames = Array.from({ length: measureGrid(format).frames }, (_, frame) => {
    const objects: SpriteObject[] = []
    for (let at = words[2 * frame] / 2; at < words.length && words[at] !== END_OF_FRAME; at += 4) {
      const [x, y, tile, attributes] = words.subarray(at, at + 4)
      objects.push({ x, y, tile, attributes })
    }
    return objects
  })
  return placeObjects(frames, format)
}
