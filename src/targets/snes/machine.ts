import type { Settings } from '../../request/settings.ts'
import type { Machine, Region } from '../target.ts'
import { bufferOf, CGRAM_BYTES, CHUNK_ENTRY_BYTES } from './calls.ts'
import { routinesFor, usesChip } from './routines.ts'

const KB = 1024
/** The most that one DMA moves, and that a 16-bit index reaches. */
const LARGEST_STREAM = 64 * KB
/** A buffer with less room than this is a mistake, which the macros report. */
const SMALLEST_BUFFER = 256

/** WLA-DX and asar know only the LoROM side of an S-DD1 cartridge, so the macros work out the chip's addresses. */
export const linksChipBanks = ({ assembler }: Settings) => assembler !== 'wla-dx' && assembler !== 'asar'

export const snesMachine: Machine = {
  canUnpack({ codec, facts, size, interleave, lane }) {
    // What fits CGRAM may be a palette, and CGRAM cannot be written in two passes.
    if (interleave && (codec === 'store' || lane || size % 2 === 1 || size <= CGRAM_BYTES)) return false
    // The chip's routine halves the size, in which 65,536 is written as 0.
    if (interleave && codec === 'sdd1' && size >= LARGEST_STREAM) return false
    if (codec === 'zx0') return !facts.classic && !facts.backwards
    if (codec === '3r') return facts.bits === 8 && ['none', 'differences'].includes(facts.filter ?? 'none')
    return codec !== 'squeeze'
  },

  depackersFor(uses, settings) {
    const tables = uses.filter((use) => use.chunked).length * CHUNK_ENTRY_BYTES
    return routinesFor(uses, settings).map(({ name, bytes }) => ({
      name,
      bytes: name === 'chunk' ? bytes + tables : bytes,
    }))
  },

  regionFor(codec, settings): Region {
    if (usesChip(codec, settings)) {
      const [bankSize, banks] = linksChipBanks(settings) ? [1024 * KB, 4] : [32 * KB, 64]
      return { name: 'sdd1', bankSize, banks, align: 1 }
    }
    const { cartridge } = settings
    const bankSize = cartridge === 'hirom' ? 64 * KB : 32 * KB
    return { name: 'data', bankSize, banks: cartridge === 'lorom' ? 128 : 64, align: 1 }
  },

  largestStream(codec, settings) {
    const buffer = bufferOf(settings)
    if (codec !== 'zx0' || settings.to === 'ram' || typeof buffer === 'string') return LARGEST_STREAM
    // DMA stays in the buffer's bank. Pieces are even, so that each starts on a VRAM word.
    return Math.max(SMALLEST_BUFFER, (LARGEST_STREAM - (buffer & 0xffff)) & ~63)
  },

  notesOn(uses, { buffer }) {
    const sizes = uses.filter(({ codec, to }) => codec === 'zx0' && to !== 'ram').map(({ size }) => size)
    if (buffer !== undefined || sizes.length === 0) return []
    const last = 0x7f0000 + sizes.reduce((a, b) => Math.max(a, b)) - 1
    return [
      `ZX0 reaches VRAM and CGRAM through WRAM, and overwrites $7F0000 to $${last.toString(16).toUpperCase()}. Set the buffer option to choose the place.`,
    ]
  },
}
