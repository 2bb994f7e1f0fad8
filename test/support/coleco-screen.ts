import { expect } from 'vitest'
import { CLEAR } from '../../src/loaders/content.ts'
import { palettes } from '../../src/targets/coleco/palettes.ts'
import { backgroundOf } from '../machines/openmsx.ts'

/** Checks that the VDP's background is the top left of `picture`, and is see-through wherever that has no pixel. */
export function expectShows(state, { width, height, pixels }) {
  const wrong = backgroundOf(state).findIndex((number, at) => {
    const [x, y] = [at & 255, at >> 8]
    return (number ? palettes.mame[number] : CLEAR) !== (x < width && y < height ? pixels[y * width + x] : CLEAR)
  })
  expect(wrong < 0 ? 'none' : `x=${wrong & 255}, y=${wrong >> 8}`, 'the first wrong pixel').toBe('none')
}
