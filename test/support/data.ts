import fc from 'fast-check'
import { concatBytes } from '../../src/codecs/bytes.ts'
import { seededRandom } from '../../src/random.ts'

export const fromHex = (hex) => Uint8Array.from(Buffer.from(hex.replaceAll(' ', ''), 'hex'))
export const fromText = (text) => new TextEncoder().encode(text)
export const filled = (length, value = 0) => new Uint8Array(length).fill(value)

export function noise(length, seed = 1) {
  const random = seededRandom(seed)
  return Uint8Array.from({ length }, () => random(256))
}

/** Runs, noise, small alphabets and repeats, in stretches of every length: something for each codec. */
export function mixed(length, seed = 1) {
  const random = seededRandom(seed)
  const bytes = []
  while (bytes.length < length) {
    const [kind, value, back] = [random(4), random(256), 1 + random(bytes.length || 1)]
    for (let left = 1 + random(random(8) ? 24 : 400); left > 0; left--) {
      bytes.push([value, random(256), (value + random(3)) & 255, bytes[bytes.length - back] ?? 0][kind])
    }
  }
  return Uint8Array.from(bytes.slice(0, length))
}

/** Inputs at the edges of the formats' counters, by name. */
export const edgeInputs = {
  'one byte': Uint8Array.of(0x5a),
  'one zero': Uint8Array.of(0),
  'leading zeros': concatBytes([filled(3), noise(20)]),
  'one leading zero': Uint8Array.of(0, 1, 2, 1, 2, 1, 2, 0, 2, 1, 2, 1, 1, 0, 2, 1, 2, 0, 1, 2),
  'all zeros': filled(1000),
  'literals, then a run': concatBytes([noise(130), filled(200, 7)]),
  'long literals and a long match': concatBytes([noise(700), noise(700)]),
  ...Object.fromEntries(
    [126, 127, 128, 129, 254, 255, 256, 257, 512, 513].flatMap((length) => [
      [`a run of ${length}`, concatBytes([[1], filled(length, 0xaa), [2]])],
      [`${length} literals`, noise(length, length)],
    ]),
  ),
}

/** For property tests: non-empty data, both arbitrary and compressible. */
export const anyData = (maxLength = 1500) =>
  fc.oneof(
    fc.uint8Array({ minLength: 1, maxLength: 64 }),
    fc.tuple(fc.integer({ min: 1, max: maxLength }), fc.nat()).map(([length, seed]) => mixed(length, seed)),
  )
