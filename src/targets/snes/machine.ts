import type { CodecName } from '../../codecs/codec.ts'
import { UsageError } from '../../errors.ts'
import type { Settings } from '../../request/settings.ts'
import type { Use } from '../depacker-table.ts'
import type { Footprint, Machine, Region } from '../machine.ts'
import { countDescriptorBytes, POINTER_BYTES } from './depackers/descriptors.ts'
import { CHUNK_ENTRY_BYTES } from './depackers/records.ts'
import {
  BANK_BYTES,
  CGRAM_BYTES,
  idlePageLabel,
  isReserved,
  ramOptions,
  ramPlace,
  reservedRamLabel,
  snesTable,
} from './depackers/table.ts'
import { list65816Routines } from './routines.ts'
import { countSharedWork } from './shared-work.ts'

const KB = 1024

/** A page, and the two bytes of the pointer that nmi-handler.s puts aside. */
const IDLE_PAGE_BYTES = 258

const ramUses = { buffer: 'ZX0 reaches VRAM and CGRAM through WRAM', workspace: 'pix keeps its tables in WRAM' }

/** WLA-DX and asar know only the LoROM side of an S-DD1 cartridge, so the macros work out the chip's addresses. */
export const linksChipBanks = ({ assembler }: Settings) => assembler !== 'wla-dx' && assembler !== 'asar'

export const usesChip = (codec: CodecName, settings: Settings) =>
  snesTable.listRows(codec, 'ram', settings).some(({ byChip }) => byChip)

/** The RAM that the toolchain's linker is to set aside for these streams and their routines. */
export function listReservedRam(uses: Use[], routines: Footprint[], settings: Settings) {
  const reserved = ramOptions.filter((option) => isReserved(option, settings))
  const bytes = Math.max(0, ...reserved.map((option) => snesTable.measureRam(option, uses, settings).bytes))
  const hasIdlePage = routines.some(({ name }) => name === 'nmi-handler')
  return [
    ...(hasIdlePage ? [{ label: idlePageLabel(settings), bytes: IDLE_PAGE_BYTES }] : []),
    ...(bytes > 0 ? [{ label: reservedRamLabel(settings), bytes }] : []),
  ]
}

export const snesMachine: Machine = {
  table: snesTable,
  largestStream: BANK_BYTES,
  chunkUnit: 2,
  codeSegment: 'CODE',

  checkSettings(settings) {
    const isOutside = (place: unknown) => typeof place === 'number' && (place < 0x7e0000 || place > 0x7fffff)
    const option = ramOptions.find((option) => isOutside(settings[option]))
    if (!option) return
    throw new UsageError(
      `the ${option} 0x${settings[option]?.toString(16)} is not in WRAM\n  Use an address from 0x7e0000 to 0x7fffff, or a label.`,
    )
  },

  // A query that names S-DD1 is taken to declare the chip, which `auto` alone never assumes.
  defaultCartridge: (codecs) => (codecs.includes('sdd1') ? 'sdd1' : 'lorom'),

  canInterleave({ codec, size, lane }) {
    // What fits CGRAM may be a palette, and CGRAM cannot be written in two passes.
    if (codec === 'store' || codec === 'pix' || lane || size % 2 === 1 || size <= CGRAM_BYTES) return false
    // The S-DD1 chip's routine halves the size, in which 65,536 is written as 0.
    return codec !== 'sdd1' || size < BANK_BYTES
  },

  // The bytes are the jsl, the bra and a record with a size. The rates were measured in bsnes by
  // test/targets/snes/depackers/map-filter.test.ts, for half new tiles and half old ones.
  mapFilter: { callBytes: 16, rates: { vram: 12, ram: 11.6 } },

  listRoutines(parts, settings) {
    const uses = parts.flat()
    const routines = list65816Routines(uses, settings)
    // Each chunk of 65,536 bytes through the chip has its last two bytes after the chunk table.
    const tails = uses.filter(({ chunked, size, codec }) => chunked && size === BANK_BYTES && usesChip(codec, settings))
    const tables = [
      { name: 'chunk-tails', bytes: 2 * tails.length },
      // RAM that is set aside comes with one initialised word, which keeps the toolchain's heap clear of it.
      { name: 'heap-anchor', bytes: listReservedRam(uses, routines, settings).length > 0 ? 2 : 0 },
    ]
    return [...routines, ...tables]
  },
  chunkEntryBytes: () => CHUNK_ENTRY_BYTES,
  descriptors: {
    bytes: (streams, _, settings) => countDescriptorBytes(streams, settings),
    pointerBytes: POINTER_BYTES,
  },
  countSharedWork,

  regionFor(codec, settings): Region {
    if (usesChip(codec, settings)) {
      const layout = linksChipBanks(settings) ? { bankSize: 1024 * KB, banks: 4 } : { bankSize: 32 * KB, banks: 64 }
      return { name: 'sdd1', defaultSegment: 'SDD1', ...layout, align: 1 }
    }
    const { cartridge } = settings
    const bankSize = cartridge === 'hirom' ? 64 * KB : 32 * KB
    return { name: 'data', defaultSegment: 'RODATA', bankSize, banks: cartridge === 'lorom' ? 128 : 64, align: 1 }
  },

  notesOn: (uses, settings) =>
    ramOptions.flatMap((option) => {
      const { bytes } = snesTable.measureRam(option, uses, settings)
      const first = ramPlace(option, settings)
      if (settings[option] !== undefined || typeof first === 'string' || bytes === 0) return []
      const span = [first, first + bytes - 1].map((address) => `$${address.toString(16).toUpperCase()}`).join(' to ')
      return `${ramUses[option]}, and overwrites ${span}. Set the ${option} option to choose the place.`
    }),
}
