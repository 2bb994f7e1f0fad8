import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { candidatesFor } from '../../src/codecs/3r/candidates.ts'
import { encode } from '../../src/codecs/3r/encode.ts'
import { threeR } from '../../src/codecs/3r/index.ts'
import { packChecked } from '../../src/codecs/index.ts'
import { AssetError } from '../../src/errors.ts'
import vectors from '../fixtures/3r.json'
import { anyData, edgeInputs, filled, fromHex, noise } from '../support/data.ts'
import { sine, sky, sparse, stereo } from '../support/signals.ts'

const share = (bytes, options?) => packChecked('3r', bytes, options).bytes.length / bytes.length

describe('the 3R bitstream', () => {
  it.each(vectors)('reads the frozen stream: $name', ({ plainHex, packedHex }) => {
    expect(threeR.unpack(fromHex(packedHex), {})).toEqual(fromHex(plainHex))
  })

  it('reads a tree that was worked out from the manual', () => {
    // 32 values, maximum 1; a sum of 1 in 0..32; then right, right, left, left, right.
    const bits = ['11100001', '00001', '00110', '000000'].join('').match(/.{8}/g)
    const stream = Uint8Array.of(32, 0, 0, 0, ...bits.map((byte) => Number.parseInt(byte, 2)))
    expect(threeR.unpack(stream, {})).toEqual(filled(32).fill(1, 25, 26))
  })

  it('ends with an error on every cut-off stream, and on a length that it cannot hold', () => {
    const { bytes } = packChecked('3r', sky(9, 9).bytes, { shape: sky(9, 9).shape })
    for (let cut = 0; cut < bytes.length; cut++) {
      expect(() => threeR.unpack(bytes.subarray(0, cut), {})).toThrow(AssetError)
    }
    expect(() => threeR.unpack(fromHex('ffffff00 80'), {})).toThrow(/cannot hold/)
  })
})

describe('packing with 3R', () => {
  it.each(Object.entries({ ...edgeInputs, nothing: filled(0) }))('round-trips %s', (_, bytes) => {
    for (const bits of [undefined, 8, 16]) expect(threeR.unpack(threeR.pack(bytes, { bits }).bytes, {})).toEqual(bytes)
  })

  it('round-trips any data through every filter', () => {
    const property = fc.property(anyData(900), fc.integer({ min: 1, max: 20 }), (bytes, width) => {
      const shape = { kind: 'pixels', width, height: Math.floor((bytes.length - 3) / 4 / width), offset: 3 }
      for (const filter of [...candidatesFor(bytes.length, {}), ...candidatesFor(bytes.length, { shape })]) {
        expect(Buffer.from(threeR.unpack(encode(bytes, filter), {})).equals(bytes)).toBe(true)
      }
    })
    fc.assert(property, { seed: 3, numRuns: 40 })
  })

  it('halves a sine table, shrinks sparse values to 15% and grows noise by 2% at most', () => {
    for (const options of [{}, { bits: 8 }]) {
      expect(share(sine(256), options)).toBeLessThanOrEqual(0.5)
      expect(share(sparse(4096), options)).toBeLessThanOrEqual(0.15)
      expect(share(noise(256), options)).toBeLessThanOrEqual(1.02)
    }
  })

  it('chooses filters by the shape', () => {
    const sound = stereo(2000)
    expect(packChecked('3r', sound.bytes, sound).facts).toEqual({ bits: 16, filter: 'second-differences+2-channels' })
    const picture = sky(40, 30)
    expect(packChecked('3r', picture.bytes, picture).facts.filter).toMatch(/differences\+(rows|hilbert)\+/)
  })

  it('prices bytes within a tenth of their packed size', () => {
    for (const bytes of [sine(2000), sparse(4000), noise(1000)]) {
      const ratio = threeR.pricer({}).price(bytes) / 8 / packChecked('3r', bytes).bytes.length
      expect(Math.abs(ratio - 1)).toBeLessThan(0.1)
    }
  })

  it('keeps to one channel and first differences with bits=8', () => {
    for (const { bytes, shape } of [stereo(500), { bytes: sine(64) }, { bytes: sparse(999) }]) {
      expect([0, 2]).toContain(packChecked('3r', bytes, { bits: 8, shape }).bytes[3])
    }
  })
})
