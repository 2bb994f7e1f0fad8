// The Z80 depackers: the text of each, for VRAM and for RAM, and its size as sdas makes it. Also the viewer.
import { existsSync, readFileSync } from 'node:fs'
import { sdas } from '../../test/machines/z80-assemblers.ts'
import { scratch } from '../../test/support/folders.ts'

const folder = 'src/targets/coleco/depackers'
const CARTRIDGE = 0x8000
const urlOf = (path: string) => new URL(`../../${path}`, import.meta.url)

export default function derive() {
  const routines = ['store', 'rle', 'dan0alt', 'dan0', 'zx0'].flatMap((codec) =>
    ['vram', 'ram'].flatMap((to) => routinesFor(codec, to)),
  )
  const viewerWith = (wanted: string) =>
    viewerOf(routines.filter(({ to, variant = wanted }) => to === 'vram' && variant === wanted))
  return {
    [`${folder}/derived.json`]: routines,
    'src/emit/viewer/coleco/derived.json': { small: viewerWith('small'), fast: viewerWith('fast') },
  }
}

/** The machine code of the viewer and of these routines after it, with the addresses that its data must know. */
function viewerOf(routines: { codec: string; lines: string[] }[]) {
  const viewer = assemble([readFileSync(urlOf('src/emit/viewer/coleco/viewer.s'), 'utf8')], CARTRIDGE)
  let rom = Buffer.from(viewer.code)
  const entries: Record<string, number> = {}
  for (const { codec, lines } of routines) {
    const { code, symbols } = assemble(lines, CARTRIDGE + rom.length)
    entries[codec] = symbols.entry
    rom = Buffer.concat([rom, code])
  }
  return { hex: rom.toString('hex'), list: viewer.symbols.list, entries }
}

/** One routine, or a small and a fast one. A file serves both destinations unless its name says otherwise. */
function routinesFor(codec: string, to: string) {
  return ['small', 'fast', undefined].flatMap((variant) => {
    const join = (...words: (string | undefined)[]) => words.filter(Boolean).join('-')
    const file = [join(codec, to, variant), join(codec, variant)]
      .map((name) => urlOf(`${folder}/${name}.s`))
      .find((url) => existsSync(url))
    if (!file) return []
    const lines = resolved(readFileSync(file, 'utf8'), to === 'vram')
    return [
      { name: join(codec, to, variant), codec, to, variant, bytes: assemble(lines, CARTRIDGE).code.length, lines },
    ]
  })
}

/** The lines of a source, with each `.if VRAM` decided. */
function resolved(source: string, vram: boolean): string[] {
  return source
    .replace(/^\.if VRAM\n(.*?)(?:^\.else\n(.*?))?^\.endif\n/gms, (_, yes, no = '') => (vram ? yes : no))
    .trimEnd()
    .split('\n')
}

function assemble(lines: string[], address: number) {
  const source = ['VDP_DATA = 0xbe', 'VDP_CONTROL = 0xbf', '.area _CODE', ...lines, ''].join('\n')
  const { image, symbols } = sdas(scratch({ 'code.s': source }), ['code.s'], { _CODE: address })
  return { code: image.subarray(address), symbols }
}
