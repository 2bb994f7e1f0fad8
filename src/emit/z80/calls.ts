// What the assembly macros and the C macros have in common.
import { type Block, chunkedParts, type LinkedPart, type Piece, type Program } from '../../link/program.ts'
import { type Destination, destinations } from '../../targets/coleco/depackers/index.ts'

const VRAM_BYTES = 0x4000

/** A macro that the game uses. It hands over to the part's own macro, whose name ends in `suffix`. */
export interface Macro {
  name: string
  suffix: string
  to: Destination
  /** The whole part; one chunk, to its place in the part; or one chunk, to the very address given. */
  unpacks: 'part' | 'chunk' | 'chunk_at'
}

export function macrosOf(program: Program): Macro[] {
  const kinds: Macro['unpacks'][] = chunkedParts(program).length > 0 ? ['chunk_at', 'chunk', 'part'] : ['part']
  return kinds.flatMap((unpacks) =>
    destinations.map((to) => ({
      name: `${program.settings.prefix}unpack_${to}${unpacks === 'part' ? '' : `_${unpacks}`}`,
      suffix: suffixOf(unpacks, to),
      ...{ to, unpacks },
    })),
  )
}

export const suffixOf = (unpacks: Macro['unpacks'], to: Destination): string =>
  ({ part: '_to_', chunk: '_chunk_to_', chunk_at: '_chunk_at_' })[unpacks] + to

/** Why the macro cannot take this part, if it cannot. */
export function refusalOf({ label, dataOnly, pieces, chunk, bytes }: LinkedPart, macro: Macro): string | undefined {
  const [{ to }] = pieces
  if (dataOnly) return `${label} is dataOnly, so it has no depacker`
  if (to !== 'both' && to !== macro.to) return `${label} was built with to=${to}. Use to=both`
  if (macro.unpacks !== 'part' && !chunk) return `${label} has no chunks. Add chunk=N to its query`
  if (macro.to === 'vram' && macro.unpacks !== 'chunk_at' && bytes.length > VRAM_BYTES) {
    return `${label} is larger than VRAM`
  }
}

/** What goes in BC, for the routines that take it. */
export const thirdArgumentOf = ({ codec, label, size }: Piece): string =>
  codec === 'dan0' ? `${label}_values` : String(size)

/** Each block's MegaCart bank. It is empty for a standard cartridge. */
export function banksOf({ settings, banks }: Program): Map<Block, number> {
  if (settings.cartridge !== 'megacart') return new Map()
  return new Map(banks.flatMap(({ blocks, index }) => blocks.map((block) => [block, index] as const)))
}

/** `<label>_bank` for each stream on a MegaCart, for games that read stored parts where they lie. */
export function bankConstants(program: Program): [name: string, value: number][] {
  return [...banksOf(program)].flatMap(([block, bank]) =>
    block.labels.map(({ name }): [string, number] => [`${name}_bank`, bank]),
  )
}
