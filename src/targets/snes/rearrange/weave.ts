// Chooses how each tile is stored. What one costs depends on those before it, so this is a beam search along the set.
import type { Tally } from '../../../codecs/pricer.ts'
import type { Model } from '../model.ts'
import type { Search } from './search.ts'
import { storing, type Variant, variantsOf } from './variants.ts'

/** A choice for the tiles so far. */
interface Strand {
  tally: Tally
  mapBits: number
  last?: Variant
  before?: Strand
}

function extended(strands: Strand[], variants: Variant[], width: number): Strand[] {
  const offers = []
  for (const before of strands) {
    for (const last of variants) {
      const mapBits = before.mapBits + last.mapBits
      offers.push({ before, last, mapBits, bits: before.tally.priceWith(last.bytes) + mapBits })
    }
  }
  return offers
    .sort((a, b) => a.bits - b.bits)
    .slice(0, width)
    .map(({ before, last, mapBits }) => ({ before, last, mapBits, tally: before.tally.with(last.bytes) }))
}

/** The same tiles in the same order, each with the flip and the sub-palette that suit its place. */
export function woven(model: Model, { judge: { forTiles }, plan }: Search): Model {
  const hasChoice = model.freedom.flips || (model.freedom.cellPalettes && model.palettes.length > 1)
  if (!hasChoice || !forTiles.tally || plan.beam === 0) return model
  const variants = variantsOf(model, forTiles.favours)
  let strands: Strand[] = [{ tally: forTiles.tally(), mapBits: 0 }]
  for (const ways of variants) strands = extended(strands, ways, plan.beam)
  const chosen: Variant[] = []
  for (let strand: Strand | undefined = strands[0]; strand?.last; strand = strand.before) chosen.push(strand.last)
  return storing(model, chosen.reverse())
}
