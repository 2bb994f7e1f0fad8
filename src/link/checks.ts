import { codecNames } from '../codecs/codec.ts'
import { AssetError, UsageError } from '../errors.ts'
import { describeImport } from '../request/request.ts'
import type { Settings } from '../request/settings.ts'
import { nearest } from '../request/suggest.ts'
import { count, formatMs } from '../request/wording.ts'
import { machines } from '../targets/machines.ts'
import { codeSegment, countBanks, listSegmentNames } from './banks.ts'
import { waitMs } from './packed.ts'
import { type Bank, bytesIn, type LinkedAsset, type Program, romBytes, sumSizes } from './program.ts'
import { listConstants, listDataLabels, listGroupConstants } from './symbols.ts'

const title = (asset: LinkedAsset) => describeImport({ source: asset.source, text: asset.query })

/** Letter case does not keep names apart, because some assemblers and file systems ignore it. */
export function checkNames({ assets, groups }: Program): void {
  const owners = new Map<string, string>()
  const clashes = new Map<string, string>()
  function claim(owner: string, names: string[], constants: [string, number][]): void {
    for (const name of [...names, ...constants.map(([name]) => name)]) {
      const key = name.toLowerCase()
      const other = owners.get(key)
      if (other === undefined) {
        owners.set(key, owner)
        continue
      }
      const subject = other === owner ? `two things in ${owner}` : `${other} and ${owner}`
      if (!clashes.has(subject)) clashes.set(subject, `${subject} both give the label ${name.trim()}`)
    }
  }
  for (const asset of assets) {
    // An asset's own name is no symbol. With a space in front, it clashes only with another asset's.
    claim(title(asset), [` ${asset.label}`, ...listDataLabels({ assets: [asset], groups: [] })], listConstants(asset))
  }
  for (const group of groups)
    claim(`the group ${group.label}`, listDataLabels({ assets: [], groups: [group] }), listGroupConstants(group))
  if (clashes.size === 0) return
  throw new AssetError(`${[...clashes.values()].join('\n')}\n  Rename one of them, or add name=... to its query.`)
}

export function checkBudget(program: Program): void {
  const { budget } = program.settings
  const { depackers } = sumSizes(program)
  const total = romBytes(program)
  if (budget === undefined || total <= budget) return
  throw new AssetError(
    [
      `the build takes ${count(total)} bytes (${count(depackers)} of them depackers), which is ${count(total - budget)} over the budget of ${count(budget)}`,
      ...largestAssets(program),
      '  Try ?auto, reorder or effort=max, drop an asset, or raise the budget.',
    ].join('\n'),
  )
}

/** A capacity under a misspelt name would leave its segment with a whole bank. */
export function checkCapacityNames(settings: Settings): void {
  const { capacity, target } = settings
  if (typeof capacity !== 'object') return
  const regions = codecNames.map((codec) => machines[target].regionFor(codec, settings))
  const known = [codeSegment(settings), ...regions.flatMap((region) => listSegmentNames(region, settings))]
  const unknown = Object.keys(capacity).find((name) => !known.includes(name))
  if (unknown === undefined) return
  throw new UsageError(
    `the option capacity names the segment ${unknown}, which the build does not use\n` +
      `  Did you mean ${nearest(unknown, known)}? Otherwise add it to the segments option.`,
  )
}

/** Why the build does not fit the cartridge or the game's segments, if it does not. */
export function findOverflow(program: Program): { cause: string; wayOut: string } | undefined {
  const { banks, settings } = program
  const { cartridge, capacity } = settings
  const isOver = (bank: Bank) => bank.index >= countBanks(bank.region, settings) || bytesIn(bank) > bank.capacity
  const over = banks.findLast(isOver)
  const wayOut = 'Choose a larger one with the cartridge option, or drop an asset.'
  const whole = banks.find(({ region }) => region.holdsCode)?.region.bankSize
  if (whole && romBytes(program) > whole) {
    const cause = `the data and the depackers take ${count(romBytes(program))} bytes, but the ${cartridge} cartridge has ${count(whole)}`
    return { cause, wayOut }
  }
  if (!over) return undefined
  if (capacity === undefined) {
    const { bankSize, banks } = over.region
    return {
      cause: `the data takes ${over.index + 1} banks of ${bankSize / 1024} KB, but the ${cartridge} cartridge has ${banks}`,
      wayOut,
    }
  }
  const homeless = banks.filter(isOver).reduce((sum, bank) => sum + bytesIn(bank), 0)
  return {
    cause: `${count(homeless)} of the build's ${count(romBytes(program))} bytes find no room in the segments`,
    wayOut: 'Name more segments in the segments and capacity options, try ?auto or reorder, or drop an asset.',
  }
}

/** An overflow is an error when the user described the ROM, and a note when we only assumed the cartridge. */
export function checkFit(program: Program, declared: Settings): string[] {
  const overflow = findOverflow(program)
  if (!overflow) return []
  const { cause, wayOut } = overflow
  if (!declared.cartridge && declared.capacity === undefined) return [`${cause}. ${wayOut}`]
  throw new AssetError([cause, ...largestAssets(program), `  ${wayOut}`].join('\n'))
}

/** A wait of this many milliseconds is one that a player notices. */
const LONG_WAIT = 1000

/** A note for each slow part that the user has set no limit for. */
export function noteSlowParts({ assets }: Program): string[] {
  return assets.flatMap(({ within, parts }) =>
    parts.flatMap(({ label, codec, pieces, chunk }) => {
      const ms = waitMs(pieces, chunk) ?? 0
      if (within !== undefined || ms <= LONG_WAIT) return []
      const subject = chunk ? `a chunk of ${label}` : label
      return `${subject} takes about ${formatMs(ms)} to unpack with ${codec}. With within=MS, auto chooses a codec that is quick enough.`
    }),
  )
}

function largestAssets({ assets }: Program): string[] {
  return assets
    .map((asset) => ({ asset, bytes: asset.parts.reduce((sum, part) => sum + part.packedSize, 0) }))
    .sort((a, b) => b.bytes - a.bytes)
    .slice(0, 8)
    .map(({ asset, bytes }) => `  ${count(bytes).padStart(9)}  ${title(asset)}`)
}
