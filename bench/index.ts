// Usage: npm run bench -- [CORPUS] [--only SUITE]... [--peer NAME=PATH]...
import { readdirSync } from 'node:fs'
import { cpus } from 'node:os'
import { resolve } from 'node:path'
import { parseArgs } from 'node:util'
import type { Bench } from './measure.ts'

const { values, positionals } = parseArgs({
  options: { only: { type: 'string', multiple: true }, peer: { type: 'string', multiple: true, default: [] } },
  allowPositionals: true,
})
const bench: Bench = {
  corpus: positionals[0] && resolve(positionals[0]),
  peers: Object.fromEntries(values.peer.map((peer) => peer.split(/=(.*)/))),
}
const suites = readdirSync(new URL('suites', import.meta.url)).map((file) => file.replace(/\.ts$/, ''))

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`)
for (const suite of values.only ?? suites) await (await import(`./suites/${suite}.ts`)).default(bench)
