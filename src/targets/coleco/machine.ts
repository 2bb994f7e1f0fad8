import type { Machine } from '../target.ts'

/** Reading any of a MegaCart's last 64 addresses switches banks, so no data may lie there. */
const MEGACART_BANK = 0x4000 - 64

export const colecoMachine: Machine = {
  canUnpack: ({ codec, facts, interleave }) =>
    ['store', 'rle', 'dan0', 'dan0alt', 'zx0'].includes(codec) && !interleave && !facts.classic && !facts.backwards,
  depackersFor: () => [],
  regionFor: (_codec, { cartridge }) =>
    cartridge === 'megacart'
      ? { name: 'data', bankSize: MEGACART_BANK, banks: 63, align: 1 }
      : { name: 'data', bankSize: 0x8000, banks: 1, align: 1 },
  largestStream: () => 0x4000,
}
