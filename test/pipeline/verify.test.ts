// A fault in a converter or in a search must stop the build, on every target.
import { afterEach, describe, expect, it, vi } from 'vitest'
import { encodePng } from '../../src/loaders/png/encode.ts'
import { runJob } from '../../src/pipeline/job.ts'
import { resolveSettings } from '../../src/request/options.ts'
import { parseQuery } from '../../src/request/query.ts'
import { converters } from '../../src/targets/converters.ts'
import { paint } from '../support/pictures.ts'

const bytes = encodePng(paint(32, 16, (x, y) => ((x * y) % 5 < 2 ? 0xffffff : 0)))

/** The same parts, but for some bits of the last byte of the first, which holds pixels on every target. */
const spoil = ([first, ...others]) => [{ ...first, bytes: first.bytes.with(-1, first.bytes.at(-1) ^ 0x55) }, ...others]

afterEach(() => vi.restoreAllMocks())

describe.each(Object.keys(converters))('on %s', (target) => {
  function convertWith(fault) {
    const { convert } = converters[target]
    vi.spyOn(converters[target], 'convert').mockImplementation((source) => {
      const conversion = convert(source)
      return { ...conversion, ...fault(conversion.parts) }
    })
    const query = parseQuery('zx0&reorder', target)
    return runJob({ path: '/a.png', bytes, query, settings: resolveSettings({ target, effort: 'fast' }) })
  }

  it('a sound conversion passes', () => {
    expect(convertWith(() => ({}))).toHaveProperty('packed')
  })

  it('a conversion that changes a pixel is caught', () => {
    expect(() => convertWith((parts) => ({ parts: spoil(parts) }))).toThrow('converting changed the picture')
  })

  it('a rearrangement that changes a pixel is caught', () => {
    const fault = (parts) => ({ rearrange: () => spoil(parts) })
    expect(() => convertWith(fault)).toThrow('rearranging changed the picture')
  })
})
