import { CLEAR } from '../../src/loaders/content.ts'

/** A frame's pixels as 0xRRGGBB, without the bits that the console does not have. */
export function pixelsOf({ rgba }) {
  return new Int32Array(256 * 224).map(
    (_, i) => ((rgba[4 * i] << 16) | (rgba[4 * i + 1] << 8) | rgba[4 * i + 2]) & 0xf8f8f8,
  )
}

/** The screen that pictures make, each `{ picture, x, y }` in front of those before it. */
export function screenOf(layers, backdrop = 0) {
  const screen = new Int32Array(256 * 224).fill(backdrop & 0xf8f8f8)
  for (const { picture, x = 0, y = 0 } of layers) {
    for (let row = Math.max(0, y); row < Math.min(224, y + picture.height); row++) {
      for (let column = Math.max(0, x); column < Math.min(256, x + picture.width); column++) {
        const pixel = picture.pixels[(row - y) * picture.width + column - x]
        if (pixel !== CLEAR) screen[row * 256 + column] = pixel & 0xf8f8f8
      }
    }
  }
  return screen
}

/** Where two screens first differ, or nothing. */
export function differenceOf(shown, expected) {
  const at = shown.findIndex((pixel, i) => pixel !== expected[i])
  if (at < 0) return undefined
  return `x=${at & 255}, y=${at >> 8} is ${shown[at].toString(16)}, not ${expected[at].toString(16)}`
}
