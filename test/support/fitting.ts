import { packingSize } from '../../src/link/packed.ts'
import { packArrangements } from '../../src/pipeline/arrange.ts'
import { convertOrFit } from '../../src/pipeline/fit.ts'
import { Packer } from '../../src/pipeline/packer.ts'
import { verifyByDrawing } from '../../src/pipeline/verify.ts'
import { resolveSettings } from '../../src/request/options.ts'
import { converters } from '../../src/targets/converters.ts'
import { memoryFile, paint, sourceOf } from './pictures.ts'

/**
 * Fits a picture, or the first of some files, and packs it. The parts are drawn and compared with the fitted
 * picture, so each result is one that the machine can show.
 */
export function fitAndPack(target, input, query) {
  const text = /\b(pix|zx0|sdd1)\b/.test(query) ? query : `${query}&store`
  const source = sourceOf(input.pixels ? input : memoryFile(input), text, target)
  const settings = { ...resolveSettings({ target, effort: 'fast' }), cartridge: 'lorom' }
  const conversion = convertOrFit(source, settings)
  const sizes = packArrangements(
    verifyByDrawing(conversion, converters[target]),
    new Packer(source.query, settings),
  ).map((parts) => parts.reduce((sum, { packings }) => sum + Math.min(...packings.map(packingSize)), 0))
  const named = Object.fromEntries(conversion.parts.map(({ name, bytes }) => [name, bytes]))
  return { ...conversion, ...named, packedSize: Math.min(...sizes) }
}

/** Smooth ramps with a disc and some grain, so that no two tiles are alike. */
export const paintPhoto = (width, height, tint = 0) =>
  paint(width, height, (x, y) => {
    const grain = (Math.imul(x * 73 + y * 1511, 0x9e3779b1) >>> 28) & 15
    const red = Math.floor((200 * x) / width) + 20 + grain
    const green = Math.floor((160 * y) / height) + 50
    const isDisc = (x - width / 2) ** 2 + (y - height / 2) ** 2 < (height / 3) ** 2
    return (isDisc ? (green << 16) | (red << 8) | 90 : (red << 16) | (green << 8) | (230 - (green >> 1))) ^ tint
  })

/** The places at which two pictures differ, going by the bits of `mask`. */
export const listChanges = (a, b, mask = -1) =>
  [...a.pixels.keys()].filter((at) => (a.pixels[at] & mask) !== (b.pixels[at] & mask))

export const listPlaces = ({ pixels }, rgb) => [...pixels.keys()].filter((at) => pixels[at] === rgb)
