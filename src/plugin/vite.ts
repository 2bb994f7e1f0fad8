import { resolve } from 'node:path'
import type { PluginContext } from 'rollup'
import type { Plugin, UserConfig } from 'vite'
import { isInside } from '../build/globs.ts'
import { defaultScripts, isScript } from '../build/inputs.ts'
import type { Watch } from '../build/watch.ts'
import type { Options } from '../request/options.ts'
import { finish, resolveAsset, tokenIn } from './rollup.ts'
import { Session } from './session.ts'
import { type ViteProject, watchInDev } from './vite-dev.ts'
import { entriesIn, globsIn } from './vite-entries.ts'

/** Vite must have an entry, even when the inputs are only files and globs. */
const emptyEntry = '\0retropack-entry'

/** Our hooks use only what Vite's context shares with Rollup's. */
const asRollup = (context: unknown) => context as PluginContext

const isVitest = (config: { plugins?: unknown }) =>
  [config.plugins].flat(Number.POSITIVE_INFINITY).some((plugin) => (plugin as Plugin)?.name?.startsWith('vitest'))

function projectOf(options: Options, config: UserConfig): ViteProject {
  const viteRoot = resolve(config.root ?? '')
  const session = new Session(options, viteRoot)
  const entries = entriesIn(config, viteRoot)
  if (entries.length > 0) return { session, entries, isAssetsOnly: false, globs: new Map() }
  // Build scripts become Vite's entries, and so have its aliases and `import.meta.glob`.
  const { root } = session.builder
  const scripts = options.inputs?.filter(isScript) ?? defaultScripts(root)
  session.inputs = session.inputs.filter((input) => !isScript(input))
  const isAssetsOnly = scripts.length + session.inputs.length > 0
  return { session, entries: scripts.map((script) => resolve(root, script)), isAssetsOnly, globs: new Map() }
}

function configFor({ session, entries, isAssetsOnly }: ViteProject, isBuild: boolean): UserConfig {
  const { outDir, root } = session.builder
  // Or the dev server would reload its pages for each new report.html.
  const server = { watch: { ignored: [(path: string) => !isInside(outDir, root) && isInside(outDir, path)] } }
  if (!isAssetsOnly) return { server }
  const input = entries.length > 0 ? entries : [emptyEntry]
  return {
    server,
    optimizeDeps: { noDiscovery: true },
    ssr: { noExternal: true },
    ...(isBuild && { build: { ssr: true, write: false, rollupOptions: { input } } }),
  }
}

export function viteHooks(options: Options): Partial<Plugin> {
  let project: ViteProject
  let watch: Watch | undefined
  let isBuild = false
  /** The module ids of each environment, such as the client and the server, which share one output folder. */
  const graphs = new Map<string, string[]>()
  let isWritten = false

  return {
    sharedDuringBuild: true,
    config(config, { command }) {
      isBuild = command === 'build'
      project = projectOf(options, config)
      graphs.clear()
      return isVitest(config) ? undefined : configFor(project, isBuild)
    },
    configureServer(server) {
      // Tests import only some of the assets, so they get the values and leave the output folder alone.
      const hasList = project.entries.length + project.session.inputs.length > 0
      if (hasList && !isVitest(server.config)) watch = watchInDev(server, project)
    },
    async buildStart() {
      if (!isBuild) return watch?.start()
      for (const file of await project.session.start(this.meta.watchMode)) this.addWatchFile(file)
    },
    resolveId(specifier, importer) {
      return specifier === emptyEntry ? emptyEntry : resolveAsset(asRollup(this), project.session, specifier, importer)
    },
    async load(id) {
      if (id === emptyEntry) return 'export {}'
      const token = tokenIn(id)
      if (!token) return undefined
      const { code, files } = await project.session.load(token)
      if (!isBuild) for (const file of files) this.addWatchFile(file)
      return code
    },
    async transform(code, id) {
      if (!code.includes('import.meta.glob')) project.globs.delete(id)
      else project.globs.set(id, await globsIn(asRollup(this), code, id, this.environment.config.root))
    },
    buildEnd(error) {
      if (!isBuild || error) return
      const [ids, before] = [[...this.getModuleIds()].sort(), graphs.get(this.environment.name)]
      // A library is bundled once for each format.
      isWritten = !this.meta.watchMode && String(ids) === String(before)
      graphs.set(this.environment.name, ids)
    },
    // Any earlier, and Vite would empty its own output folder after us. Ours may be inside it.
    async generateBundle() {
      if (isWritten) return
      isWritten = true
      const ids = [...graphs.values()].flat()
      await finish(
        asRollup(this),
        project.session,
        ids,
        ids.flatMap((id) => project.globs.get(id) ?? []),
      )
    },
    async closeBundle() {
      if (!isBuild) await (watch ?? project.session).close()
    },
    closeWatcher: () => project.session.close(),
  }
}
