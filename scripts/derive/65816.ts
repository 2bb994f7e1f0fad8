// The 65816 depackers: each line with its size, and the machine code of them all, as ca65 makes it.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { scratch } from '../../test/support/folders.ts'
import { run } from '../../test/support/tools.ts'
import { inRepository, readSource, withSizes } from './sources.ts'

const folder = 'src/targets/snes/depackers'
/** Two homes for the code. The bytes that differ between them are the ones to relocate. */
const HOME = 0x008000
const OTHER_HOME = 0x019000

/** The machine code is for ROMs without a game, which have no descriptors and no guard. */
const needGame = { files: ['described', 'nmi-handler'], conditions: ['GUARD', 'EITHER', 'BANK_CHUNKS'] }

export default function derive() {
  const read = (name: string) => readSource(`${folder}/${name}.s`)
  const names = readdirSync(inRepository(folder)).flatMap((file) => /^(?!symbols)(.*)\.s$/.exec(file)?.[1] ?? [])
  const files = names.sort().map((name) => ({ name, lines: read(name) }))
  const code = files.flatMap(({ lines }) => lines)

  // A condition only ever adds lines, so a build with all of them on holds every line.
  const conditions = new Set(code.flatMap((line) => /^\.if (\w+)/.exec(line)?.[1] ?? []))
  function assemble(lines: string[], off: string[]) {
    const switches = [...conditions].map((name) => `${name} = ${off.includes(name) ? 0 : 1}`)
    const preamble = ['.p816', ...switches, ...read('symbols')]
    const work = scratch({ 'all.s': [...preamble, ...lines, '; end\n'].join('\n') })
    run('ca65', ['-g', '--list-bytes', '4', '-l', 'all.lst', 'all.s'], { cwd: work })
    return { work, preamble }
  }
  const { work, preamble } = assemble(code, [])

  const listing = readFileSync(join(work, 'all.lst'), 'utf8')
  const starts = [...listing.matchAll(/^([\dA-F]{6})r /gm)].map(([, at]) => Number.parseInt(at, 16))
  const routines = withSizes(files, starts.slice(preamble.length))
  const plainCode = files.flatMap(({ name, lines }) => (needGame.files.includes(name) ? [] : lines))
  const image = linkImage(assemble(plainCode, needGame.conditions).work, plainCode)
  return { [`${folder}/derived.json`]: { symbols: read('symbols'), routines, image } }
}

function linkImage(work: string, code: string[]) {
  const [other, bytes] = [OTHER_HOME, HOME].map((home) => {
    const layout = `MEMORY { ROM: start = ${home}, size = $4000; } SEGMENTS { CODE: load = ROM; }`
    const config = join(scratch({ 'all.cfg': layout }), 'all.cfg')
    run('ld65', ['-C', config, '-Ln', 'all.lbl', '-o', 'all.bin', 'all.o'], { cwd: work })
    return readFileSync(join(work, 'all.bin'))
  })
  const differingBy = (step: number) => [...bytes.keys()].filter((at) => other[at] - bytes[at] === step)
  const labels = readFileSync(join(work, 'all.lbl'), 'utf8')
  const findOffset = (name: string) => Number.parseInt(labels.match(`al (\\w+) \\.${name}\n`)?.[1] ?? '', 16) - HOME
  const entries = code
    .flatMap((line) => /^(\w+):/.exec(line)?.[1] ?? [])
    .filter((name) => labels.includes(`.${name}\n`))
  return {
    home: HOME,
    hex: bytes.toString('hex'),
    entries: Object.fromEntries(entries.map((name) => [name, findOffset(name)])),
    words: differingBy(0x10).map((at) => at - 1),
    banks: differingBy(1),
  }
}
