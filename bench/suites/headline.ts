// The same pictures through retropack and through the usual tools, and how long that takes.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { pack } from '../../dist/core.js'
import type { Manifest, Options } from '../../src/core.ts'
import { baselineOf, totalOf } from '../baseline.ts'
import { type Bench, inNewProcess, printTable, timed } from '../measure.ts'
import { plainSdd1 } from '../plain-sdd1.ts'

/** The DAN0 paper's figure for the Cosmo Challenge screen. */
const COSMO_IN_THE_PAPER = 6271
const TILE_BYTES = 28_000

interface Built {
  manifest: Manifest
  ms: number
  cpuMs: number
  mb: number
}

function coldBuild(options: Options): Built {
  const script = fileURLToPath(new URL('../cold-build.js', import.meta.url))
  return inNewProcess([script, JSON.stringify(options)])
}

/** The peers' figures leave palettes out. Equal parts count each time, as they do there. */
const partsOf = ({ manifest }: Built) =>
  manifest.assets.flatMap(({ parts }) => parts).filter(({ name }) => name !== 'palette')
const snesBytes = (built: Built) => partsOf(built).reduce((sum, part) => sum + part.packedSize, 0)
const allBytes = ({ manifest }: Built) => manifest.totals.packedSize

/** The least time of each of `works`. They take turns, so that a busy moment falls on all alike. */
async function leastTimes(rounds: number, ...works: (() => unknown)[]): Promise<number[]> {
  const least = works.map(() => Infinity)
  for (let round = 0; round < rounds; round++) {
    for (const [i, work] of works.entries()) least[i] = Math.min(least[i], (await timed(work)).ms)
  }
  return least
}

class Corpus {
  readonly snes: Record<string, string>[]
  readonly coleco: Record<string, string>[]
  readonly outDir = mkdtempSync(join(tmpdir(), 'retropack-bench-'))
  private readonly root: string

  constructor(root: string) {
    this.root = root
    this.snes = baselineOf(join(root, 'snes'))
    this.coleco = baselineOf(join(root, 'coleco'))
  }

  buildSnes(query: string, effort: Options['effort'] = 'normal'): Built {
    const inputs = this.snes.map(
      ({ file, as, bpp }) => `snes/${file}?as=${as}&bpp=${bpp}&map=rows&backdrop=auto&${query}`,
    )
    return coldBuild({ root: this.root, outDir: this.outDir, target: 'snes', inputs, effort })
  }

  buildColeco(codec: string, name = '*'): Built {
    const inputs = [`coleco/${name}.png?${codec}`]
    return coldBuild({ root: this.root, outDir: this.outDir, target: 'coleco', inputs })
  }

  /** The SNES tiles and maps as they are before any packing or rearranging. */
  plainParts(): Uint8Array[] {
    return partsOf(this.buildSnes('store&reorder')).map(({ file, offset, size }) =>
      Uint8Array.from(readFileSync(join(this.outDir, file)).subarray(offset, offset + size)),
    )
  }
}

function printSizes(corpus: Corpus) {
  const { snes, coleco } = corpus
  const row = (title: string, peers: number, built: Built, bytesOf: (built: Built) => number) => {
    const bytes = bytesOf(built)
    return [title, peers, bytes, `${(100 - (100 * bytes) / peers).toFixed(1)}%`, built.ms / 1000, built.mb]
  }
  const [sdd1, zx0] = [totalOf(snes, 'sdd1'), totalOf(snes, 'zx0')]
  printTable(
    'The same pictures in fewer bytes',
    ['Pictures', 'Peers', 'retropack', 'Saved', 'Seconds', 'Peak MB'],
    [
      row('SNES tiles and maps, `?sdd1&reorder`', sdd1, corpus.buildSnes('sdd1&reorder'), snesBytes),
      row('The same with `effort=fast`', sdd1, corpus.buildSnes('sdd1&reorder', 'fast'), snesBytes),
      row('The same with `?auto`, against ZX0', zx0, corpus.buildSnes('auto&reorder'), snesBytes),
      row(
        'ColecoVision screens, `?dan0alt`',
        totalOf(coleco, 'dan0alt_original'),
        corpus.buildColeco('dan0alt'),
        allBytes,
      ),
      row('The same with `?zx0`', totalOf(coleco, 'zx0'), corpus.buildColeco('zx0'), allBytes),
      row('Cosmo Challenge, `?dan0alt`', COSMO_IN_THE_PAPER, corpus.buildColeco('dan0alt', 'cosmo_title'), allBytes),
    ],
  )
}

async function printSpeeds(corpus: Corpus) {
  const parts = corpus.plainParts()
  const [tiles] = parts.toSorted((a, b) => Math.abs(a.length - TILE_BYTES) - Math.abs(b.length - TILE_BYTES))
  const [plain, ours] = await leastTimes(
    10,
    () => plainSdd1(tiles),
    () => pack('sdd1', tiles),
  )
  const rows = [
    [`\`pack('sdd1')\`, best of 16, ${tiles.length} bytes`, plain, ours, `${(plain / ours).toFixed(1)} times as fast`],
  ]
  for (const effort of ['normal', 'fast'] as const) {
    const [plainAll] = await leastTimes(5, () => parts.map(plainSdd1))
    const [{ ms, cpuMs, mb }] = [1, 2, 3, 4, 5]
      .map(() => corpus.buildSnes('sdd1&reorder', effort))
      .sort((a, b) => a.ms - b.ms)
    rows.push([
      `Cold SNES build, \`effort=${effort}\``,
      plainAll,
      ms,
      `${(ms / plainAll).toFixed(1)} times its time`,
      cpuMs,
      mb,
    ])
  }
  printTable(
    'Against a plain 16-pass S-DD1 encoder',
    ['Work', 'Plain ms', 'retropack ms', 'Ratio', 'Processor ms', 'Peak MB'],
    rows,
  )
}

export default async function headline({ corpus: root }: Bench) {
  if (!root) return console.log('\nThe headline figures need a corpus: npm run bench -- CORPUS')
  const corpus = new Corpus(root)
  try {
    printSizes(corpus)
    await printSpeeds(corpus)
  } finally {
    rmSync(corpus.outDir, { recursive: true, force: true })
  }
}
