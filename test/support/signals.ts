// Data of the kinds that 3R and squeeze are for.
import { seededRandom } from '../../src/random.ts'

export const words = (values) => new Uint8Array(Uint32Array.from(values).buffer)

export const sine = (length) =>
  Uint8Array.from({ length }, (_, i) => Math.round(128 + 127 * Math.sin((2 * Math.PI * i) / length)))

/** One value in twenty is from 1 to 15, and the others are 0. */
export function sparse(length, seed = 1) {
  const random = seededRandom(seed)
  return Uint8Array.from({ length }, () => (random(20) ? 0 : 1 + random(15)))
}

/** Two 16-bit tones with a little hiss. */
export function stereo(frames) {
  const random = seededRandom(frames)
  const tone = (_, i) => Math.round((i & 1 ? 9000 : 30000) * Math.sin(i / (i & 1 ? 29 : 83))) + random(8)
  const bytes = new Uint8Array(Int16Array.from({ length: 2 * frames }, tone).buffer)
  return { bytes, shape: { kind: 'samples', bits: 16, channels: 2 } as const }
}

/** A grainy true-colour gradient with a disc in it. */
export function sky(width, height) {
  const random = seededRandom(width)
  const pixel = (_, i) => {
    const [x, y, grain] = [(i % width) / width, Math.floor(i / width) / height, random(4)]
    const colour =
      Math.hypot(x - 0.6, y - 0.4) < 0.2 ? [250, 220, 90] : [40 + 180 * y, 60 + 80 * y + 30 * x, 200 - 90 * y]
    return colour.reduce((word, level, channel) => word | ((level + grain) << (8 * channel)), 0)
  }
  const bytes = words(Array.from({ length: width * height }, pixel))
  return { bytes, shape: { kind: 'pixels', width, height, offset: 0 } as const }
}

/** Like machine code: some words are common, many share their top 24 bits, and the rest are noise. */
export function codeLike(count, seed = 1) {
  const random = seededRandom(seed)
  const stock = Array.from({ length: 1 + (count >> 3) }, () => 0xe0000000 + random(2 ** 24) * 16)
  const common = () => stock[random(1 + random(stock.length))]
  return words(
    Array.from({ length: count }, () => [0, common(), common(), common() ^ random(256), random(2 ** 32)][random(5)]),
  )
}

const repeated = (values, times) => words(Array.from({ length: times }, () => values).flat())

/** What Acorn's own packer corrupts, and the limits of squeeze's tables. */
export const awkwardWords = {
  'a step of over 2^31': repeated([5, 0xf0000000], 20),
  'a first step of 2^31': repeated([0x7fffffff], 20),
  'a lone 0xffffffff': repeated([0xffffffff], 20),
  'a lone long of all ones': words(Array.from({ length: 40 }, (_, i) => 0xffffff00 + 6 * i)),
  'a long of zero': words(Array.from({ length: 8 }, (_, i) => 1 + 30 * i)),
  'runs of entries': repeated(
    Array.from({ length: 40 }, (_, i) => i + 1),
    3,
  ),
  'full tables': words(
    Array.from(
      { length: 12_000 },
      (_, i) => (i % 2000) * 0x20100 + (i < 6000 ? 1 : 0x10000 + Math.floor(i / 2000) * 40),
    ),
  ),
}
