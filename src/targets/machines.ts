// Every machine, and the questions that the rest of retropack asks of their tables of depackers.

import type { CodecName, PackOptions } from '../codecs/codec.ts'
import { isUnfiltered } from '../codecs/filters.ts'
import { listNamedCodecs, type Query } from '../request/query.ts'
import type { Settings, TargetName } from '../request/settings.ts'
import { findToolchain } from '../toolchains/index.ts'
import { colecoMachine } from './coleco/machine.ts'
import type { Depacker, Use } from './depacker-table.ts'
import type { Footprint, Machine } from './machine.ts'
import { riscosMachine } from './riscos/machine.ts'
import { snesMachine } from './snes/machine.ts'

export const machines: Record<TargetName, Machine> = { snes: snesMachine, coleco: colecoMachine, riscos: riscosMachine }

/** Fills in the cartridge, which may depend on the codecs that the queries name. */
export function withCartridge(settings: Settings, queries: Query[]): Settings {
  const assumed = machines[settings.target].defaultCartridge?.(queries.flatMap(listNamedCodecs))
  return { ...settings, cartridge: settings.cartridge ?? assumed }
}

/** What the machine's depackers make of a codec, over all the destinations that the settings leave open. */
export function describeSupport(codec: CodecName, settings: Settings) {
  const { table, largestStream } = machines[settings.target]
  const byDestination = table.listDestinations(settings.to).map((to) => table.listRows(codec, to, settings))
  const rows = byDestination.flat()
  const wantsRam = ({ ram }: Depacker) => ram?.option === 'workspace' && !ram.isAssumed
  const hasRam = settings.workspace !== undefined || findToolchain(settings).reservesWorkspace
  return {
    hasDepacker: byDestination.every((own) => own.length > 0),
    /** `auto` takes no RAM for a depacker unless the game has set some aside. */
    isOpenToAuto: byDestination.every((own) => own.some((row) => hasRam || !wantsRam(row))),
    packOptions: Object.assign({}, ...rows.map((row) => row.packOptions)) as PackOptions,
    largestStream: Math.min(largestStream, ...rows.flatMap((row) => row.largestStream?.(settings) ?? [])),
  }
}

/** Whether this very stream can be unpacked to every destination that it is built for. */
export function canUnpack(use: Use, settings: Settings): boolean {
  const { table, canInterleave } = machines[settings.target]
  if (!isUnfiltered(use) && !canInterleave?.(use)) return false
  return table.listDestinations(use.to).every((to) => table.findRow(use, to, settings))
}

/** What a build asks of the machine, part by part. `pointers` counts the entries of the groups' tables. */
interface Demand {
  unpacked: Use[][]
  tabled: Use[][]
  pointers?: number
}

/** All the ROM that unpacking takes besides the streams: routines and tables. */
export function listFootprints({ unpacked, tabled, pointers = 0 }: Demand, settings: Settings): Footprint[] {
  const { table, listRoutines, chunkEntryBytes, descriptors } = machines[settings.target]
  const sum = (parts: Use[][], bytes: (streams: Use[]) => number) => parts.reduce((all, part) => all + bytes(part), 0)
  const entryBytes = ([first]: Use[]) =>
    chunkEntryBytes(Boolean(table.findEntryRow(first, settings)?.argument), settings)
  const described = unpacked.filter(([first]) => first.described)
  const footprints = [
    ...listRoutines(unpacked, settings),
    { name: 'chunk-tables', bytes: sum(tabled, (part) => part.length * entryBytes(part)) },
    { name: 'descriptors', bytes: sum(described, (part) => descriptors.bytes(part, entryBytes(part), settings)) },
    { name: 'group-tables', bytes: pointers * descriptors.pointerBytes },
  ]
  return footprints.filter(({ bytes }) => bytes > 0).map(({ name, bytes }) => ({ name, bytes }))
}
