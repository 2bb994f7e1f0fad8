import { once } from 'node:events'
import { createRequire } from 'node:module'
import { relative } from 'node:path'
import { pathToFileURL } from 'node:url'
import { Worker } from 'node:worker_threads'
import { RetropackError } from '../../errors.ts'
import type { ModuleServer } from './server.ts'
import type { Job } from './worker.ts'

/**
 * Runs scripts to their end, and gives the last one's default export if it is wanted. Each run has a new thread,
 * because that is the only way to make Node forget a module.
 *
 * A broken asset stops a script but is no failure here: it is among the server's ids, and the build reports it.
 */
export async function runScripts(scripts: string[], server: ModuleServer, wantsExport = false): Promise<unknown> {
  const worker = new Worker(createRequire(import.meta.url).resolve('#script-worker'), {
    workerData: { scripts, port: server.port, wantsExport } satisfies Job,
    transferList: [server.port],
    execArgv: [],
  })
  let exported: unknown
  worker.on('message', (value) => {
    exported = value
  })
  try {
    const [code] = await once(worker, 'exit')
    if (code !== 0) throw new Error(`the script ended with exit code ${code}`)
  } catch (error) {
    if (server.failure) throw server.failure
    if (!server.hasBrokenAsset) throw explained(error, [...scripts, ...server.files], server.root)
  }
  return exported
}

/** What a script threw, at the innermost line of the user's own code. */
function explained(error: unknown, files: string[], root: string): RetropackError {
  const { message = String(error), stack = '' } = Object(error) as Partial<Error>
  for (const frame of stack.split('\n')) {
    const file = files.find((path) => frame.includes(`${pathToFileURL(path).href}:`))
    const line = /:(\d+)(:\d+\)?)?$/.exec(frame)?.[1]
    if (file && line) return new RetropackError(`${relative(root, file)}:${line}: ${message}`)
  }
  return new RetropackError(`${relative(root, files[0])}: ${message}`)
}
