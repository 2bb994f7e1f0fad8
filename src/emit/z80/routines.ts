import type { Program } from '../../link/program.ts'
import type { Settings } from '../../request/settings.ts'
import { type ColecoDepacker, colecoTable } from '../../targets/coleco/depackers/table.ts'
import { placeWorkspace } from '../../targets/coleco/machine.ts'
import type { Z80Routine } from '../../targets/coleco/routines.ts'
import type { Destination } from '../../targets/depacker-table.ts'
import { findGuard } from '../../toolchains/index.ts'
import type { Z80Assembler } from './assemblers.ts'

const COMMENT_COLUMN = 48

type CodeSettings = Pick<Settings, 'assembler' | 'prefix' | 'ports' | 'workspace' | 'guard' | 'toolchain'>

/** A name that only our own code uses. No asset's name has two underscores together, so none can clash with it. */
export const internalName = (name: string, prefix: string): string => `${prefix}retropack__${name}`

/** The same for the small and the fast routine. */
export const entryLabel = (
  { entry, runtimeLabel }: Pick<ColecoDepacker, 'entry' | 'runtimeLabel'>,
  to: Destination,
  prefix: string,
): string => runtimeLabel ?? `${prefix}retropack_${entry}_${to}`

const workspaceLabel = ({ prefix, workspace }: CodeSettings) =>
  typeof workspace === 'string' ? workspace : internalName('workspace', prefix)

/** The routines' source, with the constants that it uses. */
export function routineLines(routines: Z80Routine[], settings: CodeSettings, assembler: Z80Assembler): string[] {
  const { prefix, ports, guard } = settings
  const pair = findGuard(settings)
  const entries = routines.flatMap((routine) => routine.entries)
  const names = {
    VDP_DATA: internalName('vdp_data', prefix),
    VDP_CONTROL: internalName('vdp_control', prefix),
    WORKSPACE: workspaceLabel(settings),
    ...(typeof pair === 'object' && { ENTER: pair.enter, LEAVE: pair.leave }),
  }
  const forUploads = [
    '',
    assembler.constant(names.VDP_DATA, ports.data),
    assembler.constant(names.VDP_CONTROL, ports.control),
    ...(guard && assembler.links ? [`    .globl ${guard.enter}`, `    .globl ${guard.leave}`] : []),
  ]
  return [
    ...(entries.some(({ to }) => to === 'vram') ? forUploads : []),
    ...(entries.some(({ depacker }) => depacker.ram) ? declareWorkspace(settings, assembler) : []),
    ...routines.flatMap((routine) => spellRoutine(routine, names, settings, assembler)),
  ]
}

function declareWorkspace(settings: CodeSettings, assembler: Z80Assembler): string[] {
  const workspace = placeWorkspace(settings)
  if (typeof workspace === 'number') return [assembler.constant(workspaceLabel(settings), workspace)]
  return workspace !== undefined && assembler.links ? [`    .globl ${workspace}`] : []
}

/** Where the game names no workspace and has a linker, that finds the room. */
export function reserveWorkspace({ uses, settings }: Program): string[] {
  const { bytes } = colecoTable.measureRam('workspace', uses, settings)
  if (bytes === 0 || placeWorkspace(settings) !== undefined) return []
  return ['', '    .area _DATA', `${workspaceLabel(settings)}:`, `    .ds ${bytes}`]
}

function describeRoutine({ title, entries, bytes }: Z80Routine): string[] {
  const author = entries[0]?.depacker.format.author
  return [
    `${title}. This routine may go into any game, with no conditions.`,
    ...(author ? [`Please credit ${author} for the format.`] : []),
    `Size:     ${bytes} bytes`,
  ]
}

/**
 * Puts a routine into the assembler's dialect. `given` has the final names of words in its source, and its other
 * labels and constants are named after it. In the source, `name::` is an entry, and `c_name::` is where C enters it.
 */
export function spellRoutine(
  routine: Z80Routine,
  given: Record<string, string>,
  settings: CodeSettings,
  assembler: Z80Assembler,
): string[] {
  const { prefix } = settings
  const { lines, scope, entries } = routine
  const names = new Map<string, string>()
  for (const line of lines) {
    const [, name, kind] = /^(\w+)(::|:| =)/.exec(line) ?? []
    if (kind === '::') names.set(name, `${prefix}retropack_${scope}${name === 'entry' ? '' : `_${name}`}`)
    else if (kind) names.set(name, internalName(`${scope}_${name}`, prefix))
  }
  for (const [word, name] of Object.entries(given)) names.set(word, name)
  const uploads = entries.filter(({ to }) => to === 'vram').map(({ depacker }) => entryLabel(depacker, 'vram', prefix))

  function spellEntry(word: string): string {
    const name = names.get(word.replace(/^c_/, '')) as string
    if (word.startsWith('c_')) return assembler.links ? `_${name}::` : `${name}_from_c:`
    const label = assembler.links && names.has(`c_${word}`) ? `${name}::` : assembler.label(name)
    return findGuard(settings) && uploads.includes(name) ? `${label}\n    call ${prefix}retropack_guard` : label
  }
  function spellCode(text: string): string {
    if (text.endsWith('::')) return spellEntry(text.slice(0, -2))
    const renamed = text.replace(/\w+/g, (word) => names.get(word) ?? word)
    const [name, value] = renamed.split(' = ')
    return value ? assembler.constant(name, Number(value)) : assembler.instruction(renamed)
  }
  const body = lines.map((line) => {
    const [text, comment] = line.split(/ *(;.*)/)
    const code = spellCode(text)
    // gasm80 takes the quote in AF' for the start of a string, which would swallow a comment.
    return code && comment && !code.includes("'") ? `${code} `.padEnd(COMMENT_COLUMN) + comment : code || line
  })
  return ['', ...describeRoutine(routine).map(assembler.comment), ...body]
}
