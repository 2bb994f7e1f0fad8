// The Z80 depackers and the code around them: each line with its size, as sdas makes it.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import glob from 'fast-glob'
import { scratch } from '../../test/support/folders.ts'
import { run } from '../../test/support/tools.ts'
import { inRepository, readSource, withSizes } from './sources.ts'

const folder = 'src/targets/coleco/depackers'

export default function derive() {
  const paths = glob.sync('**/*.s', { cwd: inRepository(folder) }).sort()
  const files = paths.map((path) => ({ name: path.slice(0, -2), lines: readSource(`${folder}/${path}`) }))
  // Rival branches define the same labels, so all are assembled without theirs, and -g takes those for another file's.
  const code = files.flatMap(({ lines }) => lines).map((line) => (/^( |\w+ =)/.test(line) ? line : ''))
  const cwd = scratch({ 'code.s': ['.area _CODE', ...code.flatMap((line, i) => [line, `end${i}::`]), ''].join('\n') })
  run('sdasz80', ['-g', '-o', 'code.rel', 'code.s'], { cwd })
  const starts = [0]
  for (const [, index, end] of readFileSync(join(cwd, 'code.rel'), 'utf8').matchAll(/^S end(\d+) Def(\w+)/gm)) {
    starts[Number(index) + 1] = Number.parseInt(end, 16)
  }
  return { [`${folder}/derived.json`]: withSizes(files, starts) }
}
