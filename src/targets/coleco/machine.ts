import type { CodecName } from '../../codecs/codec.ts'
import type { Settings } from '../../request/settings.ts'
import type { Machine, Use } from '../target.ts'
import { needsBc, type Routine, routines } from './depackers/index.ts'

/** A MegaCart shows one bank at `window`. Reading `select + n` chooses bank n, so no data may lie from there on. */
export const megacart = { window: 0xc000, select: 0xffc0, bankSize: 0x3fc0, banks: 63 }

export const colecoMachine: Machine = {
  canUnpack: ({ codec, facts, interleave }) =>
    routines.some((routine) => routine.codec === codec) && !interleave && !facts.classic && !facts.backwards,

  depackersFor(uses, settings) {
    const depackers = routinesFor(uses, settings).map(({ name, bytes }) => ({ name, bytes }))
    const bytes = uses.reduce((sum, use) => sum + (use.chunked ? chunkEntrySize(use.codec, settings) : 0), 0)
    return bytes > 0 ? [...depackers, { name: 'chunk-tables', bytes }] : depackers
  },

  regionFor: (_codec, { cartridge }) =>
    cartridge === 'megacart'
      ? { name: 'data', bankSize: megacart.bankSize, banks: megacart.banks, align: 1 }
      : { name: 'data', bankSize: 0x8000, banks: 1, align: 1 },

  largestStream: () => 0x8000,
}

export function routinesFor(uses: Use[], { depacker }: Settings): Routine[] {
  return routines.filter(
    ({ codec, to, variant = depacker }) =>
      variant === depacker && uses.some((use) => use.codec === codec && (use.to === to || use.to === 'both')),
  )
}

/** An entry of a `<label>_chunks` table holds the bank on a MegaCart, then BC if the routine takes it, then HL. */
export function chunkEntrySize(codec: CodecName, { cartridge }: Settings): number {
  return (cartridge === 'megacart' ? 1 : 0) + (needsBc(codec) ? 2 : 0) + 2
}
