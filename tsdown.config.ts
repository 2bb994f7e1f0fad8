import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import glob from 'fast-glob'
import { defineConfig } from 'tsdown'

/** Part of every cache key, so that two checkouts with one version number never share entries. */
const sourceHash = glob
  .sync('src/**')
  .sort()
  .reduce((hash, file) => hash.update(readFileSync(file)), createHash('sha256'))
  .digest('hex')

export default defineConfig([
  {
    entry: { core: 'src/core.ts', worker: 'src/build/worker.ts' },
    define: { SOURCE_HASH: JSON.stringify(sourceHash) },
    fixedExtension: false,
    dts: true,
    logLevel: 'warn',
  },
])
