import { expect, test } from 'vitest'
import { seededRandom } from '../src/random.ts'
import { fuzzers } from './support/fuzz.ts'

// For a longer run, RETROPACK_FUZZ=100 tries a hundred times as many cases.
const scale = Number(process.env.RETROPACK_FUZZ ?? 1)

test.each(fuzzers)(
  'fuzzing %s gives only results and refusals',
  (_, fuzz, cases) => {
    for (let seed = 0; seed < cases * scale; seed++)
      expect(() => fuzz(seededRandom(seed)), `seed ${seed}`).not.toThrow()
  },
  120_000 * scale,
)
