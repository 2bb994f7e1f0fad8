// Runs one depacker, as sdas assembles it from the emitted text, on one stream.
import { dataView } from '../../src/codecs/bytes.ts'
import { assemblers } from '../../src/emit/z80/assemblers.ts'
import { routineLines } from '../../src/emit/z80/routines.ts'
import { colecoTable, PIX_WORKSPACE_BYTES } from '../../src/targets/coleco/depackers/table.ts'
import { buildPixRoutine, buildZ80Routine, z80Entries } from '../../src/targets/coleco/routines.ts'
import { scratch } from '../support/folders.ts'
import { callZ80 } from './z80.ts'
import { sdas } from './z80-assemblers.ts'

/** Odd, and just before a page's end. */
const STREAM_ADDRESS = 0x84fd

/** Odd, and across a page's end. */
export const PIX_WORKSPACE = { address: 0x70b5, bytes: PIX_WORKSPACE_BYTES }

const everyVariant = z80Entries
  .filter(({ depacker }) => !depacker.pixFiles)
  .flatMap((entry) =>
    ['small', 'fast'].map((variant) => ({
      ...buildZ80Routine(entry, variant),
      codec: entry.depacker.codec,
      to: entry.to,
    })),
  )

/** Every depacker but pix, with its codec and its destination. */
export const routines = [...new Map(everyVariant.map((routine) => [routine.name, routine])).values()]

function assembleCode(code) {
  const settings = {
    assembler: 'sdas',
    prefix: '',
    ports: { data: 0xbe, control: 0xbf },
    workspace: PIX_WORKSPACE.address,
  }
  const lines = routineLines([code], settings, assemblers.sdas)
  const folder = scratch({ 'routine.s': ['    .area _CODE', ...lines, ''].join('\n') })
  return sdas(folder, ['routine.s'], { _CODE: 0x8000 })
}

function buildRom(image, stream) {
  const rom = new Uint8Array(0x8000)
  rom.set(image.subarray(0x8000))
  rom.set(stream, STREAM_ADDRESS - 0x8000)
  return rom
}

function callDepacker(rom, entry, registers, stream) {
  const result = callZ80(rom, entry, { registers })
  // At the end of a MegaCart's bank, that would switch banks.
  if (result.lastRead >= STREAM_ADDRESS + stream.length) throw new Error('it read past the end of the stream')
  return result
}

/** The same for pix, built with only these models (`patterns`, `colors`, `map`) and destinations. */
export function pixUnpackerFor(models, destinations) {
  const rows = colecoTable.rows.filter(({ entry }) => models.some((model) => entry === `pix_${model}`))
  const code = buildPixRoutine(rows.flatMap((depacker) => destinations.map((to) => ({ depacker, to }))))
  const { image, symbols } = assembleCode(code)
  function unpack({ bytes, facts }, to, de) {
    const entry = symbols[`retropack_pix_${facts.model.replace('tms-', '')}_${to}`]
    return callDepacker(buildRom(image, bytes), entry, { hl: STREAM_ADDRESS, de }, bytes)
  }
  return Object.assign(unpack, { bytes: image.length - 0x8000, code })
}

/**
 * A function that unpacks `bytes` to an address with `routine`. The stream begins at `offset`, and that of a DAN0
 * table has its data at `dataOffset`; by default they are those of a stand-alone stream.
 */
export function unpackerFor(routine) {
  const { image, symbols } = assembleCode(routine)
  const { codec, to } = routine

  function unpack(bytes, de, { offset = codec === 'dan0' ? 2 : 0, dataOffset } = {}) {
    const rom = buildRom(image, bytes)
    const registers = { hl: STREAM_ADDRESS + offset, de }
    const data = () => STREAM_ADDRESS + (dataOffset ?? dataView(bytes).getUint16(0, true))
    if (codec === 'store') registers.bc = bytes.length
    if (codec === 'dan0') registers.bc = data()
    if (codec === 'dan0alt') dataView(rom).setUint16(registers.hl - 0x8000, data(), true)
    return callDepacker(rom, symbols[`retropack_${codec}_${to}`], registers, bytes)
  }
  return Object.assign(unpack, { bytes: image.length - 0x8000 })
}
