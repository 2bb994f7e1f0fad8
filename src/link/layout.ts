import type { CodecName } from '../codecs/codec.ts'
import { applyFilters, pickFilters } from '../codecs/filters.ts'
import type { Request } from '../request/request.ts'
import type { Settings } from '../request/settings.ts'
import { machines } from '../targets/machines.ts'
import { predictUnpackMs } from '../targets/timing.ts'
import { type Place, type PoolRules, placeAll, type UnplacedStream } from './blocks.ts'
import type { LinkPlan, PartChoice } from './choose.ts'
import { hasChunkTable, listDepackerUses, type PackedAsset, type PackedPart, packingSize, totalMs } from './packed.ts'
import { allBlocks, allParts, type LinkedAsset, type LinkedPart } from './program.ts'
import { placeLabels } from './symbols.ts'

/** Carries a plan out: every stream gets its label and its place in a block. */
export function layOut(assets: PackedAsset[], plan: LinkPlan, settings: Settings, pools: PoolRules): LinkedAsset[] {
  const drafts = assets.map((asset) => ({
    asset,
    parts: (plan.choices.get(asset) as PartChoice[]).map((choice) => {
      const label = `${settings.prefix}${asset.request.name}_${choice.part.name}`
      return { label, streams: listStreams(label, choice, asset.request, settings), ...choice }
    }),
  }))
  const streams = drafts.flatMap(({ parts }) => parts.flatMap((part) => part.streams))
  const places = placeAll(streams, settings, pools)

  const linked = drafts.map(({ asset, parts }): LinkedAsset => {
    const { request, arrangements: _, dataOnly: __, ...converted } = asset
    return {
      ...{ name: request.name, label: settings.prefix + request.name, source: request.source, query: request.text },
      ...converted,
      group: request.query.group,
      within: request.query.within ?? settings.within,
      warnings: [...new Set([...asset.warnings, ...parts.flatMap(({ packing }) => packing.warnings)])],
      parts: parts.map((part) => linkPart(asset, part, places, settings)),
    }
  })
  // One stream of each kind is enough to say which lines the shared routines have.
  const kinds = [...new Map(plan.unpacked.map(([use]) => [[use.codec, use.to, use.interleave].join(), use])).values()]
  for (const part of allParts({ assets: linked })) {
    for (const { block, name, offset } of placeLabels(part)) block.labels.push({ name, offset })
    if (!part.dataOnly) for (const piece of part.pieces) piece.unpackMs = predictUnpackMs(part, piece, kinds, settings)
  }
  for (const block of allBlocks({ assets: linked })) block.labels.sort((a, b) => a.offset - b.offset)
  return linked
}

function listStreams(
  label: string,
  { part, packing }: PartChoice,
  request: Request,
  { target }: Settings,
): UnplacedStream[] {
  const { codec, pieces } = packing
  const packedBytes = applyFilters(part.bytes, packing)
  const whole = pieces.length === 1
  const ownFile = machines[target].nameOwnFile?.(part, codec === 'store' && whole, request)
  return pieces.map(({ start, size, stream, hash }, index) => ({
    label: whole ? label : `${label}_${index}`,
    ...{ codec, hash, packed: stream },
    plain: packedBytes.subarray(start, start + size),
    pointers: part.pointers,
    ownFile,
  }))
}

function linkPart(
  asset: PackedAsset,
  { part, packing, label, streams }: PartChoice & { label: string; streams: UnplacedStream[] },
  places: Map<UnplacedStream, Place>,
  settings: Settings,
): LinkedPart {
  const { packings: _, isAuto, ...plain } = part
  const { query } = asset.request
  const pieces = listDepackerUses(part, packing, asset.request, settings).map((use, index) => ({
    label: streams[index].label,
    work: packing.pieces[index].work,
    ...use,
    ...(places.get(streams[index]) as Place),
  }))
  return {
    label,
    ...{ pieces, codec: packing.codec, dataOnly: asset.dataOnly },
    ...plain,
    ...pickFilters(packing),
    packedSize: pieces.reduce((sum, piece) => sum + piece.packedSize, 0),
    hasDescriptor: Boolean(pieces[0].described && !asset.dataOnly),
    hasChunkTable: hasChunkTable(asset, pieces[0], settings),
    chunk: pieces[0].chunked && query.chunk,
    runnersUp: isAuto ? runnersUp(part, packing.codec) : undefined,
  }
}

/** Only these very bytes are compared: another arrangement's part would need that arrangement's other parts too. */
function runnersUp({ packings }: PackedPart, winner: CodecName): LinkedPart['runnersUp'] {
  return packings
    .map((packing) => ({ codec: packing.codec, packedSize: packingSize(packing), unpackMs: totalMs(packing.pieces) }))
    .sort((a, b) => a.packedSize - b.packedSize)
    .filter(({ codec }, i, all) => codec !== winner && all.findIndex((other) => other.codec === codec) === i)
}
