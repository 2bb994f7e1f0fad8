import { spawnSync } from 'node:child_process'
import { createRequire } from 'node:module'
import { Builder } from '../build/builder.ts'
import { findConfig, loadConfig } from '../build/config.ts'
import { reportFailure } from '../build/failure.ts'
import { registerHooks } from '../build/script/register-hooks.ts'
import { ModuleServer } from '../build/script/server.ts'
import { UsageError } from '../errors.ts'
import type { Options } from '../request/options.ts'

/** Lets this process import assets and TypeScript, and writes the output folder when it ends well. */
export async function register(): Promise<void> {
  try {
    const config = findConfig('.')
    if (!config) {
      throw new UsageError(
        "unplugin-retropack/register needs a retropack.config.ts in the current folder\n  It can be as short as: export default { target: 'snes' }",
      )
    }
    const configFiles: string[] = []
    const builder = new Builder((await loadConfig(config, configFiles)) as Options)
    const server = new ModuleServer(builder.root, builder)
    registerHooks(server.port)
    // Each test file imports only some of the assets.
    if (!process.env.NODE_TEST_CONTEXT) buildAtExit(builder, server, config, configFiles)
  } catch (error) {
    process.exit(reportFailure(error))
  }
}

function buildAtExit(builder: Builder, server: ModuleServer, config: string, configFiles: string[]): void {
  let isBuilt = false
  const isDue = (code: number) => code === 0 && !isBuilt && server.ids.size > 0
  const build = async () => {
    isBuilt = true
    await builder
      .build([...server.ids], [...configFiles, ...server.files])
      .catch((error) => process.exit(reportFailure(error)))
  }
  process.on('beforeExit', (code) => isDue(code) && build())
  // A broken asset throws when it is imported. The build then gives the message of every one, and no stack.
  process.on('uncaughtExceptionMonitor', () => server.hasBrokenAsset && process.once('uncaughtException', build))
  // After `process.exit()` nothing can be awaited, so the command line does the work.
  process.on('exit', (code) => {
    if (!isDue(code)) return
    const command = [createRequire(import.meta.url).resolve('#cli'), 'build', '--config', config, ...server.ids]
    process.exitCode = spawnSync(process.execPath, command, { stdio: 'inherit' }).status ?? 1
  })
}
