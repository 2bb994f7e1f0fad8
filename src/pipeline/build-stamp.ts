import { relative } from 'node:path'
import type { Options } from '../request/options.ts'
import { slashed } from '../request/request.ts'
import type { Settings } from '../request/settings.ts'
import { Cache } from './cache.ts'
import { areCurrent, type Dependencies } from './files.ts'
import type { Summary } from './link-and-emit.ts'
import type { FolderContents } from './output/plan.ts'
import { hashOutput, holdsOutput } from './output/write.ts'

/**
 * What a build read and wrote, by content. While all of that is unchanged, the same build has nothing to do, and need
 * not even load the converters.
 */
export interface BuildStamp {
  inputs: Dependencies
  outputs: Dependencies
  summary: Summary
}

/**
 * The options that cannot change the output folder's files, or that reach the key in another form. Every other option
 * is part of the key, so one that is forgotten here costs a needless build and never a wrong one.
 */
const optionsOutsideKey = ['root', 'outDir', 'inputs', 'cache', 'threads', 'quiet', 'run', 'dts']

/** `paths` are the output folder and the scripts, named from the root. */
export function makeStampKey(options: Options, settings: Settings, ids: string[], paths: string[]): string {
  const entries = Object.entries({ ...options, ...settings })
    .filter(([name, value]) => value !== undefined && !optionsOutsideKey.includes(name))
    .sort(([a], [b]) => (a < b ? -1 : 1))
  return Cache.makeKey('stamp', JSON.stringify([entries, ids, paths]))
}

export function makeBuildStamp(
  root: string,
  inputs: Dependencies,
  outputs: FolderContents,
  summary: Summary,
): BuildStamp {
  return {
    inputs: Object.fromEntries(Object.entries(inputs).map(([path, hash]) => [slashed(relative(root, path)), hash])),
    outputs: hashOutput(outputs),
    summary,
  }
}

export function stillHolds({ inputs, outputs }: BuildStamp, root: string, outDir: string): boolean {
  return areCurrent(inputs, root) && holdsOutput(outDir, outputs)
}
