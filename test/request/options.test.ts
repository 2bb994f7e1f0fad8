import { expect, test } from 'vitest'
import { resolveSettings } from '../../src/request/options.ts'

test.each([
  [{ targt: 'snes' }, /Did you mean target/],
  [undefined, /no target is given/],
  [{ target: 'snes', buffer: '$7f0000' }, /an address, as a number, or a label/],
])('the options %j are refused with the way out', (options, message) => {
  expect(() => resolveSettings(options)).toThrow(message)
})
