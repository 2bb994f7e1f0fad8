import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync, rmSync, watch, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { printTable, timed } from '../measure.ts'
import { madeUpProject, madeUpSheet } from '../sheets.ts'

const SHEETS = 200
const cli = fileURLToPath(new URL('../../dist/cli.js', import.meta.url))
const args = ['art/*.png?as=sprites&frame=32&sdd1', '--target', 'snes', '--out', 'out']

/** Whole runs of the command, Node's start included. */
export default async function cache() {
  const root = madeUpProject(SHEETS)
  const build = () =>
    timed(() => execFileSync(process.execPath, [cli, 'build', ...args], { cwd: root, stdio: 'ignore' }))
  const cold = await build()
  const warm = median([(await build()).ms, (await build()).ms, (await build()).ms])
  const idle = await timed(() => execFileSync(process.execPath, ['-e', '']))
  const edit = median(await timeEdits(root))
  rmSync(root, { recursive: true })
  printTable(
    `The cache, on ${SHEETS} sprite sheets of 128x128`,
    ['Build', 'ms', 'Of the cold build'],
    [
      ['Cold', cold.ms, ''],
      ['Warm', warm, `${((100 * warm) / cold.ms).toFixed(1)}%`],
      ['Of which Node takes this to start', idle.ms, `${((100 * idle.ms) / cold.ms).toFixed(1)}%`],
      ['Watching: from saving one sheet to the new assets.inc', edit, ''],
    ],
  )
}

async function timeEdits(root: string): Promise<number[]> {
  const watcher = spawn(process.execPath, [cli, 'watch', ...args], { cwd: root, stdio: ['ignore', 'ignore', 'pipe'] })
  await once(watcher.stderr, 'data')
  watcher.stderr.resume()
  const include = () => readFileSync(join(root, 'out', 'assets.inc'), 'utf8')
  const times = []
  for (let edit = 0; edit < 7; edit++) {
    await pause(1000)
    const [before, sheet, output] = [include(), madeUpSheet(SHEETS + edit), watch(join(root, 'out'))]
    const { ms } = await timed(async () => {
      writeFileSync(join(root, 'art', 'sheet0.png'), sheet)
      await new Promise((resolve) =>
        output.on('change', (_, name) => name === 'assets.inc' && include() !== before && resolve(0)),
      )
    })
    output.close()
    times.push(ms)
  }
  watcher.kill()
  await once(watcher, 'exit')
  return times
}

const median = (numbers: number[]) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1]
