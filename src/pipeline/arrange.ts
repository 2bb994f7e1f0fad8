import { sameBytes } from '../codecs/bytes.ts'
import { type CodecName, codecNames } from '../codecs/codec.ts'
import { codecs } from '../codecs/index.ts'
import type { Pricer } from '../codecs/pricer.ts'
import { type PackedPart, packingSize } from '../link/packed.ts'
import type { Conversion, Part } from '../targets/target.ts'
import type { Packer } from './packer.ts'
import { keepQuickArrangements } from './within.ts'

/**
 * How far behind the best a codec may be on the plain conversion and still win in the end. Rearranging does most for
 * codecs that predict bits. These margins only save time, by skipping searches that are unlikely to win.
 */
const CATCH_UP: Record<Pricer['favours'], number> = { 'predictable-bits': 1.35, matches: 1.15, runs: 1.1 }
/** A codec may also win by having the smaller depacker. */
const DEPACKER_BYTES = 600

interface Contender {
  codec: CodecName
  pricer: Pricer
}

/**
 * Packs the plain conversion, and then the target's rearrangement of it for each codec that could win. This is the
 * only place where a target's freedom meets a codec's prices.
 */
export function packArrangements(conversion: Conversion, packer: Packer): PackedPart[][] {
  packer.checkPartCodecs(conversion.parts)
  const plain = conversion.parts.map((part) => packer.pack(part))
  const arrangements = [plain]
  const { rearrange } = conversion
  if (!rearrange) return keepQuickArrangements(arrangements, packer.timeLimit)

  for (const kin of contenders(plain, packer)) {
    const [{ codec, pricer }] = kin
    const parts = rearrange(pricer, packer.optionsFor(codec).effort ?? 'normal')
    const inMapOrder = favoursMapFilter(plain, kin) ? conversion.numberTilesByMap?.(parts) : undefined
    for (const own of inMapOrder ? [parts, inMapOrder] : [parts]) {
      const repacked = plain.map((part) => repack(part, own, kin, packer))
      if (repacked.some((part, i) => part !== plain[i])) arrangements.push(repacked)
    }
  }
  return keepQuickArrangements(arrangements, packer.timeLimit)
}

/** Whether the map filter helps one of these codecs on the plain conversion. */
const favoursMapFilter = (plain: PackedPart[], kin: Contender[]): boolean =>
  plain.some(({ packings }) => packings.some((own) => own.mapFilter && kin.some(({ codec }) => codec === own.codec)))

/** The part's size under a codec, or its smallest if it cannot take that one. */
function sizeUnder(codec: CodecName, { packings }: PackedPart): number {
  const own = packings.filter((packing) => packing.codec === codec)
  return Math.min(...(own.length > 0 ? own : packings).map(packingSize))
}

/** The codecs that could win. Those that favour the same thing are together, the best first, and share one search. */
function contenders(parts: PackedPart[], packer: Packer): Contender[][] {
  const packed = parts.filter((part) => !part.stored)
  const totalUnder = (codec: CodecName) => packed.reduce((sum, part) => sum + sizeUnder(codec, part), 0)
  const isOffered = (codec: CodecName) =>
    packed.some(({ packings }) => packings.some((packing) => packing.codec === codec))
  const offered = codecNames.filter(isOffered).sort((a, b) => totalUnder(a) - totalUnder(b))
  const kinds = new Map<Pricer['favours'], Contender[]>()
  for (const codec of offered) {
    const pricer = codecs[codec].pricer?.(packer.optionsFor(codec))
    if (!pricer || totalUnder(codec) > totalUnder(offered[0]) * CATCH_UP[pricer.favours] + DEPACKER_BYTES) continue
    kinds.set(pricer.favours, [...(kinds.get(pricer.favours) ?? []), { codec, pricer }])
  }
  return [...kinds.values()]
}

/**
 * Packs a part's rearrangement with the codecs that it was made for, and with any that did as well on the plain part.
 * A part that the target does not know of, such as a map's table of objects, stays as it is.
 */
function repack(plain: PackedPart, rearranged: Part[], kin: Contender[], packer: Packer): PackedPart {
  const part = rearranged.find(({ name }) => name === plain.name)
  if (!part || sameBytes(part.bytes, plain.bytes)) return plain
  const toBeat = sizeUnder(kin[0].codec, plain)
  const isWorthTrying = (codec: CodecName) =>
    kin.some((contender) => contender.codec === codec) || sizeUnder(codec, plain) <= toBeat
  return packer.pack(part, isWorthTrying)
}
