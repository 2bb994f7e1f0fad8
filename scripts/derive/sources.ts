// Reads the hand-written assembly.
import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const inRepository = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url))

/** A file's lines with its includes in place. A long routine is kept in several files, and users get it whole. */
export function readSource(path: string): string[] {
  const lines = readFileSync(inRepository(path), 'utf8').trimEnd().split('\n')
  return lines.flatMap((line) => {
    const included = /^\.include "(.*)"$/.exec(line)
    return included ? readSource(join(dirname(path), included[1])) : line
  })
}

/** The files as `makeSelector` takes them. `starts` has the address of every line in turn, and then that of the end. */
export function withSizes(files: { name: string; lines: string[] }[], starts: number[]): Record<string, string[]> {
  let row = 0
  const withSize = (line: string) => `${String(starts[row + 1] - starts[row++]).padStart(2)}|${line}`
  return Object.fromEntries(files.map(({ name, lines }) => [name, lines.map(withSize)]))
}
