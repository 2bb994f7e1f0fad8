import { sameBytes } from '../codecs/bytes.ts'
import { type Filters, isUnfiltered } from '../codecs/filters.ts'
import { codecs } from '../codecs/index.ts'
import { AssetError } from '../errors.ts'
import { describeImport } from '../request/request.ts'
import type { Settings } from '../request/settings.ts'
import { formatList } from '../request/wording.ts'
import type { Use } from '../targets/depacker-table.ts'
import { listFootprints } from '../targets/machines.ts'
import {
  countCallBytes,
  hasChunkTable,
  listDepackerUses,
  type PackedAsset,
  type PackedPart,
  type PackedPiece,
  type Packing,
  packingSize,
  romSize,
} from './packed.ts'

export interface PartChoice {
  part: PackedPart
  packing: Packing
}

/** How every part of a build is packed. */
export interface LinkPlan {
  choices: Map<PackedAsset, PartChoice[]>
  /** Each part's streams, for the parts that need depackers and for those that get a chunk table. */
  unpacked: Use[][]
  tabled: Use[][]
  /** Data, depackers and what filters add to the calls, before pooled streams share any bytes. */
  bytes: number
}

/** Says which packings a plan may use. */
type Restriction = (packing: Packing) => boolean

/** Assets that have a table in common and so must choose together, or one asset that has none. */
type Family = PackedAsset[]

/** Pooling saves far less than this share of the pooled streams' bytes, unless they were made to overlap. */
const MOST_POOLED = 0.25
/** Each plan on the list costs a search for pools. */
const SHORTLIST = 4

/**
 * The plans worth laying out, the most promising first. A codec costs its depacker once however many parts use it, so
 * the parts cannot choose alone. This is a facility location problem, and small enough to solve by trying every set of
 * codecs, each part taking its best from the set.
 */
export function shortlist(assets: PackedAsset[], settings: Settings): LinkPlan[] {
  // Assets with no choice of codec go first, so that the others can share their bytes.
  const hasChoice = (asset: PackedAsset) => asset.arrangements[0].some((part) => part.isAuto)
  const families = groupFamilies([...assets.filter((asset) => !hasChoice(asset)), ...assets.filter(hasChoice)])
  const tried = listRestrictions(assets)
    .flatMap((allows) => {
      const plan = planWith(families, allows, settings)
      return plan ? [{ plan, allows }] : []
    })
    .sort((a, b) => a.plan.bytes - b.plan.bytes)

  const best = dropCostlyKinds(families, tried[0].plan, tried[0].allows, settings)
  const rivals = tried
    .map(({ plan }) => plan)
    .filter((plan, i, all) => plan.bytes > (all[i - 1] ?? best).bytes)
    .filter((plan) => plan.bytes - pooledBytes(plan) * MOST_POOLED < best.bytes)
  return [best, ...rivals].slice(0, SHORTLIST)
}

const sharedParts = (parts: PackedPart[]) => parts.filter((part) => part.sharedAs)

function shareBytes(ours: PackedPart[], theirs: PackedPart[]): boolean {
  return sharedParts(ours).every((part) =>
    theirs.every((other) => other.sharedAs !== part.sharedAs || sameBytes(other.bytes, part.bytes)),
  )
}

/** Groups the assets by the table that they share, and refuses members whose plain conversions of it differ. */
function groupFamilies(assets: PackedAsset[]): Family[] {
  const families = new Map<unknown, Family>()
  for (const asset of assets) {
    const key = sharedParts(asset.arrangements[0])[0]?.sharedAs ?? asset
    families.set(key, [...(families.get(key) ?? []), asset])
  }
  for (const [first, ...others] of families.values()) {
    const stranger = others.find(({ arrangements: [plain] }) => !shareBytes(plain, first.arrangements[0]))
    if (!stranger) continue
    const names = formatList(
      sharedParts(first.arrangements[0]).map(({ name }) => name),
      'and',
    )
    throw new AssetError(
      `${describeImport(first.request)} and ${describeImport(stranger.request)} should share their ${names}, but convert them differently\n` +
        '  Give both the same parameters.',
    )
  }
  return [...families.values()]
}

/** Every set of the codecs on offer, with and without each filter. The plainer come first, and so win ties. */
function listRestrictions(assets: PackedAsset[]): Restriction[] {
  const offered = assets.flatMap((asset) => asset.arrangements[0].flatMap((part) => (part.isAuto ? part.packings : [])))
  const names = [...new Set(offered.map(({ codec }) => codec))].filter((codec) => codec !== 'store')
  const codecSets = Array.from({ length: 1 << names.length }, (_, set): Restriction => {
    const banned = names.filter((_, bit) => !(set & (1 << bit)))
    return (packing) => !banned.some((codec) => codec === packing.codec)
  })
  const parts = assets.flatMap(({ arrangements }) => arrangements.flat())
  const splitOn = (restrictions: Restriction[], filter: keyof Filters): Restriction[] =>
    parts.some(({ packings }) => packings.some((packing) => packing[filter]))
      ? [...restrictions.map((allows) => (packing: Packing) => allows(packing) && !packing[filter]), ...restrictions]
      : restrictions
  return splitOn(splitOn(codecSets, 'interleave'), 'mapFilter')
}

/** One codec's depacker can grow with the kinds of stream that it meets, so each kind in use must pay its way too. */
function dropCostlyKinds(families: Family[], plan: LinkPlan, allows: Restriction, settings: Settings): LinkPlan {
  const streamKind = ({ codec, mapFilter, interleave, pieces: [{ facts }] }: Packing) =>
    [codec, mapFilter, interleave, facts.header, facts.bits, facts.filter, facts.model].join()
  let best = { plan, allows }
  for (const kind of new Set([...plan.choices.values()].flat().map(({ packing }) => streamKind(packing)))) {
    const wider = best.allows
    const narrower: Restriction = (packing) => wider(packing) && streamKind(packing) !== kind
    const other = planWith(families, narrower, settings)
    if (other && other.bytes < best.plan.bytes) best = { plan: other, allows: narrower }
  }
  return best.plan
}

function planWith(families: Family[], allows: Restriction, settings: Settings): LinkPlan | undefined {
  const stored = new Set<string>()
  const newBytes = (packing: Packing) =>
    distinct(packing.pieces).reduce(
      (sum, piece) => sum + (stored.has(piece.hash) ? 0 : romSize(packing.codec, piece)),
      countCallBytes(packing, settings),
    )
  const plan: LinkPlan = { choices: new Map(), unpacked: [], tabled: [], bytes: 0 }

  for (const family of families) {
    const chosen = chooseForFamily(family, allows, newBytes)
    if (!chosen) return undefined
    for (const [index, asset] of family.entries()) {
      plan.choices.set(asset, chosen[index])
      for (const { part, packing } of chosen[index]) {
        plan.bytes += newBytes(packing)
        for (const { hash } of packing.pieces) stored.add(hash)
        const uses = listDepackerUses(part, packing, asset.request, settings)
        if (!asset.dataOnly) plan.unpacked.push(uses)
        if (hasChunkTable(asset, uses[0], settings)) plan.tabled.push(uses)
      }
    }
  }
  for (const { bytes } of listFootprints(plan, settings)) plan.bytes += bytes
  return plan
}

/** For each member, a packing for each part of one arrangement. The shared parts of all those arrangements are equal. */
function chooseForFamily(family: Family, allows: Restriction, newBytes: (packing: Packing) => number) {
  const sumBytes = (choices: PartChoice[]) => choices.reduce((sum, { packing }) => sum + newBytes(packing), 0)
  const pack = (parts: PackedPart[]): PartChoice[][] => {
    const choices = parts.map((part) => {
      // A codec that the query names is never banned, but its filtered forms can be.
      const allowed = part.packings.filter((packing) => allows(packing) || (!part.isAuto && isUnfiltered(packing)))
      return { part, packing: cheapest(allowed, newBytes) }
    })
    return choices.every((choice): choice is PartChoice => choice.packing !== undefined) ? [choices] : []
  }
  const [first, ...others] = family
  const candidates = first.arrangements.flatMap((parts) => {
    const matching = others.map(({ arrangements }) => arrangements.filter((own) => shareBytes(own, parts)))
    const members = [[parts], ...matching].map((arrangements) => cheapest(arrangements.flatMap(pack), sumBytes))
    return members.every((choices) => choices !== undefined) ? [members] : []
  })
  return cheapest(candidates, ([own, ...rest]) =>
    sumBytes([...own, ...rest.flat().filter(({ part }) => !part.sharedAs)]),
  )
}

/** Equal chunks of one part are stored once too. */
function distinct(pieces: PackedPiece[]): PackedPiece[] {
  return pieces.length > 1 ? [...new Map(pieces.map((piece) => [piece.hash, piece])).values()] : pieces
}

function pooledBytes({ choices }: LinkPlan): number {
  return [...choices.values()]
    .flat()
    .reduce((sum, { packing }) => sum + (codecs[packing.codec].pooling ? packingSize(packing) : 0), 0)
}

/** The first of the items that cost least. */
export function cheapest<T>(items: T[], cost: (item: T) => number): T | undefined {
  let best: T | undefined
  let least = Number.POSITIVE_INFINITY
  for (const item of items) {
    const own = cost(item)
    if (own >= least) continue
    best = item
    least = own
  }
  return best
}
