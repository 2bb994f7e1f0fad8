import type { CodecName } from '../codecs/codec.ts'
import { codecs } from '../codecs/index.ts'
import type { Pool, Pooling, PoolOptions, PoolTable } from '../codecs/pooling.ts'
import type { Settings } from '../request/settings.ts'
import { machines } from '../targets/machines.ts'
import { streamLimits } from './banks.ts'
import type { Block, Piece } from './program.ts'

/** A stream that needs a place. */
export interface UnplacedStream {
  label: string
  codec: CodecName
  packed: Uint8Array
  /** What the stream unpacks to. */
  plain: Uint8Array
  hash: string
  /** See `Part.pointers`. */
  pointers?: number[]
  /** The name of its file, when that is a real file of the machine and so cannot be shared. */
  ownFile?: string
}

export type Place = Pick<Piece, 'block' | 'offset' | 'packedSize' | 'dataOffset' | 'stealsFrom' | 'sameAs'>

/** Runs a codec's search for pools. The caller may put a cache in front of it. */
export type MakePools = (pooling: Pooling, tables: PoolTable[], options: PoolOptions) => Pool[]

export interface PoolRules {
  makePools: MakePools
  /** Keep each pool to a size that suits the smaller segments too. */
  smallPools: boolean
}

/** Gives each stream a place: equal ones the same, those that can share bytes one in a pool, and the rest a block each. */
export function placeAll(streams: UnplacedStream[], settings: Settings, rules: PoolRules): Map<UnplacedStream, Place> {
  const sharingKey = (stream: UnplacedStream) => stream.ownFile ?? `${stream.hash}${stream.pointers ?? ''}`
  const owners = new Map<string, UnplacedStream>()
  for (const stream of streams) if (!owners.has(sharingKey(stream))) owners.set(sharingKey(stream), stream)
  const places = new Map<UnplacedStream, Place>()
  const poolable = new Map<string, { pooling: Pooling; members: UnplacedStream[] }>()
  for (const stream of owners.values()) {
    const { pooling } = codecs[stream.codec]
    if (!pooling) places.set(stream, placeAlone(stream))
    else if (poolable.has(pooling.name)) poolable.get(pooling.name)?.members.push(stream)
    else poolable.set(pooling.name, { pooling, members: [stream] })
  }
  for (const { pooling, members } of poolable.values()) {
    for (const [stream, place] of placeInPools(members, pooling, settings, rules)) places.set(stream, place)
  }
  for (const stream of streams) {
    const owner = owners.get(sharingKey(stream)) as UnplacedStream
    if (owner !== stream) places.set(stream, { ...(places.get(owner) as Place), sameAs: owner.label })
  }
  return places
}

function makeBlock(name: string, bytes: Uint8Array, file = `${name}.bin`): Block {
  return { label: `${name}_block`, file, bytes, pointers: [], labels: [] }
}

function placeAlone({ label, packed, ownFile, pointers }: UnplacedStream): Place {
  return {
    block: { farPointers: pointers, ...makeBlock(label, packed, ownFile) },
    offset: 0,
    packedSize: packed.length,
  }
}

function placeInPools(streams: UnplacedStream[], pooling: Pooling, settings: Settings, rules: PoolRules) {
  const limits = streamLimits(machines[settings.target].regionFor(streams[0].codec, settings), settings)
  const room = streams.reduce(
    (most, { packed }) => Math.max(most, packed.length),
    rules.smallPools ? limits.small : limits.large,
  )
  const pools = rules.makePools(
    pooling,
    streams.map(({ codec, plain, packed }) => ({ codec, bytes: plain, alone: packed })),
    { effort: settings.effort, maxSize: Math.min(room, pooling.largestPool) },
  )
  let shared = 0
  return pools.flatMap(({ bytes, members }) => {
    const name =
      members.length > 1 ? `${settings.prefix}${pooling.name}_pool${shared++}` : streams[members[0].table].label
    const block = makeBlock(name, bytes)
    return members.map(({ table, offset, dataOffset, packedSize, stealsFrom }): [UnplacedStream, Place] => {
      const place: Place = { block, offset, packedSize }
      if (codecs[streams[table].codec].pooling?.dataPointer === 'inline') block.pointers.push(offset)
      else place.dataOffset = dataOffset
      if (stealsFrom.length > 0) place.stealsFrom = stealsFrom.map((other) => streams[other].label)
      return [streams[table], place]
    })
  })
}
