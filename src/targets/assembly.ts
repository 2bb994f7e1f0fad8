// Conditional assembly: the lines of a depacker's source that a build needs, and the bytes that they make.
import type { Footprint } from './machine.ts'

export interface Routine extends Footprint {
  lines: string[]
}

/** The lines that were selected from a source. `sizes` has the bytes that each one makes. */
export interface Selection extends Omit<Routine, 'name'> {
  sizes: number[]
}

/** In a derived file, each line has its size in front, as in ` 2|    lda #0`. */
const withoutSize = (row: string): string => row.replace(/^ ?\d+\|/, '')

/** `.if NAME` opens lines for the builds in which that condition holds, and `.ifeq NAME` lines for the others. */
export function takeBranches(rows: string[], holding: string[]): string[] {
  const open: boolean[] = []
  return rows.filter((row) => {
    const [directive, name] = withoutSize(row).split(' ')
    if (directive === '.if' || directive === '.ifeq') open.push(holding.includes(name) === (directive === '.if'))
    else if (directive === '.else') open.push(!open.pop())
    else if (directive === '.endif') open.pop()
    else return open.every(Boolean)
    return false
  })
}

/** Gives a function that selects from one of these files. The linker asks for every plan, so answers are kept. */
export function makeSelector(files: Record<string, string[]>) {
  const listConditions = (rows: string[]) => new Set(rows.flatMap((row) => /\|\.if\w* (\w+)/.exec(row)?.[1] ?? []))
  const conditions = new Map(Object.entries(files).map(([file, rows]) => [file, [...listConditions(rows)]]))
  const selections = new Map<string, Selection>()
  return (file: string, holds: (condition: string) => unknown = () => false): Selection => {
    const holding = (conditions.get(file) as string[]).filter(holds)
    const key = [file, ...holding].join()
    const selection = selections.get(key) ?? splitRows(takeBranches(files[file], holding))
    selections.set(key, selection)
    return selection
  }
}

function splitRows(rows: string[]): Selection {
  const sizes = rows.map((row) => Number.parseInt(row, 10))
  return { lines: rows.map(withoutSize), sizes, bytes: sizes.reduce((sum, size) => sum + size, 0) }
}
