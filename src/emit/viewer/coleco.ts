import { concatBytes, dataView, littleEndian } from '../../codecs/bytes.ts'
import type { Program } from '../../link/program.ts'
import { megacart } from '../../targets/coleco/machine.ts'
import { type BlockBytes, relocateBlock } from '../relocate.ts'
import derived from './coleco/derived.json' with { type: 'json' }
import { listSteps, type ViewerStep } from './coleco/steps.ts'

const CARTRIDGE = 0x8000
const STANDARD_BYTES = 0x8000
const BANK_BYTES = 0x4000
const FEWEST_BANKS = 8
const MOST_PICTURES = 128
const STEP_BYTES = 9

type Viewer = { hex: string; list: number; entries: Record<string, number> }
type Places = Map<BlockBytes, { bank: number; address: number }>

/** A bootable cartridge that shows the build's pictures, or nothing when it has none. */
export function colecoViewer({ assets, settings }: Program): Uint8Array | undefined {
  const shown = assets
    .filter(({ as, parts }) => (as === 'screen' || as === 'bg') && parts.some(({ name }) => name === 'patterns'))
    .slice(0, MOST_PICTURES)
  if (shown.length === 0) return undefined
  const viewer = derived[settings.depacker]
  const listPictures = (maxBlockBytes: number) => shown.map((asset) => listSteps(asset, maxBlockBytes, settings))
  return (
    buildStandardRom(listPictures(STANDARD_BYTES), viewer) ?? buildMegacartRom(listPictures(megacart.bankSize), viewer)
  )
}

const blocksInUse = (pictures: ViewerStep[][]) => new Set(pictures.flat().map(({ block }) => block))

function buildStandardRom(pictures: ViewerStep[][], viewer: Viewer): Uint8Array | undefined {
  const places: Places = new Map()
  let end = CARTRIDGE + STANDARD_BYTES
  for (const block of blocksInUse(pictures)) {
    end -= block.bytes.length
    places.set(block, { bank: 0, address: end })
  }
  const program = assembleViewer(pictures, places, viewer)
  if (CARTRIDGE + program.length > end) return undefined
  const rom = new Uint8Array(STANDARD_BYTES).fill(0xff)
  rom.set(program)
  for (const [block, { address }] of places) rom.set(relocateBlock(block, address), address - CARTRIDGE)
  return rom
}

/** Pictures that would pass the largest MegaCart's last bank, or whose steps would overfill the fixed one, are left out. */
function buildMegacartRom(pictures: ViewerStep[][], viewer: Viewer): Uint8Array {
  const places: Places = new Map()
  let bank = 0
  let used = 0
  for (const block of blocksInUse(pictures)) {
    if (used + block.bytes.length > megacart.bankSize) {
      bank++
      used = 0
    }
    if (bank < megacart.banks) places.set(block, { bank, address: megacart.window + used })
    used += block.bytes.length
  }
  // The number of banks is a power of two, and the last is the fixed one.
  let banks = FEWEST_BANKS
  while (banks <= Math.min(bank + 1, megacart.banks)) banks *= 2
  const rom = new Uint8Array(banks * BANK_BYTES).fill(0xff)
  const placed = pictures.filter((steps) => steps.every(({ block }) => places.has(block)))
  while (assembleViewer(placed, places, viewer).length > megacart.bankSize) placed.pop()
  rom.set(assembleViewer(placed, places, viewer), rom.length - BANK_BYTES)
  for (const [block, place] of places) {
    rom.set(relocateBlock(block, place.address), place.bank * BANK_BYTES + place.address - megacart.window)
  }
  return rom
}

const word = (value: number) => littleEndian(value, 2)

/** The machine code, and the list of pictures as viewer.s lays it out. */
function assembleViewer(pictures: ViewerStep[][], places: Places, { hex, list, entries }: Viewer): Uint8Array {
  const code = Uint8Array.from(Buffer.from(hex, 'hex'))
  dataView(code).setUint16(list - CARTRIDGE, CARTRIDGE + code.length, true)
  const encode = ({ codec, block, offset, dataOffset, size, address: destination }: ViewerStep) => {
    const { bank, address } = places.get(block) as { bank: number; address: number }
    const bc = dataOffset === undefined ? size : address + dataOffset
    return [(megacart.select & 0xff) + bank, ...[bc, destination, address + offset, entries[codec]].flatMap(word)]
  }
  let next = CARTRIDGE + code.length + 1 + 2 * pictures.length
  const starts = pictures.flatMap((steps) => {
    const start = next
    next += STEP_BYTES * steps.length + 1
    return word(start)
  })
  return concatBytes([code, [pictures.length], starts, ...pictures.map((steps) => [...steps.flatMap(encode), 0])])
}
