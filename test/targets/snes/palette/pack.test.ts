import fc from 'fast-check'
import { expect, test } from 'vitest'
import { packPalettes } from '../../../../src/targets/snes/palette/pack.ts'
import { plantedSets } from '../support.ts'

const holds = (palettes, sets) => sets.every((set) => palettes.some((palette) => set.every((c) => palette.includes(c))))

/** Whether sets fit in `count` bins, by trying every bin for every set. */
function canFit(sets, capacity, count, bins = Array(count).fill([])) {
  if (sets.length === 0) return true
  return bins.some((bin, i) => {
    const grown = [...new Set([...bin, ...sets[0]])]
    return grown.length <= capacity && canFit(sets.slice(1), capacity, count, bins.with(i, grown))
  })
}

test('small problems get the true least number, or a proof that there is none', () => {
  const sets = fc.array(fc.uniqueArray(fc.nat(7), { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 9 })
  const check = (sets) => {
    const { palettes, failure } = packPalettes(sets, 3, 4)
    const least = [1, 2, 3, 4].find((count) => canFit(sets, 3, count))
    expect(failure ?? palettes.length).toBe(least ?? 'proven')
    expect(failure || holds(palettes, sets)).toBeTruthy()
  }
  fc.assert(fc.property(sets, check), { seed: 1, numRuns: 200 })
})

test.each([1, 2, 3, 4])('finds eight full, overlapping palettes again (seed %i)', (seed) => {
  const sets = plantedSets(300, { seed })
  const { palettes, failure } = packPalettes(sets, 15, 8)
  expect(failure).toBeUndefined()
  expect(holds(palettes, sets)).toBe(true)
  expect(Math.max(...palettes.map((palette) => palette.length))).toBeLessThanOrEqual(15)
})

test('the order of the tiles makes no difference', () => {
  const sets = plantedSets(80, { count: 5 })
  expect(packPalettes(sets.map((set) => set.toReversed()).reverse(), 15, 8)).toEqual(packPalettes(sets, 15, 8))
})

test('says so when it gives up', () => {
  expect(packPalettes(plantedSets(150, { count: 100, pool: 40, most: 4 }), 15, 6).failure).toBe('gave up')
})
