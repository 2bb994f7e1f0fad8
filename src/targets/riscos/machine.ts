import { UsageError } from '../../errors.ts'
import { limits } from '../../limits.ts'
import type { Settings } from '../../request/settings.ts'
import type { Routine } from '../assembly.ts'
import type { Use } from '../depacker-table.ts'
import type { Footprint, Machine } from '../machine.ts'
import derived from './depackers/derived.json' with { type: 'json' }
import { riscosTable } from './depackers/table.ts'

/** r0, and r2 where the depacker takes it. */
export const countArmEntryBytes = (hasArgument: boolean): number => (hasArgument ? 8 : 4)

/** The four words that a descriptor begins with. */
const DESCRIPTOR_HEAD_BYTES = 16

export const riscosMachine: Machine = {
  table: riscosTable,
  largestStream: limits.streamBytes,
  chunkUnit: 1,
  codeSegment: '.text',
  storesNames: true,
  tablesForDataOnly: true,

  listRoutines(parts, settings): Footprint[] {
    const uses = parts.flat()
    const routines = listArmRoutines(uses, settings)
    if (!isFlat(settings) || !reservesWorkspace(settings)) return routines
    const { bytes, users } = riscosTable.measureRam('workspace', uses, settings)
    return [...routines, { name: `${users.at(-1)}-workspace`, bytes }]
  },

  chunkEntryBytes: countArmEntryBytes,

  descriptors: {
    pointerBytes: 4,
    // A chunked part's entries are its chunk table.
    bytes: (streams, entryBytes) => DESCRIPTOR_HEAD_BYTES + (streams[0].chunked ? 0 : streams.length * entryBytes),
  },

  checkSettings({ workspace }) {
    if (typeof workspace !== 'number' || workspace % 4 === 0) return
    throw new UsageError(`the workspace must be word-aligned, and ${workspace} is not\n  Use a multiple of 4.`)
  },

  nameOwnFile({ fileType }, isStoredWhole, { query, givenName, name }) {
    const type = query.executable ? 'ff8' : isStoredWhole ? fileType : undefined
    // Names such as !Sprites are kept, as long as they cannot be a path.
    return type && `${/^[\w!+-]+$/.test(givenName) ? givenName : name},${type}`
  },

  // Memory is flat, so there is one bank with no end in sight.
  regionFor: () => ({ name: 'data', defaultSegment: '.text', bankSize: 2 ** 30, banks: 1, align: 4 }),

  notesOn(uses, settings) {
    const { bytes, users } = riscosTable.measureRam('workspace', uses, settings)
    if (bytes === 0) return []
    const subject = users.length > 1 ? `${users.join(' and ')} keep their` : `${users[0]} keeps its`
    return [`${subject} tables in ${bytes} bytes of RAM, at ${workspacePlace(settings)}`]
  },
}

export function listArmRoutines(uses: Use[], settings: Settings): Routine[] {
  const rows = [...new Set(riscosTable.match(uses, settings).map(({ depacker }) => depacker))]
  const needed = new Set(rows.map(({ entry, routine = entry }) => routine))
  for (const { replaces = '' } of rows) needed.delete(replaces)
  if (uses.some(({ described }) => described)) needed.add('descriptor-calls')
  return Object.entries(derived).flatMap(([name, code]) => (needed.has(name) ? [{ name, ...code }] : []))
}

/** The label or address of the workspace. */
export function workspacePlace({ workspace, prefix }: Settings): string {
  return typeof workspace === 'number' ? `0x${workspace.toString(16)}` : (workspace ?? `${prefix}unpack_workspace`)
}

/** Unless the game names a place of its own, `assets.s` sets one aside. */
export const reservesWorkspace = (settings: Settings): boolean =>
  workspacePlace(settings) === `${settings.prefix}unpack_workspace`

/**
 * vasm often writes the program itself, with no linker to place sections. So unless the user names some, it gets none,
 * and the workspace takes room in the file.
 */
export const isFlat = ({ assembler, segments }: Settings): boolean =>
  assembler === 'vasm' && !segments.code && !segments.data
