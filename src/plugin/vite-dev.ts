import { readFile } from 'node:fs/promises'
import { dirname, isAbsolute, join, relative, resolve } from 'node:path'
import type { EnvironmentModuleNode, ViteDevServer } from 'vite'
import { slashed } from '../build/files.ts'
import type { Glob } from '../build/globs.ts'
import { type Listing, resolveInputs } from '../build/inputs.ts'
import { isInstalled } from '../build/script/imports.ts'
import { Watch } from '../build/watch.ts'
import { RetropackError } from '../errors.ts'
import { tokenIn } from './rollup.ts'
import type { Session } from './session.ts'
import { scriptsIn } from './vite-entries.ts'

const reportPath = '/__retropack/'

export interface ViteProject {
  session: Session
  entries: string[]
  /** Whether the entries are build scripts, so that Vite has no page or bundle of its own. */
  isAssetsOnly: boolean
  /** By the id of the module that holds them. */
  globs: Map<string, Glob[]>
}

/** Keeps the output folder current for as long as the dev server runs, and serves the report. */
export function watchInDev(server: ViteDevServer, project: ViteProject): Watch {
  const { session } = project
  const watch = new Watch({
    builder: session.builder,
    async list(listing) {
      await resolveInputs(session.inputs, session.builder, listing)
      await walk(server, project, listing)
    },
  })
  const path = project.isAssetsOnly ? '/' : reportPath
  server.middlewares.use((request, response, next) => {
    const asked = request.url?.split('?')[0].replace(/\/?$/, '/')
    if (asked === path || asked === reportPath) watch.report.handle(request, response)
    else next()
  })
  const { printUrls } = server
  server.printUrls = () => {
    printUrls()
    const origin = server.resolvedUrls?.local[0]
    if (origin) server.config.logger.info(`  ➜  Assets:  ${new URL(path, origin)}`)
  }
  return watch
}

/** The dev server loads nothing until a browser asks, so we follow the imports from the entries ourselves. */
async function walk(server: ViteDevServer, { session, entries, globs }: ViteProject, listing: Listing): Promise<void> {
  listing.files.push(...entries)
  const scripts = (await Promise.all(entries.map((entry) => scriptsOf(entry, server.config.root)))).flat()
  const { moduleGraph } = server.environments.ssr
  const modules = new Set(await Promise.all(scripts.map((file) => moduleGraph.ensureEntryFromUrl(slashed(file)))))
  for (const module of modules) {
    await readAgain(server, module, listing)
    listing.globs.push(...(globs.get(module.id ?? '') ?? []))
    for (const imported of module.importedModules) {
      const token = tokenIn(imported.id ?? '')
      if (token) listing.ids.push(session.idOf(token))
      else if (imported.id && imported.type === 'js') modules.add(imported)
    }
  }
}

async function scriptsOf(entry: string, root: string): Promise<string[]> {
  if (!entry.endsWith('.html')) return [entry]
  return scriptsIn(await readFile(entry, 'utf8')).map((src) => join(src.startsWith('/') ? root : dirname(entry), src))
}

async function readAgain(server: ViteDevServer, module: EnvironmentModuleNode, listing: Listing): Promise<void> {
  const { ssr } = server.environments
  const file = module.file ?? module.url
  if (isAbsolute(file) && !isInstalled(file)) {
    listing.files.push(resolve(file))
    // Vite's own watcher may not have told it yet.
    ssr.moduleGraph.invalidateModule(module)
  }
  await ssr.transformRequest(module.url).catch((error) => {
    throw new RetropackError(`${relative(server.config.root, file)}: ${error.message}`)
  })
}
