import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { ResolvedConfig, Rollup } from 'vite'
import { RetropackError } from '../../errors.ts'

/** A failure in the user's own code. */
export function scriptError(root: string, file: string, error: unknown): RetropackError {
  return new RetropackError(`${relative(root, file)}: ${(error as Error)?.message ?? error}`)
}

/** A script that is run from a bundle must still find the files beside its source. */
export function withOwnPlace(code: string, file: string): string {
  const places: Record<string, string> = { url: pathToFileURL(file).href, dirname: dirname(file), filename: file }
  return code.replace(/\bimport\.meta\.(url|dirname|filename)\b/g, (_, name) => JSON.stringify(places[name]))
}

/** Runs bundled build scripts from Vite's cache folder, where they can reach the project's packages. */
export async function runBundle(bundle: Rollup.OutputBundle, { cacheDir, root }: ResolvedConfig): Promise<void> {
  const chunks = Object.values(bundle).filter((output) => output.type === 'chunk')
  mkdirSync(cacheDir, { recursive: true })
  const folder = mkdtempSync(join(cacheDir, 'retropack-'))
  try {
    for (const { fileName, code } of chunks) writeFileSync(join(folder, fileName), code)
    for (const { fileName, facadeModuleId } of chunks.filter(({ isEntry }) => isEntry)) {
      await import(pathToFileURL(join(folder, fileName)).href).catch((error) => {
        throw scriptError(root, facadeModuleId ?? fileName, error)
      })
    }
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
