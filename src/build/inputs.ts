import { resolve } from 'node:path'
import glob from 'fast-glob'
import type { Builder } from './builder.ts'

export async function resolveInputs(inputs: string[], builder: Builder) {
  const ids = inputs.flatMap((input) => {
    const [pattern, query] = input.split('?')
    const paths = glob.isDynamicPattern(pattern) ? glob.sync(pattern, { cwd: builder.root }) : [pattern]
    return paths.map((path) => `${resolve(builder.root, path)}?${query ?? ''}`)
  })
  return { ids, files: [] as string[], globs: [] as string[] }
}
