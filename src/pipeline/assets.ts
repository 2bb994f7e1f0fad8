import { basename, dirname, relative, resolve } from 'node:path'
import { RetropackError } from '../errors.ts'
import type { PackedAsset } from '../link/packed.ts'
import { fileStem } from '../request/label.ts'
import { describeImport, locate, parseRequest, type Request, slashed } from '../request/request.ts'
import type { Settings } from '../request/settings.ts'
import { Cache } from './cache.ts'
import { type Failure, toFailure } from './failure.ts'
import { areCurrent, type Dependencies, readInput } from './files.ts'
import { hashItems } from './hash.ts'
import type { Outcome } from './job.ts'
import { fileFingerprint } from './paths.ts'
import type { Scheduler } from './scheduler.ts'

export interface FailedAsset extends Failure, Pick<Request, 'source' | 'text'> {}

/** `files` has what was read or looked for, by absolute path. */
export type Result = { files: Dependencies } & ({ asset: PackedAsset } | { failed: FailedAsset })

interface RunningJob {
  id: string
  outcome: Promise<Outcome>
  /** Whether one of its files has been saved since it began. */
  isStale(): boolean
  controller: AbortController
}

/** What ends the wait for a job or a build that a newer save has made useless. */
export class Cancelled extends Error {}

/** Gives each import's packed asset, doing the work only when the cache does not have it. */
export class Assets {
  readonly #root: string
  readonly #settings: Settings
  readonly #cache: Cache
  readonly #scheduler: Scheduler
  readonly #running = new Map<string, RunningJob>()
  /** The files that each import was last made from. */
  readonly #filesById = new Map<string, string[]>()

  constructor(root: string, settings: Settings, cache: Cache, scheduler: Scheduler) {
    this.#root = root
    this.#settings = settings
    this.#cache = cache
    this.#scheduler = scheduler
  }

  /** If its job is cancelled, this starts again from the files as they are now, unless the caller has given up too. */
  async get(id: string, signal?: AbortSignal): Promise<Result> {
    for (;;) {
      try {
        const result = await this.#getOnce(id)
        this.#filesById.set(id, Object.keys(result.files))
        return result
      } catch (error) {
        if (!(error instanceof Cancelled) || signal?.aborted) throw error
      }
    }
  }

  /** The imports that were last made from any of these files. */
  listImportsUsing(files: string[]): string[] {
    return [...this.#filesById].filter(([, own]) => own.some((file) => files.includes(file))).map(([id]) => id)
  }

  get isBusy(): boolean {
    return this.#running.size > 0
  }

  cancelStaleJobs(): void {
    for (const job of this.#running.values()) if (job.isStale()) job.controller.abort(new Cancelled())
  }

  /** Forgets all other imports, and cancels their jobs. */
  keepOnly(ids: string[]): void {
    const kept = new Set(ids)
    for (const id of this.#filesById.keys()) if (!kept.has(id)) this.#filesById.delete(id)
    for (const job of this.#running.values()) if (!kept.has(job.id)) job.controller.abort(new Cancelled())
  }

  async #getOnce(id: string): Promise<Result> {
    const { path, source, text } = locate(id, this.#root)
    try {
      const request = parseRequest(id, this.#root, this.#settings.target)
      const bytes = readInput(path)
      const hash = hashItems(bytes)
      const files: Dependencies = { [path]: hash }
      const settings = this.#jobSettings(path)
      const outcome = await this.#runOrReuse(id, request, bytes, settings, await makeJobKey(request, settings, hash))
      for (const [other, itsHash] of Object.entries(outcome.dependencies))
        files[resolve(dirname(path), other)] = itsHash
      if ('failure' in outcome) return { files, failed: { ...outcome.failure, source, text } }
      return { files, asset: { ...outcome.packed, request } }
    } catch (error) {
      if (error instanceof Cancelled) throw error
      if (error instanceof Error && !(error instanceof RetropackError)) {
        // A bug of ours, for which the user still needs to know the file.
        error.stack = `${describeImport({ source, text })}: ${error.stack}`
      }
      return { files: { [path]: undefined }, failed: { ...toFailure(error), source, text } }
    }
  }

  async #runOrReuse(
    id: string,
    request: Request,
    bytes: Uint8Array,
    settings: Settings,
    key: string,
  ): Promise<Outcome> {
    const { path, query } = request
    // Equal files wait for one job, and then find its result in the cache.
    for (let job = this.#running.get(key); job; job = this.#running.get(key)) {
      const outcome = await job.outcome
      // A failure is not cached, and may speak of the file's own folder.
      if (job.id === id && areCurrent(outcome.dependencies, dirname(path))) return outcome
    }
    const cached = this.#cache.get<Outcome>(key)
    if (cached && areCurrent(cached.dependencies, dirname(path))) return cached

    const controller = new AbortController()
    const outcome = this.#scheduler
      .run({ path, bytes, query, settings }, describeImport(request), controller.signal)
      .then((result) => ('packed' in result ? this.#cache.set(key, result) : result))
      .finally(() => this.#running.delete(key))
    const files = this.#filesById.get(id) ?? [path]
    const readState = () => files.map(fileFingerprint).join()
    const state = readState()
    this.#running.set(key, { id, outcome, controller, isStale: () => readState() !== state })
    return outcome
  }

  /** A job reaches files from its asset's folder, so that is where the path of the build's palette must start. */
  #jobSettings(assetPath: string): Settings {
    const { palette } = this.#settings
    if (!palette || /^\w+$/.test(palette)) return this.#settings
    const file = resolve(this.#root, palette.replaceAll('\\', '/'))
    return { ...this.#settings, palette: slashed(relative(dirname(assetPath), file)) }
  }
}

/** Everything that a job's result depends on, but for the other files that it turns out to read. */
async function makeJobKey({ path, query }: Request, all: Settings, contentHash: string): Promise<string> {
  // All settings count but a few that only the linker and the emitters read. Even the assembler can limit a stream.
  const { prefix: _prefix, ports: _ports, budget: _budget, ...settings } = all
  const { machines } = await import('../targets/machines.ts')
  const fileName = basename(path)
  // Unless the converted data holds the name, the ending alone matters, since it can tell the format.
  const naming = machines[all.target].storesNames ? fileName : fileName.slice(fileStem(fileName).length)
  // `name=` changes only labels, which the linker gives.
  return Cache.makeKey('asset', JSON.stringify([settings, naming, { ...query, name: undefined }]), contentHash)
}
