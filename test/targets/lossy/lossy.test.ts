import { describe, expect, it } from 'vitest'
import { approximateLog2 } from '../../../src/codecs/log2.ts'
import { CLEAR } from '../../../src/loaders/content.ts'
import { searchBudget } from '../../../src/targets/lossy/budget.ts'
import { clusterVectors } from '../../../src/targets/lossy/cluster.ts'
import { bayerThreshold } from '../../../src/targets/lossy/ordered.ts'
import { resizePicture } from '../../../src/targets/lossy/resize.ts'
import { scorePicture } from '../../../src/targets/lossy/score.ts'
import { paint } from '../../support/pictures.ts'

const checkers = (size, dark, light) => paint(size, size, (x, y) => ((x + y) & 1 ? light : dark))
const coloursOf = ({ pixels }) => [...new Set(pixels)]

describe('resize', () => {
  it.each([3, 17, 100])('keeps a flat colour at %i pixels', (size) => {
    expect(coloursOf(resizePicture(checkers(40, 0x12fe80, 0x12fe80), { width: size, height: size }))).toEqual([
      0x12fe80,
    ])
  })

  it('averages fine detail instead of sampling it', () => {
    const { pixels } = resizePicture(checkers(64, 0, 0xc8c8c8), { width: 8, height: 8 })
    expect(pixels[27]).toBe(0x646464)
  })

  it('does not darken the edge of a see-through area', () => {
    const half = paint(30, 30, (x) => (x < 14 ? CLEAR : 0xff8000))
    expect(coloursOf(resizePicture(half, { width: 7, height: 7 }))).toEqual([CLEAR, 0xff8000])
  })

  it('resizes each frame of an animation on its own', () => {
    const animation = { frameWidth: 20, frameHeight: 20, durations: [100, 100], tags: [] }
    const frames = { ...paint(40, 20, (x) => (x < 20 ? 0xff0000 : 0x0000ff)), animation }
    const resized = resizePicture(frames, { width: 8, height: 8 })
    expect([resized.width, resized.animation.frameWidth, coloursOf(resized)]).toEqual([16, 8, [0xff0000, 0x0000ff]])
  })
})

it('scores an even error alike with and without blur, and a fine pattern far better with it', () => {
  const grey = checkers(32, 0x808080, 0x808080)
  expect(scorePicture(grey, grey)).toEqual({ changedPixels: 0 })
  expect(scorePicture(grey, checkers(32, 0x8a8a8a, 0x8a8a8a))).toEqual({
    changedPixels: 1024,
    psnr: 28.13,
    blurredPsnr: 28.13,
  })
  expect(scorePicture(grey, checkers(32, 0x767676, 0x8a8a8a)).blurredPsnr).toBeGreaterThan(50)
})

it("has Bayer's matrix", () => {
  const ranks = Array.from({ length: 16 }, (_, at) => 16 * bayerThreshold(at & 3, at >> 2, 4) - 0.5)
  expect(ranks).toEqual([0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5])
})

it.each([0.001, 0.7, 1, 3, 1000.5])('has the logarithm of %d', (value) => {
  expect(Math.abs(approximateLog2(value) - Math.log2(value))).toBeLessThan(0.008)
})

it('clusters the nearest vectors of a group first', () => {
  const vectors = [0, 100, 3, 110, 1].map((value, i) => ({ values: Float32Array.of(value), weight: 1, group: i >> 2 }))
  const membersOf = (...limits) => clusterVectors(vectors, ...limits).map(({ members }) => members.toSorted())
  expect(membersOf(4).toSorted()).toEqual([[0, 2], [1], [3], [4]])
  expect(membersOf(5, 2).toSorted()).toEqual([[0, 2], [1, 3], [4]])
})

describe('the search for a budget', () => {
  const attempt = (bitCost) => ({ bitCost, result: null, bytes: 100 + Math.round(9000 / Math.sqrt(1 + bitCost / 100)) })

  it.each([9000, 5000, 1000, 200])('comes close to %i bytes from below', (budget) => {
    const { bytes } = searchBudget(attempt, budget, 'normal')
    expect(bytes).toBeLessThanOrEqual(budget)
    expect(bytes).toBeGreaterThan(0.97 * budget)
  })

  it('takes the best picture when that fits', () => {
    expect(searchBudget(attempt, 10000, 'normal').bitCost).toBe(0)
  })
})
