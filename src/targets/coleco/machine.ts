import { UsageError } from '../../errors.ts'
import type { Settings } from '../../request/settings.ts'
import { formatList } from '../../request/wording.ts'
import { findToolchain } from '../../toolchains/index.ts'
import type { Use } from '../depacker-table.ts'
import type { Machine, Region } from '../machine.ts'
import { colecoTable } from './depackers/table.ts'
import { chunkEntryBytes, descriptorBytes, listPartRoutines } from './descriptors.ts'
import { listZ80Routines } from './routines.ts'

/** A MegaCart shows one bank at `window`. Reading `select + n` chooses bank n, so no data may lie from there on. */
export const megacart = { window: 0xc000, select: 0xffc0, bankSize: 0x3fc0, banks: 63 }

export const CONSOLE_RAM = 1024

/** Where there is no linker to ask. It is above most games' variables, and leaves 115 bytes for a stack at 0x73B9. */
const DEFAULT_WORKSPACE = 0x7280

export const colecoMachine: Machine = {
  table: colecoTable,
  largestStream: 0x8000,
  chunkUnit: 1,
  codeSegment: '_CODE',
  checkSettings: checkBankSegments,
  defaultCartridge: () => 'standard',
  listRoutines: (parts, settings) => [...listZ80Routines(parts.flat(), settings), ...listPartRoutines(parts, settings)],
  chunkEntryBytes,
  descriptors: { bytes: descriptorBytes, pointerBytes: 2 },
  regionFor: (_codec, settings) => describeRegion(settings),
  notesOn: (uses, settings) => [...describeWorkspace(uses, settings), ...noteLargeRamParts(uses, settings)],
}

/** Other machines with the same video chip have their RAM elsewhere, and most have other ports too. */
export const hasColecoPorts = ({ ports }: Pick<Settings, 'ports'>): boolean => ports.data === 0xbe

function describeRegion(settings: Settings): Region {
  const data = { name: 'data', align: 1 } as const
  if (settings.cartridge !== 'megacart')
    return { ...data, defaultSegment: '_CODE', bankSize: 0x8000, banks: 1, holdsCode: true }
  const banked = { ...data, bankSize: megacart.bankSize, banks: megacart.banks }
  const rules = findToolchain(settings).megacart
  if (!rules) return { ...banked, defaultSegment: '_ASSETS' }
  const bankSize = megacart.bankSize - (rules.marksBanks ? 1 : 0)
  return { ...banked, bankSize, defaultSegment: rules.firstSegment, isNumbered: true }
}

/** The toolchains count their banks from 1. The fixed bank is 0. */
export const numberSegment = (segment: string): number => Number(/\d*$/.exec(segment)?.[0])

function checkBankSegments(settings: Settings): void {
  const { toolchain, segments } = settings
  const { isNumbered, defaultSegment, banks } = describeRegion(settings)
  if (!isNumbered) return
  const code = segments.code ?? colecoMachine.codeSegment
  const names = [segments.data ?? []].flat()
  const numbers = names.map((name) => (name === code ? 0 : numberSegment(name) || Number.NaN))
  const wrong = numbers.findIndex((number, i) => !(number <= banks && number > (numbers[i - 1] ?? -1)))
  if (wrong < 0) return
  throw new UsageError(
    `the segment ${names[wrong]} does not name the next bank\n` +
      `  With ${toolchain}, segments.data lists banks from 1 to ${banks} in rising order, as in ${defaultSegment}. ${code} may come first, for the fixed bank.`,
  )
}

/** The macros cannot check a destination that is a pointer, so a part that is built for RAM alone is checked here. */
function noteLargeRamParts(uses: Use[], settings: Settings): string[] {
  const largest = uses.reduce((most, { to, size }) => (to === 'ram' ? Math.max(most, size) : most), 0)
  if (largest <= CONSOLE_RAM || settings.ram !== undefined || !hasColecoPorts(settings)) return []
  return [
    `a part with to=ram takes ${largest} bytes, but a ColecoVision has ${CONSOLE_RAM}. Use chunk=N, or set the ram option if the game has more.`,
  ]
}

/** The address or label of the workspace. There is none where the game names none and sdas's linker finds the room. */
export const placeWorkspace = ({ workspace, assembler }: Pick<Settings, 'workspace' | 'assembler'>) =>
  workspace ?? (assembler === 'sdas' ? undefined : DEFAULT_WORKSPACE)

function describeWorkspace(uses: Use[], settings: Settings): string[] {
  const { bytes, users } = colecoTable.measureRam('workspace', uses, settings)
  if (settings.workspace !== undefined || bytes === 0) return []
  const hex = (address: number) => `0x${address.toString(16).toUpperCase()}`
  const note = (place: string) => [`${formatList(users)} ${place}. Set the workspace option to choose the place.`]
  if (findToolchain(settings).reservesWorkspace) return note(`takes an array of ${bytes} bytes from the program's RAM`)
  if (placeWorkspace(settings) === undefined) {
    return note(`reserves ${bytes} bytes in the area _DATA, which must be linked into RAM`)
  }
  if (!hasColecoPorts(settings)) {
    throw new UsageError(
      `${formatList(users)} needs ${bytes} bytes of RAM, and with these ports the machine is not a ColecoVision\n` +
        '  Set the workspace option to an address or a label.',
    )
  }
  return note(`overwrites the RAM from ${hex(DEFAULT_WORKSPACE)} to ${hex(DEFAULT_WORKSPACE + bytes - 1)}`)
}
