import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { build } from '../../src/core.ts'
import { type Bench, printTable, timed } from '../measure.ts'

/** What choosing the palette order and the pixels under the mask saves on masked sprites. */
export default async function riscosPictures({ corpus }: Bench) {
  if (!corpus) return console.log('\nRISC OS pictures: skipped, as it needs the corpus.')
  const root = join(corpus, 'editors')
  const pictures = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((path) => path.endsWith('.png'))
  const outDir = mkdtempSync(join(tmpdir(), 'retropack-'))
  const total = async (query: string) => {
    const inputs = pictures.map((path) => `${path}?${query}&spriteName=sheet&dataOnly`)
    const options = { root, inputs, outDir, cache: false, quiet: true, report: false, threads: 1 }
    return (await build({ ...options, target: 'riscos' })).totals.packedSize
  }
  const rows = []
  for (const codec of ['zx0', 'squeeze', 'dan0alt', 'rle', '3r']) {
    const plain = await timed(() => total(`${codec}&reorder=false`))
    const free = await timed(() => total(`${codec}&reorder`))
    rows.push([codec, plain.result, free.result, 100 - (100 * free.result) / plain.result, plain.cpuMs, free.cpuMs])
  }
  rmSync(outDir, { recursive: true })
  const head = ['Codec', 'reorder=false', 'reorder', 'Saved %', 'CPU ms without', 'CPU ms with']
  printTable(`${pictures.length} sprite and tile sheets as RISC OS sprite files, in bytes`, head, rows)
}
