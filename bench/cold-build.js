// Runs one build of the built package in a process of its own, so that nothing is warm and its memory can be read.
// Usage: node cold-build.js OPTIONS_AS_JSON
import { build } from '../dist/core.js'

const [start, usage] = [performance.now(), process.cpuUsage()]
const manifest = await build({ ...JSON.parse(process.argv[2]), cache: false, quiet: true })
const { user, system } = process.cpuUsage(usage)
const costs = {
  ms: performance.now() - start,
  cpuMs: (user + system) / 1000,
  mb: process.resourceUsage().maxRSS / 1024,
}
console.log(JSON.stringify({ manifest, ...costs }))
