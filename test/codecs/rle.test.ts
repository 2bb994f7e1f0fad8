import fc from 'fast-check'
import { expect, test } from 'vitest'
import { concatBytes } from '../../src/codecs/bytes.ts'
import { rle } from '../../src/codecs/rle.ts'
import { AssetError } from '../../src/errors.ts'
import { anyData, edgeInputs, filled, fromHex, mixed } from '../support/data.ts'

/** The least size, by trying every block at every position. */
function leastSize(bytes) {
  const sizes = Array(bytes.length + 1)
    .fill(Infinity)
    .with(0, 1)
  for (let at = 0; at < bytes.length; at++) {
    for (let n = 1, isRun = true; n <= 128 && at + n <= bytes.length; n++) {
      isRun &&= n <= 127 && bytes[at + n - 1] === bytes[at]
      sizes[at + n] = Math.min(sizes[at + n], sizes[at] + (isRun ? 2 : 1 + n))
    }
  }
  return sizes.at(-1)
}

test.each([
  ['', 'ff'],
  ['01 02 03', '02 01 02 03 ff'],
  ['07 07 07 07 01', '83 07 00 01 ff'],
  ['09'.repeat(127), 'fe 09 ff'],
])('%s packs to %s', (plain, packed) => {
  expect(rle.pack(fromHex(plain), {}).bytes).toEqual(fromHex(packed))
  expect(rle.unpack(fromHex(packed), {})).toEqual(fromHex(plain))
})

test('any data comes back from the smallest stream there is, which is also its price', () => {
  const check = (bytes) => {
    const stream = rle.pack(bytes, {}).bytes
    expect(rle.unpack(stream, {})).toEqual(bytes)
    expect(stream.length).toBe(leastSize(bytes))
    expect(rle.pricer({}).price(bytes)).toBe(8 * stream.length)
  }
  Object.values(edgeInputs).forEach(check)
  fc.assert(fc.property(anyData(), check), { seed: 1, numRuns: 200 })
})

test('every cut stream is refused', () => {
  const stream = rle.pack(mixed(300), {}).bytes
  for (let length = 0; length < stream.length; length++) {
    expect(() => rle.unpack(stream.subarray(0, length), {})).toThrow(AssetError)
  }
})

test('so is one that unpacks to more than the limit', () => {
  expect(() => rle.unpack(concatBytes([filled(300_000, 0xfe), [0xff]]), {})).toThrow(/more than/)
})
