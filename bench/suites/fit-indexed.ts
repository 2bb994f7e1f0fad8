import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { packingSize } from '../../src/link/packed.ts'
import type { Picture } from '../../src/loaders/content.ts'
import { loadContent } from '../../src/loaders/index.ts'
import { sourceFile } from '../../src/pipeline/files.ts'
import { runJob } from '../../src/pipeline/job.ts'
import { resolveSettings } from '../../src/request/options.ts'
import { parseQuery } from '../../src/request/query.ts'
import { converters } from '../../src/targets/converters.ts'
import { scorePicture } from '../../src/targets/lossy/score.ts'
import { type Bench, printTable, timed } from '../measure.ts'

/** With `store` the time is that of the fitting alone. */
const QUERIES = {
  snes: [
    'fit&store',
    'dither&store',
    'fit&pix',
    'maxBytes=14000&pix',
    'maxBytes=10000&pix',
    'maxBytes=6000&pix',
    'fit&effort=fast&store',
    'dither&effort=fast&store',
    'dither=ordered&store',
    'maxTiles=256&store',
  ],
  riscos: ['dither&bpp=8&store', 'dither&bpp=4&store', 'dither&palette=default&store'],
}
type Target = keyof typeof QUERIES

/** The scores are against the file's own 24-bit colours, even where the picture fits as it is. */
async function measurePicture(path: string, target: Target, text: string): Promise<number[]> {
  const job = {
    path,
    bytes: readFileSync(path),
    query: parseQuery(text, target),
    settings: resolveSettings({ target }),
  }
  const { result, cpuMs } = await timed(() => runJob(job))
  if ('failure' in result) throw new Error(`${path}?${text}: ${result.failure.message}`)
  const { arrangements } = result.packed
  const sizes = arrangements.map((parts) =>
    parts.reduce((sum, { packings }) => sum + Math.min(...packings.map(packingSize)), 0),
  )
  const { picture } = loadContent(sourceFile(path, job.bytes, {}), job.query, target) as { picture: Picture }
  const score = scorePicture(picture, converters[target].render({ ...result.packed, parts: arrangements[0] }))
  return [score.psnr ?? Number.NaN, score.blurredPsnr ?? Number.NaN, Math.min(...sizes), cpuMs]
}

/** How near fitted photographs come to their sources on the SNES and RISC OS, and in how many bytes. */
export default async function fitIndexed({ corpus }: Bench) {
  if (!corpus) return console.log('\nSNES and RISC OS fitting: skipped, as it needs the corpus.')
  const folder = join(corpus, 'photos', 'snes')
  const paths = readdirSync(folder).map((name) => join(folder, name))
  for (const target of ['snes', 'riscos'] as const) {
    const rows = []
    for (const query of QUERIES[target]) {
      const results: number[][] = []
      for (const path of paths) results.push(await measurePicture(path, target, query))
      // A picture that comes out unchanged has no PSNR.
      const list = (column: number) => results.map((result) => result[column]).filter(Number.isFinite)
      const mean = (column: number) => list(column).reduce((sum, value) => sum + value, 0) / list(column).length
      rows.push([query, mean(0).toFixed(2), mean(1).toFixed(2), mean(2), mean(3), Math.max(...list(3))])
    }
    const head = ['Query', 'PSNR', 'Blurred PSNR', 'Bytes', 'CPU ms', 'Most CPU ms']
    printTable(`${paths.length} pictures for the target ${target}, on average`, head, rows)
  }
}
