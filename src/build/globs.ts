import { statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { isAbsolute, parse, relative, resolve, sep } from 'node:path'

/** A pattern, and the folder that it starts from. The folder's name is never read as a pattern. */
export interface Glob {
  base: string
  pattern: string
}

export function statOf(path: string) {
  try {
    return statSync(path, { throwIfNoEntry: false })
  } catch {
    return undefined
  }
}

const wildcard = /[*?]|\[.+\]|\{.*(,|\.\.).*\}/

/** `undefined` for a plain path. What exists is taken as written, so `[old]/*.png` and `a[1].png` both work. */
export function globOf(path: string, root: string): Glob | undefined {
  if (statOf(resolve(root, path))) return undefined
  const start = parse(path).root
  const names = path.slice(start.length).split('/')
  const upTo = (count: number) => resolve(root, start, ...names.slice(0, count))
  const first = names.findIndex((name, i) => wildcard.test(name) && !statOf(upTo(i + 1)))
  if (first < 0) return undefined
  return {
    base: upTo(first),
    pattern: names
      .slice(first)
      .join('/')
      .replace(/[()|]|^!/g, '\\$&'),
  }
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path)
  return way.split(sep)[0] !== '..' && !isAbsolute(way)
}

/** The files that match, sorted, but for installed packages and our own output. */
export function filesMatching({ base, pattern }: Glob, outDir: string): string[] {
  const glob: typeof import('fast-glob') = createRequire(import.meta.url)('fast-glob')
  return glob
    .sync(pattern, { cwd: base, ignore: ['**/node_modules/**'], suppressErrors: true })
    .map((name) => resolve(base, name))
    .filter((file) => isInside(outDir, base) || !isInside(outDir, file))
    .sort()
}
