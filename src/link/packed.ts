import type { CodecName, StreamFacts } from '../codecs/codec.ts'
import { type Filters, isUnfiltered, pickFilters } from '../codecs/filters.ts'
import { codecs } from '../codecs/index.ts'
import { DATA_POINTER_BYTES } from '../codecs/pooling.ts'
import type { Work } from '../codecs/work.ts'
import type { Request } from '../request/request.ts'
import type { Settings } from '../request/settings.ts'
import type { Use } from '../targets/depacker-table.ts'
import { machines } from '../targets/machines.ts'
import type { Converted, Part } from '../targets/target.ts'

/** A stand-alone stream for a stretch of a part. */
export interface PackedPiece {
  start: number
  size: number
  stream: Uint8Array
  facts: StreamFacts
  /** Equal for equal streams of one codec. */
  hash: string
  /** What unpacking it takes, and the time that it would take in a build of its own. There is no time without a depacker. */
  work: Work
  unpackMs?: number
}

/** One way to pack a whole part. */
export interface Packing extends Filters {
  codec: CodecName
  pieces: PackedPiece[]
  /** The same bytes in more and smaller streams, for when these find no room in the game's segments. */
  smallerPieces?: PackedPiece[]
  warnings: string[]
}

export interface PackedPart extends Part {
  packings: Packing[]
  /** The query leaves its codec to the linker. */
  isAuto: boolean
}

/** Every way to store an asset that the linker may choose from. It depends on no other asset, so it can be cached. */
export interface Packed extends Omit<Converted, 'parts'> {
  /** Sets of parts that show the same picture, the plain conversion first. Parts of two sets cannot be mixed. */
  arrangements: PackedPart[][]
  warnings: string[]
  dataOnly: boolean
  /** Indexed art that keeps its numbering, which `reorder` would free. */
  keepsOrder: boolean
}

export interface PackedAsset extends Packed {
  request: Request
}

/** In ROM, a stream whose caller passes its data pointer has no need of the one that it starts with when alone. */
export const romSize = (codec: CodecName, { stream }: PackedPiece) =>
  stream.length - (codecs[codec].pooling?.dataPointer === 'separate' ? DATA_POINTER_BYTES : 0)

export const packingSize = ({ codec, pieces }: Packing) => pieces.reduce((sum, piece) => sum + romSize(codec, piece), 0)

/** What a part's filters add to the game's own code, if that unpacks it once. It counts only while choosing. */
export const countCallBytes = ({ mapFilter }: Filters, { target }: Settings): number =>
  mapFilter ? (machines[target].mapFilter?.callBytes ?? 0) : 0

/** What the depacker of each of a part's streams has to cope with. */
export function listDepackerUses(
  part: Part,
  packing: Packing,
  { query }: Pick<Request, 'query'>,
  settings: Settings,
): Use[] {
  return packing.pieces.map(({ facts, start, size }) => ({
    codec: packing.codec,
    facts,
    start,
    size,
    to: query.to ?? settings.to,
    ...(part.lane && { lane: part.lane }),
    ...pickFilters(packing),
    ...(query.chunk && !part.stored && { chunked: true }),
    ...((query.group || (query.descriptors ?? settings.descriptors)) && { described: true }),
  }))
}

export const hasChunkTable = ({ dataOnly }: PackedAsset, { chunked }: Use, { target }: Settings): boolean =>
  Boolean(chunked && (!dataOnly || machines[target].tablesForDataOnly))

/** The asset with every packing cut into its smaller pieces. A filtered stream cannot be cut, so a large one goes. */
export function withSmallerPieces(asset: PackedAsset): PackedAsset {
  const cutUp = (part: PackedPart): PackedPart => ({
    ...part,
    packings: part.packings
      .filter((packing) => isUnfiltered(packing) || !packing.smallerPieces)
      .map((packing) => ({ ...packing, pieces: packing.smallerPieces ?? packing.pieces })),
  })
  return { ...asset, arrangements: asset.arrangements.map((parts) => parts.map(cutUp)) }
}

/** The time that all of a part's streams take. */
export function totalMs(pieces: Pick<PackedPiece, 'unpackMs'>[]): number | undefined {
  return pieces.reduce<number | undefined>((sum, { unpackMs }) => unpackMs && (sum ?? 0) + unpackMs, undefined)
}

/** The longest that a game has to wait at once: for the whole part, or for its slowest chunk. */
export function waitMs(pieces: Pick<PackedPiece, 'unpackMs'>[], chunk: number | undefined): number | undefined {
  return chunk ? pieces.reduce((most, { unpackMs = 0 }) => Math.max(most, unpackMs), 0) || undefined : totalMs(pieces)
}
