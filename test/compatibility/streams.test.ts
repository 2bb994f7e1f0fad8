// Streams that released versions wrote. Every later decoder must read them, so add to streams.json but never change it.
import { expect, test } from 'vitest'
import { codecNames } from '../../src/codecs/codec.ts'
import { unpack } from '../../src/core.ts'
import released from '../fixtures/streams.json'

const bytesOf = (base64) => new Uint8Array(Buffer.from(base64, 'base64'))

test.each(released.streams)('$codec $options of $input, from $version', ({ codec, options, input, packed }) => {
  const plain = bytesOf(released.inputs[input])
  const { classic, backwards } = options
  expect(unpack(codec, bytesOf(packed), { classic, backwards, size: plain.length })).toEqual(plain)
})

test('every codec has some', () => {
  expect(new Set(released.streams.map(({ codec }) => codec))).toEqual(new Set(codecNames))
})
