// Chooses the files of depackers/ that a build needs, and within them the lines.
import type { Settings } from '../../request/settings.ts'
import { findGuard } from '../../toolchains/index.ts'
import { makeSelector, type Routine } from '../assembly.ts'
import type { Destination, Use } from '../depacker-table.ts'
import derived from './depackers/derived.json' with { type: 'json' }
import { type ColecoDepacker, colecoTable } from './depackers/table.ts'

/** A label that a game calls: a row of the table, for one destination. */
export interface Z80Entry {
  depacker: ColecoDepacker
  to: Destination
}

/** A depacker has one entry, except that pix has one for each model and destination. */
export interface Z80Routine extends Routine {
  entries: Z80Entry[]
  /** What its labels begin with, after `retropack_`. */
  scope: string
  title: string
}

export const selectZ80Lines = makeSelector(derived)

/** In the order in which they are emitted: `patterns` runs on into `decode`. */
export const PIX_FILES = ['layout', 'patterns', 'decode', 'units', 'rows', 'colors', 'map', 'vram', 'ram']
const PIX_ENTRY_BYTES = 7
const CALL_BYTES = 3

/** Every entry that we have code for, in the order of the table. */
export const z80Entries = colecoTable.rows
  .filter(({ runtimeLabel }) => !runtimeLabel)
  .flatMap((depacker) => (depacker.to ?? (['vram', 'ram'] as const)).map((to): Z80Entry => ({ depacker, to })))

/** The depackers that the streams need, and the guard if any of those writes to VRAM. */
export function listZ80Routines(uses: Use[], settings: Settings): Z80Routine[] {
  const matches = colecoTable.match(uses, settings)
  const needed = z80Entries.filter(({ depacker, to }) =>
    matches.some((own) => own.depacker === depacker && own.to === to),
  )
  const pix = needed.filter(({ depacker }) => depacker.pixFiles)
  const routines = needed.flatMap((entry) => {
    if (!pix.includes(entry)) return buildZ80Routine(entry, settings.depacker)
    return entry === pix[0] ? buildPixRoutine(pix) : []
  })
  const uploads = needed.filter(({ to }) => to === 'vram')
  return uploads.length > 0 && findGuard(settings) ? [...routines, buildGuard(uploads.length, settings)] : routines
}

/** A file serves both destinations, and is both the small and the fast routine, unless its name says otherwise. */
export function buildZ80Routine({ depacker, to }: Z80Entry, variant: Settings['depacker']): Z80Routine {
  const { entry, format } = depacker
  const file = [`${entry}-${to}-${variant}`, `${entry}-${variant}`, `${entry}-${to}`, entry].find(
    (name) => name in derived,
  )
  if (!file) throw new Error(`the depacker ${entry} has no code for ${to}. Run "npm run derive".`)
  const isVariant = file.endsWith(variant)
  return {
    ...selectZ80Lines(file, (condition) => condition === to.toUpperCase()),
    name: `${entry}-${to}${isVariant ? `-${variant}` : ''}`,
    title: `${format.title} to ${to.toUpperCase()}${isVariant ? ` (${variant})` : ''}`,
    scope: `${entry}_${to}`,
    entries: [{ depacker, to }],
  }
}

/** One decoder, with only the models and the destinations that these entries use. */
export function buildPixRoutine(entries: Z80Entry[]): Z80Routine {
  const needed = entries.flatMap(({ depacker, to }) => ['layout', 'decode', 'units', to, ...(depacker.pixFiles ?? [])])
  const files = PIX_FILES.filter((file) => needed.includes(file)).map((file) => selectZ80Lines(`pix/${file}`))
  const entryLines = entries.flatMap(({ depacker, to }) => {
    const model = depacker.pixFiles?.at(-1)
    return [`${model}_${to}::`, `    ld iy,#${model}`, `    jp ${to}`]
  })
  const title = `pix to ${[...new Set(entries.map(({ to }) => to.toUpperCase()))].join(' and ')}`
  const bytes = files.reduce((sum, file) => sum + file.bytes, PIX_ENTRY_BYTES * entries.length)
  return {
    name: 'pix',
    title,
    scope: 'pix',
    entries,
    bytes,
    lines: [...files.flatMap(({ lines }) => lines), ...entryLines],
  }
}

/** The routine that keeps the NMI away from the VDP. Its size includes a call from each of the guarded entries. */
function buildGuard(entryCount: number, settings: Settings): Z80Routine {
  const kind = settings.guard ? 'GAME' : findGuard(settings) === 'vdp-register' ? 'VDP_REGISTER' : 'RUNTIME'
  const { bytes, lines } = selectZ80Lines('guard', (condition) => condition === kind)
  const title = 'The guard against the NMI'
  return { name: 'guard', title, scope: 'guard', entries: [], bytes: bytes + CALL_BYTES * entryCount, lines }
}
