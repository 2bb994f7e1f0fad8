import { pathToFileURL } from 'node:url'
import { type MessagePort, parentPort, workerData } from 'node:worker_threads'
import { registerHooks } from './register-hooks.ts'

export interface Job {
  scripts: string[]
  port: MessagePort
  /** Send back each script's default export. */
  wantsExport: boolean
}

const { scripts, port, wantsExport }: Job = workerData
registerHooks(port)
for (const script of scripts) {
  const module = await import(pathToFileURL(script).href)
  if (wantsExport) parentPort?.postMessage(await module.default)
}
