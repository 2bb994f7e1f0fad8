import { basename, dirname, resolve } from 'node:path'
import { type Pool, poolTables } from '../codecs/dan0/pool.ts'
import type { PackedAsset } from '../link/packed.ts'
import { stemOf } from '../request/label.ts'
import { locate, parseRequest, type Request, titleOf } from '../request/request.ts'
import type { Settings } from '../request/settings.ts'
import { Cache } from './cache.ts'
import { areCurrent, readInput } from './files.ts'
import { type Failure, failureOf, type Outcome } from './job.ts'
import type { Scheduler } from './scheduler.ts'

export interface FailedAsset extends Failure, Pick<Request, 'source' | 'text'> {}

/** `files` lists what was read or looked for, as absolute paths. */
export type Result = { files: string[] } & ({ asset: PackedAsset } | { failed: FailedAsset })

/** Gives each import's packed asset, doing the work only when the cache does not have it. */
export class Assets {
  readonly #root: string
  readonly #settings: Settings
  readonly #cache: Cache
  readonly #scheduler: Scheduler
  readonly #running = new Map<string, Promise<Outcome>>()

  constructor(root: string, settings: Settings, cache: Cache, scheduler: Scheduler) {
    this.#root = root
    this.#settings = settings
    this.#cache = cache
    this.#scheduler = scheduler
  }

  async get(id: string): Promise<Result> {
    const { path, source, text } = locate(id, this.#root)
    try {
      const request = parseRequest(id, this.#root, this.#settings.target)
      const outcome = await this.#outcomeOf(request)
      const files = [path, ...Object.keys(outcome.dependencies).map((other) => resolve(dirname(path), other))]
      if ('failure' in outcome) return { files, failed: { ...outcome.failure, source, text } }
      return { files, asset: { ...outcome.packed, request } }
    } catch (error) {
      return { files: [path], failed: { ...failureOf(error), source, text } }
    }
  }

  /** `poolTables`, through the cache. */
  readonly pool: typeof poolTables = (tables, options) => {
    const key = Cache.keyOf('pool', JSON.stringify(options), ...tables.flatMap(({ codec, alone }) => [codec, alone]))
    return this.#cache.get<Pool[]>(key) ?? this.#cache.set(key, poolTables(tables, options))
  }

  async #outcomeOf(request: Request): Promise<Outcome> {
    const { path, query } = request
    const bytes = readInput(path)
    const key = this.#keyOf(request, bytes)
    // Equal files wait for one job, and then find its result in the cache.
    if (this.#running.has(key)) await this.#running.get(key)
    const cached = this.#cache.get<Outcome>(key)
    if (cached && areCurrent(cached.dependencies, path)) return cached

    const job = this.#scheduler.run({ path, bytes, query, settings: this.#settings }, titleOf(request))
    const stored = job.then((outcome) => ('packed' in outcome ? this.#cache.set(key, outcome) : outcome))
    this.#running.set(key, stored)
    return stored.finally(() => this.#running.delete(key))
  }

  /** Everything that a job's result depends on, but for the other files that it turns out to read. */
  #keyOf({ path, query }: Request, bytes: Uint8Array): string {
    const { target, effort, cartridge, to, buffer, dataOnly, depacker } = this.#settings
    const fileName = basename(path)
    // Only a RISC OS sprite holds its own name. Elsewhere the ending alone matters, since it can tell the format.
    const [naming, name] = target === 'riscos' ? [fileName, query.name] : [fileName.slice(stemOf(fileName).length)]
    const options = { target, effort, cartridge, to, buffer, dataOnly, depacker, naming, query: { ...query, name } }
    return Cache.keyOf('asset', JSON.stringify(options), bytes)
  }
}
