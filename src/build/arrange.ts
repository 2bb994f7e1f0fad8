import { sameBytes } from '../codecs/bytes.ts'
import type { CodecName } from '../codecs/codec.ts'
import { codecs } from '../codecs/index.ts'
import { type PackedPart, sizeOf } from '../link/packed.ts'
import type { Picture } from '../loaders/content.ts'
import type { Conversion, Converter, Part } from '../targets/target.ts'
import type { Packer } from './packer.ts'

/**
 * A codec stays in the running when it is this near the best on the plain conversion. The ratio allows for what
 * rearranging can gain, and the bytes for a smaller depacker.
 */
const NEAR = { ratio: 1.35, bytes: 600 }

/**
 * Packs the plain conversion, and then the target's rearrangement of it for each codec that could win. This is the
 * only place where a target's freedom meets a codec's prices.
 */
export function arrangementsOf(conversion: Conversion, converter: Converter, packer: Packer): PackedPart[][] {
  const plain = conversion.parts.map((part) => ({ ...part, packings: packer.pack(part) }))
  const arrangements = [plain]
  if (!conversion.rearrange) return arrangements

  let picture: Picture | undefined
  for (const codec of contenders(plain, packer.codecs)) {
    const options = packer.optionsFor(codec)
    const pricer = codecs[codec].pricer?.(options)
    if (!pricer) continue
    const parts = conversion.rearrange(pricer, options.effort ?? 'normal')
    if (plain.every((part, i) => sameBytes(part.bytes, parts[i].bytes))) continue
    picture ??= converter.render(conversion)
    checkSamePicture(picture, converter.render({ ...conversion, parts }))
    arrangements.push(parts.map((part, i) => repack(part, plain[i], codec, packer)))
  }
  return arrangements
}

function repack(part: Part, plain: PackedPart, tunedFor: CodecName, packer: Packer): PackedPart {
  if (sameBytes(part.bytes, plain.bytes)) return plain
  const near = contenders([plain], packer.codecs)
  return {
    ...part,
    packings: packer.pack(
      part,
      packer.codecs.filter((codec) => codec === tunedFor || near.includes(codec)),
    ),
  }
}

function contenders(parts: PackedPart[], offered: CodecName[]): CodecName[] {
  const sizeUnder = (codec: CodecName, { packings }: PackedPart) =>
    Math.min(...packings.filter((packing) => packing.codec === codec).map(sizeOf))
  const packed = parts.filter((part) => !part.stored)
  const sizes = offered.map((codec) => packed.reduce((sum, part) => sum + sizeUnder(codec, part), 0))
  return offered.filter((_, i) => sizes[i] <= Math.min(...sizes) * NEAR.ratio + NEAR.bytes)
}

function checkSamePicture(before: Picture, after: Picture): void {
  const bytesOf = ({ pixels }: Picture) => new Uint8Array(pixels.buffer, pixels.byteOffset, pixels.byteLength)
  if (before.width === after.width && Buffer.compare(bytesOf(before), bytesOf(after)) === 0) return
  throw new Error('rearranging changed the picture; this is a bug in retropack, which reorder=false avoids')
}
