// All that needs the linker and the emitters. The builder loads this only when it has something to do.
import { join, relative } from 'node:path'
import type { Pool } from '../codecs/pooling.ts'
import { emitDepfile } from '../emit/depfile.ts'
import { emitSources, emitViewer } from '../emit/index.ts'
import { buildManifest, type Manifest } from '../emit/manifest.ts'
import { emitReport } from '../emit/report/index.ts'
import { sizeTable } from '../emit/table.ts'
import { link } from '../link/index.ts'
import type { PackedAsset } from '../link/packed.ts'
import type { Program } from '../link/program.ts'
import type { Options } from '../request/options.ts'
import { about, slashed } from '../request/request.ts'
import type { Settings } from '../request/settings.ts'
import { count } from '../request/wording.ts'
import type { Score } from '../targets/lossy/score.ts'
import { Cache } from './cache.ts'
import type { FolderContents } from './output/plan.ts'

export { emitReport } from '../emit/report/index.ts'
export { importedAsset } from './imported.ts'

/** What a build tells its caller and the terminal. */
export interface Summary {
  manifest: Manifest
  table: string
  /** Warnings and notes. */
  remarks: string[]
}

/** Links, with the cache in front of the search for pools. */
export function linkWithCache(assets: PackedAsset[], settings: Settings, cache: Cache): Program {
  return link(assets, settings, (pooling, tables, options) => {
    const key = Cache.makeKey('pool', JSON.stringify(options), ...tables.flatMap(({ codec, alone }) => [codec, alone]))
    return cache.get<Pool[]>(key) ?? cache.set(key, pooling.pool(tables, options))
  })
}

function describeScore({ changedPixels, psnr, blurredPsnr }: Score): string {
  if (changedPixels === 0) return 'the picture fits as it is, so no pixel changed'
  const changed = `${count(changedPixels)} ${changedPixels === 1 ? 'pixel' : 'pixels'} changed`
  return psnr === undefined
    ? changed
    : `${changed}, with a PSNR of ${psnr.toFixed(1)} dB (${blurredPsnr?.toFixed(1)} when blurred)`
}

export function summarise(program: Program): Summary {
  const warnings = program.assets.flatMap(({ source, query, warnings }) =>
    warnings.map((warning) => `warning: ${about({ source, text: query }, warning)}`),
  )
  const assetNotes = program.assets.flatMap(({ source, query, fitting, notes = [] }) =>
    [...notes, ...(fitting ? [describeScore(fitting)] : [])].map((note) => about({ source, text: query }, note)),
  )
  const remarks = [...warnings, ...[...assetNotes, ...program.notes].map((note) => `note: ${note}`)]
  return { manifest: buildManifest(program), table: sizeTable(program), remarks }
}

/** The output folder's files, the manifest last. `inputs` are all the files that were read. */
export function emitOutputFiles(
  program: Program,
  manifest: Manifest,
  inputs: string[],
  options: Options & { root: string; outDir: string },
): FolderContents {
  const { root, outDir, viewer, depfile, report = true } = options
  const sources = emitSources(program)
  const outputs = new Map([...sources, ...(viewer ? emitViewer(program) : [])])
  if (depfile) {
    const fromRoot = (path: string) => slashed(relative(root, path))
    const targets = [...sources].flatMap(([name, content]) =>
      typeof content === 'string' ? fromRoot(join(outDir, name)) : [],
    )
    outputs.set('assets.d', emitDepfile(targets, [...new Set(inputs.map(fromRoot))].sort()))
  }
  if (report) outputs.set('report.html', emitReport(program, []))
  outputs.set('manifest.json', `${JSON.stringify(manifest, null, 2)}\n`)
  return new Map(
    [...outputs].map(([name, content]) => [name, typeof content === 'string' ? Buffer.from(content) : content]),
  )
}
