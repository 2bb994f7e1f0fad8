import { resolve } from 'node:path'
import type { PluginContext } from 'rollup'
import type { UserConfig } from 'vite'
import { type Glob, globOf, statOf } from '../build/globs.ts'

/** The entries that a Vite config names, or that Vite finds by itself. */
export function entriesIn({ build = {} }: UserConfig, root: string): string[] {
  const named = [
    typeof build.ssr === 'string' && build.ssr,
    typeof build.lib === 'object' && build.lib.entry,
    build.rolldownOptions?.input,
    build.rollupOptions?.input,
  ].find(Boolean)
  if (!named) return [resolve(root, 'index.html')].filter(statOf)
  return (typeof named === 'string' ? [named] : Object.values(named)).map((entry) => resolve(root, entry))
}

/** The module scripts that a page loads. */
export function scriptsIn(html: string): string[] {
  const tags = html.replace(/<!--.*?-->/gs, '').match(/<script\b[^>]*\btype=["']?module\b[^>]*>/gi) ?? []
  return tags.flatMap((tag) => /\bsrc=["']?([^"'\s>]+)/i.exec(tag)?.[1] ?? []).filter((src) => !src.includes('//'))
}

/** The patterns of a module's `import.meta.glob` calls, so that a new file can start a build. */
export async function globsIn(host: PluginContext, code: string, file: string, root: string): Promise<Glob[]> {
  const calls = code.matchAll(/import\.meta\.glob\s*(?:<[^(]*>)?\s*\(\s*(\[.*?['"`]\s*,?\s*\]|(['"`]).*?\2)/gs)
  const patterns = [...calls].flatMap(([, list]) => [...list.matchAll(/(['"`])(.*?)\1/g)].map((match) => match[2]))
  const globs: Glob[] = []
  for (const pattern of patterns.filter((text) => !text.startsWith('!'))) {
    const isAlias = !/^[./*]/.test(pattern)
    const path = isAlias ? (await host.resolve(pattern, file))?.id : pattern.replace(/^\//, '')
    const glob = path && globOf(path, pattern.startsWith('.') ? resolve(file, '..') : root)
    if (glob) globs.push(glob)
  }
  return globs
}
