import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, isAbsolute, join } from 'node:path'

const isInstalled = (tool) =>
  isAbsolute(tool)
    ? existsSync(tool)
    : (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, tool)))

/** For `describe.skipIf`: whether any of these commands or files is absent. In CI that is a failure. */
export function missing(...tools) {
  const absent = tools.filter((tool) => !isInstalled(tool))
  if (absent.length === 0) return false
  if (process.env.CI) throw new Error(`not installed: ${absent.join(', ')}`)
  process.stderr.write(`Skipping tests that need ${absent.join(', ')}. "npm run test:all" installs them.\n`)
  return true
}

/** Runs a command and returns its output, or throws with all that it printed. */
export function run(command, args, options = {}) {
  const result = spawnSync(command, args, { encoding: 'utf8', maxBuffer: 2 ** 28, timeout: 110_000, ...options })
  if (result.status !== 0) {
    throw new Error(`${command} ${args.join(' ')} failed\n${result.error ?? ''}${result.stdout}${result.stderr}`)
  }
  return result.stdout
}
