import type { CodecName, StreamFacts } from '../codecs/codec.ts'
import type { Filters } from '../codecs/filters.ts'
import { totalMs } from '../link/packed.ts'
import {
  bytesIn,
  type Group,
  type LinkedAsset,
  type LinkedPart,
  type Piece,
  type Program,
  sumSizes,
  wholePartFile,
} from '../link/program.ts'
import type { AssemblerName, Cartridge, TargetName, ToolchainName } from '../request/settings.ts'
import type { Score } from '../targets/lossy/score.ts'
import type { Footprint } from '../targets/machine.ts'

/** One stream: it starts at `offset` in `file`. */
export interface ManifestStream extends StreamFacts {
  label: string
  size: number
  packedSize: number
  /** The predicted time to unpack it. Absent where there is no depacker. */
  unpackMs?: number
  file: string
  offset: number
  /** For a stream with two pointers: where the second starts. */
  dataOffset?: number
  /** In a pool: the tables whose bytes this one reads. */
  stealsFrom?: string[]
  /** The equal stream that holds the bytes. */
  sameAs?: string
}

export interface ManifestPart extends ManifestStream, Filters {
  name: string
  codec: CodecName
  /** Goes to only this half of each VRAM word. */
  lane?: 'low' | 'high'
  chunk?: number
  /** No depacker was emitted for it. */
  dataOnly?: true
  /** The streams of a part that is split or chunked, in order. `file` then has only the first, unless it is stored. */
  pieces?: ManifestStream[]
  /** With `auto`, what the other codecs that were tried make of the same bytes. */
  runnersUp?: { codec: CodecName; packedSize: number; unpackMs?: number }[]
}

export interface ManifestAsset {
  name: string
  source: string
  query: string
  as: string
  facts: Record<string, number>
  parts: ManifestPart[]
  /** With `fit`: how far the picture is from its source. */
  fitting?: Score
  warnings?: string[]
  notes?: string[]
}

/** What `build()` resolves to and `manifest.json` holds. */
export interface Manifest {
  version: 1
  target: TargetName
  toolchain?: ToolchainName
  assembler: AssemblerName
  cartridge?: Cartridge
  assets: ManifestAsset[]
  /** With `group=`: each group's assets, in the order of its tables. */
  groups?: Group[]
  depackers: Footprint[]
  banks: { region: string; index: number; segment: string; size: number; used: number; files: string[] }[]
  budget?: number
  /** `packedSize` counts shared bytes once, without the depackers. */
  totals: { size: number; packedSize: number }
}

export function buildManifest(program: Program): Manifest {
  const { target, toolchain, assembler, cartridge, budget } = program.settings
  const { size, packedSize } = sumSizes(program)
  const manifest: Manifest = {
    ...{ version: 1, target, toolchain, assembler, cartridge },
    assets: program.assets.map(assetEntry),
    groups: program.groups.length > 0 ? program.groups : undefined,
    depackers: program.footprints,
    banks: program.banks.map((bank) => ({
      ...{
        region: bank.region.name,
        index: bank.index,
        segment: bank.segment,
        size: bank.capacity,
        used: bytesIn(bank),
      },
      files: bank.blocks.map((block) => block.file),
    })),
    budget,
    totals: { size, packedSize },
  }
  // Drops the undefined fields, so that the object equals the file.
  return JSON.parse(JSON.stringify(manifest))
}

function assetEntry({ name, source, query, as, facts, parts, fitting, warnings, notes }: LinkedAsset): ManifestAsset {
  return {
    name,
    source,
    query,
    as,
    facts,
    parts: parts.map(partEntry),
    fitting: fitting && { changedPixels: fitting.changedPixels, psnr: fitting.psnr, blurredPsnr: fitting.blurredPsnr },
    warnings: warnings.length > 0 ? warnings : undefined,
    notes: notes?.length ? notes : undefined,
  }
}

function partEntry(part: LinkedPart): ManifestPart {
  const { name, label, codec, packedSize, mapFilter, interleave, lane, chunk, pieces, runnersUp } = part
  const split = pieces.length > 1
  return {
    name,
    ...{ label, codec },
    ...streamEntry(pieces[0]),
    ...{ label, size: part.bytes.length, packedSize, mapFilter, interleave, lane, chunk },
    unpackMs: roundMs(totalMs(pieces)),
    runnersUp: runnersUp?.map((other) => ({ ...other, unpackMs: roundMs(other.unpackMs) })),
    dataOnly: part.dataOnly || undefined,
    ...(split && { file: wholePartFile(part) ?? pieces[0].block.file, sameAs: undefined, stealsFrom: undefined }),
    pieces: split || chunk ? pieces.map(streamEntry) : undefined,
  }
}

function streamEntry(piece: Piece): ManifestStream {
  const { label, facts, size, packedSize, block, offset, dataOffset, stealsFrom, sameAs } = piece
  const unpackMs = roundMs(piece.unpackMs)
  return { label, ...facts, size, packedSize, unpackMs, file: block.file, offset, dataOffset, stealsFrom, sameAs }
}

/** Three figures are more than a prediction is good for, and keep the manifest readable. */
const roundMs = (ms: number | undefined) => ms && Number(ms.toPrecision(3))
