import { codeSegment } from '../../link/banks.ts'
import { buildChunkTable, chunkTableLabel, descriptorLabel, listCalls } from '../../link/calls.ts'
import { allParts, type LinkedPart, type Program } from '../../link/program.ts'
import type { Settings } from '../../request/settings.ts'
import type { Routine } from '../../targets/assembly.ts'
import { riscosTable } from '../../targets/riscos/depackers/table.ts'
import {
  countArmEntryBytes,
  isFlat,
  listArmRoutines,
  reservesWorkspace,
  workspacePlace,
} from '../../targets/riscos/machine.ts'
import { blockLines, groupTableLines, type Syntax } from '../lines.ts'

export interface ArmSyntax extends Syntax {
  /** The attributes of a section of code or constant data. */
  attributes: string
}

const align = '    .balign 4'

/** `assets.s`. Code and data share a section unless told otherwise, since a RISC OS program is one block of RAM. */
export function emitArmSource(program: Program, syntax: ArmSyntax): string[] {
  const { settings, uses, banks } = program
  const { segments, prefix } = settings
  const flat = isFlat(settings)
  const open = (name: string) => ['', ...(flat ? [] : [`    .section ${name}, "${syntax.attributes}"`]), align]

  const data = banks.flatMap((bank) =>
    bank.blocks.flatMap((block) => {
      // A typed file such as !Sprites is usually loaded by the OS, so the linker is given the chance to leave it out.
      const apart = block.file.includes(',') && !segments.data
      const section = apart ? `.text.${block.label}` : bank.segment
      return [...open(section), ...blockLines({ ...block, pointers: [] }, syntax), align]
    }),
  )
  const routines = listArmRoutines(uses, settings)
  const needsWorkspace =
    reservesWorkspace(settings) && routines.some(({ lines }) => lines.some((line) => line.includes('unpack_workspace')))
  const { bytes } = riscosTable.measureRam('workspace', uses, settings)
  const workspace = [syntax.label(`${prefix}unpack_workspace`), `    .space ${bytes || 4}`]
  return [
    ...(needsWorkspace ? ['', ...(flat ? [] : ['    .bss']), align, ...workspace] : []),
    ...data,
    ...open(codeSegment(settings)),
    ...allParts(program).flatMap((part) => spellPartTables(part, settings, syntax)),
    ...groupTableLines(program, syntax, (name) => [`.4byte ${name}`]),
    ...routines.flatMap((routine) => spellArmRoutine(routine, settings, syntax)),
  ]
}

/** A part's descriptor, as depackers/descriptors.s reads it, and its chunk table. The two share their entries. */
function spellPartTables(part: LinkedPart, settings: Settings, { label }: Syntax): string[] {
  if (!part.hasDescriptor && !part.hasChunkTable) return []
  const words = (...values: unknown[]) => `    .4byte ${values.filter((value) => value !== undefined).join(', ')}`
  const entries = buildChunkTable(part, settings)
  const lines = ['']
  if (part.hasDescriptor) {
    const [{ depacker, argument }] = listCalls(part, settings)
    const entryBytes = countArmEntryBytes(argument !== undefined)
    lines.push(label(descriptorLabel(part)))
    lines.push(words(`${settings.prefix}unpack_${depacker.entry}`, entries.length, part.chunk ?? 0, entryBytes))
  }
  if (part.hasChunkTable) lines.push(label(chunkTableLabel(part)))
  return [...lines, ...entries.map(({ source, argument }) => words(source, argument))]
}

function spellArmRoutine({ bytes, lines }: Routine, settings: Settings, { comment }: Syntax): string[] {
  const { prefix } = settings
  const [title, ...rest] = lines
  const terms =
    '@ For any ARM from ARM2 on, in 26 or 32-bit mode. This routine may go into any game, with no conditions.'
  return ['', title, terms, `@ Size:     ${bytes} bytes`, ...rest].map((line) =>
    line
      .replace(/\bunpack_\w*/g, (name) => (name === 'unpack_workspace' ? workspacePlace(settings) : prefix + name))
      .replace(/\.L(?=\w)/g, `.L${prefix}`)
      .replace(/@ ?(.*)/, (_, text) => comment(text).trimEnd()),
  )
}
