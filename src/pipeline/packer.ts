import { sameBytes } from '../codecs/bytes.ts'
import { type CodecName, codecNames, type PackOptions, type Shape } from '../codecs/codec.ts'
import { applyFilters, countNewTiles, type Filters, isUnfiltered, pickFilters, undoFilters } from '../codecs/filters.ts'
import { codecs, packChecked } from '../codecs/index.ts'
import { AssetError, UsageError } from '../errors.ts'
import { streamLimits } from '../link/banks.ts'
import {
  countCallBytes,
  listDepackerUses,
  type PackedPart,
  type PackedPiece,
  type Packing,
  packingSize,
} from '../link/packed.ts'
import { type CodecChoice, listNamedCodecs, type Query } from '../request/query.ts'
import type { Settings } from '../request/settings.ts'
import { formatList } from '../request/wording.ts'
import type { Use } from '../targets/depacker-table.ts'
import type { Machine } from '../targets/machine.ts'
import { canUnpack, describeSupport, machines } from '../targets/machines.ts'
import type { Part } from '../targets/target.ts'
import { predictUnpackMs } from '../targets/timing.ts'
import { toolchains } from '../toolchains/index.ts'
import { hashItems } from './hash.ts'
import { preferQuick } from './within.ts'

/** Pieces are whole tiles at any depth. */
const PIECE_UNIT = 64
const MOST_CHUNKS = 4096

/** A part whose bytes have been through these filters. */
type PartToPack = Part & Filters

/** Packs one asset's parts in the ways that its query asks for and the machine can undo. */
export class Packer {
  readonly dataOnly: boolean
  readonly timeLimit: Pick<Query, 'within' | 'chunk'>
  readonly warnings: string[] = []
  readonly #query: Query
  readonly #settings: Settings
  readonly #machine: Machine

  constructor(query: Query, settings: Settings) {
    this.#query = query
    this.timeLimit = { within: query.within ?? settings.within, chunk: query.chunk }
    this.#settings = { ...settings, to: query.to ?? settings.to }
    this.#machine = machines[settings.target]
    const { classic, backwards, chunk } = query
    if (chunk && chunk % this.#machine.chunkUnit !== 0) {
      throw new UsageError(`chunk=${chunk} is odd, but VRAM is written in words\nUse chunk=${chunk + 1}.`)
    }
    this.dataOnly = Boolean((query.dataOnly ?? settings.dataOnly) || query.executable)

    if (this.dataOnly) return
    const runnable = codecNames.filter((name) => describeSupport(name, this.#settings).hasDepacker)
    const unrunnable = listNamedCodecs(query).find((name) => name !== 'auto' && !runnable.includes(name))
    if (unrunnable) throw this.#noDepacker(unrunnable, `Use ${formatList([...runnable, 'auto'])}`)
    const variant = { classic: classic || undefined, backwards: backwards || undefined }
    if ((classic || backwards) && !canUnpack(this.#use('zx0', { facts: variant }), this.#settings)) {
      this.dataOnly = true
      this.warnings.push(
        'there is no depacker for this variant of ZX0, so none is emitted; bring your own, and add dataOnly to say so',
      )
    }
  }

  /** Refuses a codec for a part that the asset does not have, or that is never packed. */
  checkPartCodecs(parts: Part[]): void {
    for (const [name, codec] of Object.entries(this.#query.partCodecs ?? {})) {
      const part = parts.find((part) => part.name === name)
      const names = formatList(parts.map((part) => part.name))
      if (!part) throw new UsageError(`${codec}=${name} names a part that the asset does not have\nUse ${names}.`)
      if (part.stored && codec !== 'store')
        throw new UsageError(`the part ${name} is never packed\nRemove ${codec}=${name}.`)
    }
  }

  #codecChoice({ name, stored }: Part): CodecChoice {
    const { toolchain } = this.#settings
    const named = { ...(toolchain && toolchains[toolchain].partCodecs), ...this.#query.partCodecs }
    return stored ? 'store' : (named[name] ?? this.#query.codec)
  }

  /** The codecs to try. Even without depackers of ours, `auto` keeps to those that suit the machine. */
  #listCodecs(part: Part): CodecName[] {
    const choice = this.#codecChoice(part)
    if (choice !== 'auto') return [choice]
    const size = this.#query.chunk ?? part.bytes.length
    const takes = (codec: CodecName) =>
      codecs[codec].accepts?.(part.bytes.subarray(0, size), this.#pieceOptions(part, codec, 0, size)) ?? true
    return codecNames.filter((codec) => describeSupport(codec, this.#settings).isOpenToAuto && takes(codec))
  }

  optionsFor(codec: CodecName, shape?: Shape): PackOptions {
    const { effort = this.#settings.effort, header, classic, backwards, executable, bits } = this.#query
    const limited = this.dataOnly ? {} : describeSupport(codec, this.#settings).packOptions
    return { effort, header, classic, backwards, executable, shape, ...limited, ...(bits && { bits }) }
  }

  /** The part under each codec that it may take and that is `wanted`, and filtered as well where that is possible. */
  pack(part: Part, wanted: (codec: CodecName) => boolean = () => true): PackedPart {
    const names = this.#listCodecs(part).filter(wanted)
    const chunk = part.stored ? undefined : this.#query.chunk
    if (chunk && part.bytes.length > chunk * MOST_CHUNKS) {
      throw new AssetError(
        `chunk=${chunk} cuts the ${part.name} into more than ${MOST_CHUNKS} pieces\nUse larger chunks.`,
      )
    }
    const packings = names
      .flatMap((codec) => this.#listPackings(part, codec, chunk))
      .filter((packing) => this.dataOnly || this.#runs(part, packing))
    if (!packings.some(isUnfiltered)) {
      throw this.#noDepacker(`this kind of ${names[0]} stream`, 'Use another codec')
    }
    return {
      ...part,
      packings: preferQuick(chunk ? withWholeChunks(packings, chunk) : packings, this.timeLimit),
      isAuto: this.#codecChoice(part) === 'auto',
    }
  }

  #listPackings(part: Part, codec: CodecName, chunk?: number): Packing[] {
    const plain = this.#packing(part, codec, chunk)
    // Someone's own depacker would not know to undo a filter.
    if (!part.words || codec === 'store' || this.dataOnly || this.#query.chunk) return [plain]
    if (!this.#machine.canInterleave?.(this.#use(codec, { size: part.bytes.length, lane: part.lane }))) return [plain]
    const packings = [plain, ...this.#packFiltered(part, codec, { interleave: 2 })]
    const mapFilter = 'next-tile'
    const callBytes = countCallBytes({ mapFilter }, this.#settings)
    if (!this.#mayFilterMap(part, callBytes)) return packings

    const filtered = [
      ...this.#packFiltered(part, codec, { mapFilter }),
      ...this.#packFiltered(part, codec, { mapFilter, interleave: 2 }),
    ]
    const pays = (own: Packing) =>
      packings.every(
        (rival) => (rival.interleave && !own.interleave) || packingSize(own) + callBytes < packingSize(rival),
      )
    return [...packings, ...filtered.filter(pays)]
  }

  /**
   * A script that names a codec may expect that codec's bytes and no more, so there the filter waits for `reorder` to be
   * written out. A new tile seldom costs more than a byte, so a map with few of them is not tried.
   */
  #mayFilterMap(part: Part, callBytes: number): boolean {
    const isInvited = this.#query.reorder || this.#codecChoice(part) === 'auto'
    return isInvited && countNewTiles(part.bytes) > callBytes
  }

  /** The part as one filtered stream, if it fits in one. */
  #packFiltered(part: Part, codec: CodecName, filters: Filters): Packing[] {
    const bytes = applyFilters(part.bytes, filters)
    if (!sameBytes(undoFilters(bytes, filters), part.bytes)) {
      throw new Error(`filtering changed the ${part.name}; this is a bug in retropack, which reorder=false avoids`)
    }
    const packing = this.#packing({ ...part, ...filters, bytes }, codec)
    return packing.pieces.length === 1 ? [{ ...packing, ...filters }] : []
  }

  #packing(part: PartToPack, codec: CodecName, chunk?: number): Packing {
    const { large, small } = streamLimits(this.#machine.regionFor(codec, this.#settings), this.#settings)
    const { pieces, warnings } = this.#cut(part, codec, chunk, large)
    if (part.pointers && pieces.length > 1) {
      throw new AssetError(
        `its ${part.bytes.length} bytes of ${part.name} must lie in one bank, which has ${large}\nSplit the file.`,
      )
    }
    // A game may read a stored part where it lies, and counts on chunks being whole.
    const mayCut = codec !== 'store' && !chunk && pieces.some(({ stream }) => stream.length > small)
    return { codec, pieces, warnings, ...(mayCut && { smallerPieces: this.#cut(part, codec, chunk, small).pieces }) }
  }

  /** The part as streams of at most `room` packed bytes each. */
  #cut(part: PartToPack, codec: CodecName, chunk: number | undefined, room: number) {
    const pieces: PackedPiece[] = []
    const warnings: string[] = []
    for (let start = 0; start < part.bytes.length; ) {
      const wanted = Math.min(part.bytes.length - start, chunk ?? part.bytes.length)
      const { size, stream } = this.#longestStream(part, codec, start, wanted, room)
      const { bytes, facts, work } = stream
      const use = this.#use(codec, { facts, start, size, lane: part.lane, ...pickFilters(part) })
      const timed = { ...use, work, packedSize: bytes.length }
      const unpackMs = this.dataOnly ? undefined : predictUnpackMs(part, timed, [use], this.#settings)
      pieces.push({ start, size, stream: bytes, facts, hash: hashItems(codec, bytes), work, unpackMs })
      warnings.push(...(stream.warnings ?? []))
      start += size
    }
    return { pieces, warnings }
  }

  /** Packs as many of the `wanted` bytes from `start` on as one stream may hold and `room` bytes have space for. */
  #longestStream(part: Part, codec: CodecName, start: number, wanted: number, room: number) {
    const largest = this.dataOnly ? wanted : describeSupport(codec, this.#settings).largestStream
    let size = Math.min(wanted, largest, codecs[codec].pooling?.largestInput ?? wanted)
    for (;;) {
      const stream = packChecked(
        codec,
        part.bytes.subarray(start, start + size),
        this.#pieceOptions(part, codec, start, size),
      )
      if (stream.bytes.length <= room) return { size, stream }
      size = Math.floor((size * room) / stream.bytes.length / PIECE_UNIT) * PIECE_UNIT
    }
  }

  #pieceOptions({ shape, bytes }: Part, codec: CodecName, start: number, size: number): PackOptions {
    // The filters for true colour need the whole picture.
    const isLost = shape?.kind === 'pixels' && size < bytes.length
    return { ...this.optionsFor(codec, isLost ? undefined : shape), start }
  }

  #use(codec: CodecName, details: Partial<Use>): Use {
    return { codec, facts: {}, start: 0, size: PIECE_UNIT, to: this.#settings.to, ...details }
  }

  #runs(part: Part, packing: Packing): boolean {
    const uses = listDepackerUses(part, packing, { query: this.#query }, this.#settings)
    return uses.every((use) => canUnpack(use, this.#settings))
  }

  #noDepacker(what: string, wayOut: string): AssetError {
    const { target } = this.#settings
    return new AssetError(
      `the target ${target} has no depacker for ${what}\n${wayOut}, or add dataOnly and bring your own.`,
    )
  }
}

/** The packings in which no chunk had to be split. With `auto`, a codec that cannot hold a chunk only drops out. */
function withWholeChunks(packings: Packing[], chunk: number): Packing[] {
  const shortestIn = ({ pieces }: Packing) => Math.min(chunk, ...pieces.slice(0, -1).map(({ size }) => size))
  const whole = packings.filter((packing) => shortestIn(packing) === chunk)
  if (whole.length > 0) return whole
  throw new AssetError(
    `chunk=${chunk} is too large for one stream\nUse chunk=${Math.max(...packings.map(shortestIn))} or less.`,
  )
}
