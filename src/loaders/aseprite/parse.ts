import { dataView } from '../../codecs/bytes.ts'
import { AssetError } from '../../errors.ts'
import { limits } from '../../limits.ts'
import { toByte } from '../bits.ts'
import { type Layer, layerAndGroups } from '../choose.ts'
import type { Animation } from '../content.ts'
import { checkCount, cutOff, damaged } from '../damage.ts'
import { packArgb } from '../raster.ts'
import { Reader } from '../reader.ts'

export interface AsepriteLayer extends Layer {
  index: number
  isBackground: boolean
  /** A picture to trace over, which is never exported. */
  isReference: boolean
  blends: boolean
  opacity: number
  tileset?: number
}

export interface Cel {
  x: number
  y: number
  opacity: number
  type: number
  zIndex: number
  /** What follows the fields that every type has. */
  body: Uint8Array
}

export interface Frame {
  duration: number
  /** By layer index. */
  cels: Map<number, Cel>
  /** Shared with the frame before, unless this one changes it. */
  palette: number[]
}

export interface AsepriteTileset {
  count: number
  width: number
  height: number
  /** Absent when the tiles are in another file. */
  packed?: Uint8Array
}

export interface Aseprite {
  width: number
  height: number
  /** Bits a pixel: 8 indexed, 16 grey and alpha, 32 RGBA. */
  depth: number
  flags: number
  clearIndex: number
  layers: AsepriteLayer[]
  frames: Frame[]
  tags: Animation['tags']
  tilesets: Map<number, AsepriteTileset>
}

const FILE_MAGIC = 0xa5e0
const FRAME_MAGIC = 0xf1fa
const HEADER_BYTES = 128
const CHUNK = {
  palette: 4,
  vgaPalette: 0x11,
  layer: 0x2004,
  cel: 0x2005,
  tags: 0x2018,
  alphaPalette: 0x2019,
  tileset: 0x2023,
}
const LAYER = { visible: 1, background: 8, reference: 64 }
const GROUP = 1
const TILEMAP = 2
const LAYERS_HAVE_OPACITY = 1
const GROUPS_HAVE_OPACITY = 2

export const chunkReader = (bytes: Uint8Array) => new Reader(bytes, () => damaged('Aseprite', 'a chunk is too short'))

export function isAseprite(bytes: Uint8Array): boolean {
  const wordAt = (at: number) => dataView(bytes).getUint16(at, true)
  return bytes.length >= HEADER_BYTES + 16 && wordAt(4) === FILE_MAGIC && wordAt(HEADER_BYTES + 4) === FRAME_MAGIC
}

/** Reads the file's structure. Pixels stay packed until they are drawn. */
export function parseAseprite(bytes: Uint8Array): Aseprite {
  const file = new Reader(bytes, () => cutOff('Aseprite', 'before its last frame does'))
  if (file.skip(4).u16() !== FILE_MAGIC) throw damaged('Aseprite', 'it lacks the signature')
  const count = file.u16()
  const width = file.u16()
  const height = file.u16()
  const depth = file.u16()
  const flags = file.u32()
  const speed = file.u16()
  const clearIndex = file.skip(8).u8()
  if (![8, 16, 32].includes(depth)) throw damaged('Aseprite', `there is no colour mode of ${depth} bits`)
  const sprite: Aseprite = {
    width,
    height,
    depth,
    flags,
    clearIndex,
    layers: [],
    frames: [],
    tags: [],
    tilesets: new Map(),
  }
  file.skip(HEADER_BYTES - 29)
  while (sprite.frames.length < count) readFrame(chunkReader(file.take(file.u32() - 4)), sprite, speed)
  return sprite
}

function readFrame(data: Reader, sprite: Aseprite, speed: number): void {
  if (data.u16() !== FRAME_MAGIC) throw damaged('Aseprite', `frame ${sprite.frames.length + 1} lacks its signature`)
  const oldCount = data.u16()
  const duration = data.u16() || speed
  const newCount = data.skip(2).u32()
  const frame: Frame = { duration, cels: new Map(), palette: sprite.frames.at(-1)?.palette ?? [] }
  let hasAlphaPalette = false
  for (let left = newCount || oldCount; left > 0; left--) {
    const chunk = chunkReader(data.take(data.u32() - 4))
    const type = chunk.u16()
    if (type === CHUNK.layer) sprite.layers.push(readLayer(chunk, sprite))
    else if (type === CHUNK.cel) frame.cels.set(chunk.u16(), readCel(chunk))
    else if (type === CHUNK.tags) sprite.tags = readTags(chunk)
    else if (type === CHUNK.tileset) sprite.tilesets.set(chunk.u32(), readTileset(chunk))
    else if (type === CHUNK.alphaPalette) {
      frame.palette = readAlphaPalette(chunk, frame.palette)
      hasAlphaPalette = true
    } else if ((type === CHUNK.palette || type === CHUNK.vgaPalette) && !hasAlphaPalette) {
      frame.palette = readOldPalette(chunk, frame.palette, type === CHUNK.palette ? 255 : 63)
    }
  }
  sprite.frames.push(frame)
}

const readName = (chunk: Reader) => new TextDecoder().decode(chunk.take(chunk.u16()))

function readLayer(chunk: Reader, sprite: Aseprite): AsepriteLayer {
  const flags = chunk.u16()
  const type = chunk.u16()
  const level = chunk.u16()
  const blendMode = chunk.skip(4).u16()
  const opacity = chunk.u8()
  const name = readName(chunk.skip(3))
  checkCount(sprite.layers.length + 1, 'layers')
  if (level > limits.nesting) {
    throw new AssetError(`its layer groups are nested more than ${limits.nesting} deep\nFlatten some of them.`)
  }
  const isPlain = flags & LAYER.background || (type === GROUP && !(sprite.flags & GROUPS_HAVE_OPACITY))
  return {
    name,
    index: sprite.layers.length,
    parent: groupAt(level - 1, sprite.layers.at(-1)),
    visible: Boolean(flags & LAYER.visible),
    isBackground: Boolean(flags & LAYER.background),
    isReference: Boolean(flags & LAYER.reference),
    blends: !isPlain && blendMode !== 0,
    opacity: isPlain || !(sprite.flags & LAYERS_HAVE_OPACITY) ? 255 : opacity,
    tileset: type === TILEMAP ? chunk.u32() : undefined,
  }
}

/** Groups come before their layers, so a layer's group is the one before it or is around that. */
const groupAt = (level: number, previous: AsepriteLayer | undefined) =>
  previous && layerAndGroups(previous).reverse()[level]

function readCel(chunk: Reader): Cel {
  const x = chunk.i16()
  const y = chunk.i16()
  const opacity = chunk.u8()
  const type = chunk.u16()
  const zIndex = chunk.i16()
  return { x, y, opacity, type, zIndex, body: chunk.skip(5).take(chunk.left) }
}

function readTags(chunk: Reader): Animation['tags'] {
  const length = chunk.u16()
  chunk.skip(8)
  return Array.from({ length }, () => ({
    from: chunk.u16(),
    to: chunk.u16(),
    direction: chunk.u8() & 3,
    name: readName(chunk.skip(12)),
  }))
}

function readTileset(chunk: Reader): AsepriteTileset {
  const flags = chunk.u32()
  const count = chunk.u32()
  const width = chunk.u16()
  const height = chunk.u16()
  const isLinked = flags & 1
  const hasTiles = flags & 2
  readName(chunk.skip(16))
  return { count, width, height, packed: hasTiles ? chunk.take(chunk.skip(isLinked ? 8 : 0).u32()) : undefined }
}

/** A pixel is a byte, so entries past the 256th can never be used. */
function readAlphaPalette(chunk: Reader, before: number[]): number[] {
  const size = Math.min(chunk.u32(), 256)
  const first = chunk.u32()
  const last = chunk.u32()
  const palette = Array.from({ length: size }, (_, i) => before[i] ?? packArgb(0, 0, 0))
  chunk.skip(8)
  for (let i = first; i <= last && i < size; i++) {
    const isNamed = chunk.u16() & 1
    palette[i] = packArgb(chunk.u8(), chunk.u8(), chunk.u8(), chunk.u8())
    if (isNamed) readName(chunk)
  }
  return palette
}

function readOldPalette(chunk: Reader, before: number[], brightest: number): number[] {
  const palette = [...before]
  const level = () => toByte(chunk.u8() & brightest, brightest)
  for (let packets = chunk.u16(), i = 0; packets > 0 && i < 256; packets--) {
    i += chunk.u8()
    for (let left = chunk.u8() || 256; left > 0; left--) palette[i++] = packArgb(level(), level(), level())
  }
  return Array.from(palette.slice(0, 256), (colour) => colour ?? packArgb(0, 0, 0))
}
