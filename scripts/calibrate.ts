// Fits src/targets/rates.json, which predicts unpack times, to the depackers as the emulators run them.
// Usage: npm run calibrate -- [TARGET or CODEC]...     Run it after changing a depacker's speed.
import { writeFileSync } from 'node:fs'
import { platforms, type TargetName } from '../src/request/settings.ts'
import { machines } from '../src/targets/machines.ts'
import { nameRates, rates } from '../src/targets/timing.ts'
import { pixTimingSamples } from '../test/codecs/pix/timing-samples.ts'
import { listDepackerChoices, timeUnpacking } from '../test/machines/stopwatch.ts'
import { removeScratch } from '../test/support/folders.ts'
import { timingSamples } from '../test/support/timing-samples.ts'

interface Run {
  routine: string
  work: Record<string, number>
  measuredMs: number
}

/**
 * Undoing interleaving in WRAM takes as long after any codec, and too few samples are interleaved to fit that for each.
 * These are the microseconds of shuffle.s in bsnes, from maps of several sizes. Such runs are left out of the fit.
 */
const SHUFFLE_RATES = { interleavedBytes: 25, shuffleSteps: 11.25 }
const isToWram = (routine: string) => /^snes \w+ ram /.test(routine)
const isShuffled = ({ routine, work }: Run) => isToWram(routine) && work.interleavedBytes > 0

const ratesFile = new URL('../src/targets/rates.json', import.meta.url)

/**
 * The rates that make the predictions' relative errors least: non-negative least squares, by coordinate descent. A
 * negative rate could fit the samples better, but might predict a negative time for other data.
 */
function fitRates(runs: Run[]): Record<string, number> {
  const kinds = [...new Set(runs.flatMap(({ work }) => Object.keys(work)))].sort()
  const columns = kinds.map((kind) => runs.map(({ work, measuredMs }) => (work[kind] ?? 0) / (1000 * measuredMs)))
  const dot = (a: number[], b: number[]) => a.reduce((sum, value, i) => sum + value * b[i], 0)
  const fitted = kinds.map(() => 0)
  const residuals = runs.map(() => 1)
  for (let sweep = 0; sweep < 20_000; sweep++) {
    for (const [k, column] of columns.entries()) {
      const step = Math.max(-fitted[k], dot(column, residuals) / (dot(column, column) || 1))
      fitted[k] += step
      for (const [i, value] of column.entries()) residuals[i] -= step * value
    }
  }
  console.log(
    `${runs[0].routine}: ${runs.length} runs, worst ${(100 * Math.max(...residuals.map(Math.abs))).toFixed(1)}%`,
  )
  return Object.fromEntries(
    kinds.flatMap((kind, k) => (fitted[k] > 1e-4 ? [[kind, Number(fitted[k].toPrecision(4))]] : [])),
  )
}

const words = process.argv.slice(2)
const targets = Object.keys(platforms) as TargetName[]
const named = targets.filter((target) => words.includes(target))
const codecs = words.filter((word) => !(word in platforms))

for (const target of named.length > 0 ? named : targets) {
  const samples = timingSamples(target, 1)
  for (const { codec, options } of listDepackerChoices(target)) {
    if (codecs.length > 0 && !codecs.includes(codec)) continue
    // A build refuses a depacker without rates, so a new one has empty rates until it is timed.
    for (const row of machines[target].table.rows) {
      for (const to of ['vram', 'ram'] as const) rates[nameRates(row, to, options)] ??= {}
    }
    const own = codec === 'pix' ? pixTimingSamples(target, 1) : []
    const runs: Run[] = [...samples, ...own].flatMap(({ id, bytes }, index) =>
      // A build for RAM alone has shorter routines on the SNES.
      timeUnpacking(`${id}&${codec}`, bytes, { ...options, to: target === 'snes' && index % 4 === 1 ? 'ram' : 'both' }),
    )
    for (const routine of new Set(runs.map((run) => run.routine))) {
      rates[routine] = fitRates(runs.filter((run) => run.routine === routine && !isShuffled(run)))
    }
  }
}
removeScratch()

for (const routine of Object.keys(rates).filter(isToWram)) Object.assign(rates[routine], SHUFFLE_RATES)

const lines = Object.keys(rates)
  .filter((routine) => Object.keys(rates[routine]).length > 0)
  .sort()
  .map((routine) => `  ${JSON.stringify(routine)}: ${JSON.stringify(rates[routine])}`)
writeFileSync(ratesFile, `{\n${lines.join(',\n')}\n}\n`)
