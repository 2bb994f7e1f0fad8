// The macros that a game unpacks with. They have the same names and rules on every machine, in assembly and in C.
import { type Call, listCalls } from '../link/calls.ts'
import { allParts, type LinkedPart, type Program } from '../link/program.ts'
import type { Settings } from '../request/settings.ts'
import { countBytesWritten, type Destination, type Extent, extents } from '../targets/depacker-table.ts'
import { machines } from '../targets/machines.ts'

export interface Macro {
  /** With the prefix. */
  name: string
  /** The macro hands over to the part's own, whose name is the part's label and then this. */
  suffix: string
  /** The routine that does the same for a descriptor and an address that are given while the game runs. */
  routine: string
  to: Destination
  unpacks: Extent
}

/** A part's own macro, which the general one of the same suffix hands over to. */
export interface PartMacro extends Macro {
  part: LinkedPart
  calls: Call[]
  /** The bytes from its address to the last that it may write. */
  written: number
  /** Why it cannot take the part, if it cannot. */
  refusal?: string
}

export const macroSuffix = (unpacks: Extent, to: Destination): string =>
  ({ part: '_to_', chunk: '_chunk_to_', chunk_at: '_chunk_at_' })[unpacks] + to

export const nameDescriptorRoutine = (unpacks: Extent, to: Destination, prefix: string): string =>
  `${prefix}unpack${macroSuffix(unpacks, to)}`

/** Each comes before any that is written in terms of it. */
export function listMacros({ target, prefix }: Settings): Macro[] {
  const destinations = Object.keys(machines[target].table.memories) as Destination[]
  return extents.toReversed().flatMap((unpacks) =>
    destinations
      .filter((to) => to !== 'cgram' || unpacks === 'part')
      .map((to) => ({
        name: `${prefix}unpack_${to}${unpacks === 'part' ? '' : `_${unpacks}`}`,
        suffix: macroSuffix(unpacks, to),
        routine: nameDescriptorRoutine(unpacks, to, prefix),
        to,
        unpacks,
      })),
  )
}

/** The lines that `spell` gives for every part's own macros, with an empty line before each part's. */
export const spellPartMacros = (program: Program, spell: (macro: PartMacro) => string | string[]): string[] =>
  listPartMacros(program).flatMap((macros) => ['', ...macros.flatMap(spell)])

/** The macros of each part in turn. */
export function listPartMacros(program: Program): PartMacro[][] {
  const { settings } = program
  const macros = listMacros(settings)
  return allParts(program).map((part) => {
    const allCalls = listCalls(part, settings)
    return macros.map(({ suffix, routine, to, unpacks }) => {
      const calls = allCalls.filter((call) => call.to === to)
      const written = countBytesWritten(part.pieces, unpacks)
      const macro: PartMacro = { name: part.label + suffix, suffix, routine, to, unpacks, part, calls, written }
      macro.refusal = explainRefusal(macro, settings)
      return macro
    })
  })
}

function explainRefusal({ part, calls, written, to, unpacks }: PartMacro, settings: Settings): string | undefined {
  const { label, dataOnly, chunk, pieces } = part
  const { table } = machines[settings.target]
  if (dataOnly) return `${label} is dataOnly, so it has no depacker`
  if (calls.length === 0) return `${label} was built with to=${pieces[0].to}. Use to=both`
  if (unpacks !== 'part' && !chunk) return `${label} has no chunks. Add chunk=N to its query`
  const room = table.countRoom(pieces[0], to, settings)
  const { name, option } = table.memories[to] ?? {}
  const limit = option && settings[option] ? `the ${option} option is` : `${name} has room for`
  if (written > room) return `${label} takes ${written} bytes, but ${limit} ${room}`
}
