// The ColecoVision viewer's machine code with the VRAM depackers after it, and the addresses that its data must know.
import { models } from '../../src/codecs/pix/tms/models.ts'
import { buildZ80Routine, PIX_FILES, selectZ80Lines, z80Entries } from '../../src/targets/coleco/routines.ts'
import { sdas } from '../../test/machines/z80-assemblers.ts'
import { scratch } from '../../test/support/folders.ts'
import { readSource } from './sources.ts'

const folder = 'src/emit/viewer/coleco'
const CARTRIDGE = 0x8000
/** The workspace is the viewer's only use of RAM, apart from its stack. */
const preamble = ['VDP_DATA = 0xbe', 'VDP_CONTROL = 0xbf', 'WORKSPACE = 0x7000', '.area _CODE']

/** The viewer has one entry for each codec, so that of pix goes by the stream's tag. */
const pixLines = [
  ...PIX_FILES.flatMap((file) => selectZ80Lines(`pix/${file}`).lines),
  ...['entry::', 'ld a,(hl)'],
  ...(['patterns', 'colors'] as const).flatMap((name) => [`ld iy,#${name}`, `cp #${models[name].tag}`, 'jp z,vram']),
  ...['ld iy,#map', 'jp vram'],
]

function buildViewer(variant: 'small' | 'fast') {
  let rom = Buffer.alloc(0)
  function append(lines: string[]) {
    const address = CARTRIDGE + rom.length
    const cwd = scratch({ 'code.s': [...preamble, ...lines, ''].join('\n') })
    const { image, symbols } = sdas(cwd, ['code.s'], { _CODE: address })
    rom = Buffer.concat([rom, image.subarray(address)])
    return symbols
  }
  const { list } = append(readSource(`${folder}/viewer.s`))
  const entries: Record<string, number> = {}
  // The viewer is the same for every build, so it leaves out what only some builds have.
  for (const entry of z80Entries.filter(({ depacker, to }) => to === 'vram' && !depacker.when)) {
    const { codec, pixFiles } = entry.depacker
    entries[codec] ??= append(pixFiles ? pixLines : buildZ80Routine(entry, variant).lines).entry
  }
  return { hex: rom.toString('hex'), list, entries }
}

export default () => ({ [`${folder}/derived.json`]: { small: buildViewer('small'), fast: buildViewer('fast') } })
