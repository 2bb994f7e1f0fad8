import { join, relative, resolve } from 'node:path'
import { depfileOf } from '../emit/depfile.ts'
import { type Files, sourcesOf, viewerOf } from '../emit/index.ts'
import { type Manifest, manifestOf } from '../emit/manifest.ts'
import { type Problem, reportOf } from '../emit/report/index.ts'
import { sizeTable } from '../emit/table.ts'
import { AssetError, RetropackError, UsageError } from '../errors.ts'
import { link } from '../link/index.ts'
import type { Program } from '../link/program.ts'
import { toLabel } from '../request/label.ts'
import { type Options, settingsOf } from '../request/options.ts'
import { about, locate, slashed } from '../request/request.ts'
import type { Settings } from '../request/settings.ts'
import { Assets, type FailedAsset } from './assets.ts'
import { Cache } from './cache.ts'
import { writeDeclarations } from './declarations.ts'
import { type Asset, importedAsset } from './imported.ts'
import { writeOutput } from './output.ts'
import { Progress } from './progress.ts'
import { runCommand } from './run.ts'
import { Scheduler } from './scheduler.ts'

export interface Built {
  manifest: Manifest
  /** The outputs whose bytes changed. */
  written: string[]
}

/** One project's builds, from the first to the last of a watch. An id is a path, a `?` and a query. */
export class Builder {
  readonly root: string
  readonly outDir: string
  /** Every file that was read or looked for since the latest build began. */
  readonly files = new Set<string>()
  readonly #options: Options
  readonly #settings: Settings
  readonly #cache: Cache
  readonly #scheduler: Scheduler
  readonly #assets: Assets
  /** By the import's id, or the empty id for the build as a whole. */
  readonly #problems = new Map<string, Problem>()
  #lastGood?: Program
  #queue: Promise<unknown> = Promise.resolve()

  constructor(options: Options) {
    this.#settings = settingsOf(options)
    this.#options = options
    this.root = resolve(options.root ?? '.')
    this.outDir = resolve(this.root, options.outDir ?? 'build/assets')
    const { cache = true } = options
    const cacheDir = cache === true ? 'node_modules/.cache/retropack' : cache
    this.#cache = new Cache(cacheDir ? resolve(this.root, cacheDir) : undefined)
    this.#scheduler = new Scheduler(options.threads, new Progress(options.quiet ?? false))
    this.#assets = new Assets(this.root, this.#settings, this.#cache, this.#scheduler)
  }

  /** One import's default export, and the files that it was made from. */
  async asset(id: string): Promise<{ asset: Asset; files: string[] }> {
    const { assets, files } = await this.#packAll([id])
    return { asset: importedAsset(assets[0], this.#settings), files }
  }

  /**
   * Builds exactly these imports, and then runs the `run` command. Builds take turns. `scripts` are the other files
   * that the list came from, for the dependency file.
   */
  build(ids: string[], scripts: string[] = []): Promise<Built> {
    const built = this.#queue.then(() => this.#build(ids, scripts))
    this.#queue = built.catch(() => {})
    return built
  }

  /** The page for the last good build, under the errors since. */
  report(): string {
    return reportOf(this.#lastGood, [...this.#problems.values()])
  }

  async close(): Promise<void> {
    await this.#queue
    await this.#scheduler.close()
  }

  async #build(ids: string[], scripts: string[]): Promise<Built> {
    this.files.clear()
    this.#problems.clear()
    const { assets, files } = await this.#packAll(ids)
    try {
      const program = link(assets, this.#settings, this.#assets.pool)
      const manifest = manifestOf(program)
      const written = writeOutput(this.outDir, this.#outputsOf(program, manifest, [...scripts, ...files]))
      if (this.#options.dts) writeDeclarations(resolve(this.root, this.#options.dts), ids)
      this.#lastGood = program
      this.#cache.trim()
      this.#announce(program)
      if (this.#options.run) await runCommand(this.#options.run, this.root)
      return { manifest, written }
    } catch (error) {
      if (error instanceof RetropackError) this.#problems.set('', { message: error.message })
      throw error
    }
  }

  /** The assets in an order that no host has a say in, or one error for all that failed. */
  async #packAll(ids: string[]) {
    const places = ids.map((id) => locate(id, this.root))
    const distinct = [...new Set(places.map(({ source, text }) => `${source}?${text}`))].sort()
    const results = await Promise.all(distinct.map((id) => this.#assets.get(id)))
    const files = [...new Set(results.flatMap((result) => result.files))]
    for (const file of files) this.files.add(file)
    for (const id of distinct) this.#problems.delete(id)

    const failures = results.flatMap((result) => ('failed' in result ? [result.failed] : []))
    if (failures.length > 0) {
      const Kind = failures.every(({ isUsage }) => isUsage) ? UsageError : AssetError
      throw new Kind(failures.map((failed) => this.#explain(failed)).join('\n'))
    }
    return { assets: results.flatMap((result) => ('asset' in result ? [result.asset] : [])), files }
  }

  #explain(failed: FailedAsset): string {
    const { source, text, marked } = failed
    const message = about(failed, failed.message)
    this.#problems.set(`${source}?${text}`, { message, marked })
    if (!marked) return message
    const name = `${toLabel(source.replace(/\.\w+$/, '').slice(-40))}.error.png`
    try {
      writeOutput(this.outDir, new Map([[name, marked]]), { keepOthers: true })
    } catch {
      return message
    }
    return `${message}\n  A copy with the places marked is in ${shortestPath(join(this.outDir, name))}`
  }

  #outputsOf(program: Program, manifest: Manifest, inputs: string[]): Files {
    const { viewer, depfile, report = true } = this.#options
    const fromRoot = (path: string) => slashed(relative(this.root, path))
    const outputs = new Map([...sourcesOf(program), ...(viewer ? viewerOf(program) : [])])
    if (depfile) {
      const targets = ['assets.s', 'assets.inc', 'assets.h'].map((name) => fromRoot(join(this.outDir, name)))
      outputs.set('assets.d', depfileOf(targets, [...new Set(inputs.map(fromRoot))].sort()))
    }
    if (report) outputs.set('report.html', reportOf(program, []))
    outputs.set('manifest.json', `${JSON.stringify(manifest, null, 2)}\n`)

    const overwritten = [...outputs.keys()].map((name) => join(this.outDir, name)).find((path) => this.files.has(path))
    if (!overwritten) return outputs
    throw new UsageError(
      `${fromRoot(overwritten)} is an input, and the build would write over it\n  Choose another output folder.`,
    )
  }

  #announce(program: Program): void {
    const lines = [
      ...(this.#options.quiet ? [] : [sizeTable(program)]),
      ...program.assets.flatMap(({ source, query, warnings }) =>
        warnings.map((warning) => `warning: ${about({ source, text: query }, warning)}`),
      ),
      ...program.notes.map((note) => `note: ${note}`),
    ]
    if (lines.length > 0) process.stderr.write(`${lines.join('\n')}\n`)
  }
}

/** A path that the user can open from where they are. */
function shortestPath(path: string): string {
  const near = relative('.', path)
  return near.startsWith('..') ? path : near
}
