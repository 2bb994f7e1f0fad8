import * as v from 'valibot'
import { AssetError } from '../../errors.ts'
import { limits } from '../../limits.ts'
import { type Layer, layerAndGroups } from '../choose.ts'
import { checkCount, damaged } from '../damage.ts'
import { decodeText, startOfText } from '../text.ts'
import { parseJson } from './json.ts'
import { tooDeep, xmlAsJson } from './xml.ts'

// XML holds every value as text.
const number = v.pipe(v.union([v.number(), v.string()]), v.transform(Number), v.finite())
const signed = v.pipe(number, v.integer(), v.minValue(-(2 ** 31)), v.maxValue(2 ** 31))
const whole = v.pipe(signed, v.minValue(0))
const size = v.pipe(signed, v.minValue(1))
const flag = v.pipe(
  v.union([v.boolean(), v.picklist([1, 0, '1', '0', 'true', 'false'])]),
  v.transform((value) => value === 'true' || Number(value) === 1),
)
const text = v.optional(v.string())
const list = v.custom<unknown[]>(Array.isArray)
const image = { image: text, transparentcolor: v.optional(v.pipe(v.string(), v.regex(/^#?([0-9a-f]{2}){3,4}$/i))) }

/** Before Tiled 1.2, JSON had an object where there is now a list, keyed by each item's name or number. */
function listOf<T extends v.GenericSchema>(item: T, fromEntry: (key: string, value: unknown) => unknown) {
  const toList = (json: unknown) =>
    Array.isArray(json)
      ? json
      : Object.entries(typeof json === 'object' ? (json ?? {}) : {}).map(([key, value]) => fromEntry(key, value))
  return v.pipe(v.optional(v.unknown(), []), v.transform(toList), v.array(item))
}

const property = v.object({ name: v.string(), type: v.optional(v.string(), 'string'), value: v.optional(v.unknown()) })
const properties = listOf(property, (name, value) => ({ name, value }))
/** Tiled 1.9 says `class`, and the versions before and after it say `type`. */
const classAndProperties = { type: text, class: text, properties }

/** What an object leaves out, it takes from its template. */
const object = v.object({
  ...classAndProperties,
  name: text,
  template: text,
  gid: v.optional(number),
  x: v.optional(number),
  y: v.optional(number),
  width: v.optional(number),
  height: v.optional(number),
  rotation: v.optional(number),
  visible: v.optional(flag),
  polygon: v.optional(v.unknown()),
  polyline: v.optional(v.unknown()),
})

const tile = v.object({
  ...image,
  ...classAndProperties,
  id: whole,
  x: v.optional(whole, 0),
  y: v.optional(whole, 0),
  width: v.optional(size),
  height: v.optional(size),
  animation: v.optional(v.array(v.object({ tileid: whole }))),
  objectgroup: v.optional(v.object({ objects: v.optional(list, []) })),
})

const tileset = v.object({
  ...image,
  name: v.optional(v.string(), ''),
  source: text,
  tilewidth: v.optional(whole),
  tileheight: v.optional(whole),
  tilecount: v.optional(whole, 0),
  margin: v.optional(whole, 0),
  spacing: v.optional(whole, 0),
  tilerendersize: text,
  objectalignment: text,
  tileoffset: v.optional(v.object({ x: v.optional(signed, 0), y: v.optional(signed, 0) }), {}),
  /** Before Tiled 1.2, JSON kept the tiles' properties apart from the tiles. */
  tileproperties: listOf(v.object({ id: whole, properties }), (id, values) => ({ id, properties: values })),
  tiles: listOf(tile, (id, details) => ({ ...(details as object), id })),
})
const numberedTileset = v.object({ ...tileset.entries, firstgid: size })
const template = v.object({ object, tileset: v.optional(numberedTileset) })

const layer = v.object({
  ...image,
  type: v.picklist(['tilelayer', 'imagelayer', 'objectgroup', 'group']),
  name: v.optional(v.string(), ''),
  visible: v.optional(flag, true),
  opacity: v.optional(number, 1),
  tintcolor: text,
  mode: v.optional(v.string(), 'normal'),
  x: v.optional(number, 0),
  y: v.optional(number, 0),
  offsetx: v.optional(number),
  offsety: v.optional(number),
  repeatx: v.optional(flag, false),
  repeaty: v.optional(flag, false),
  width: v.optional(whole),
  height: v.optional(whole),
  encoding: text,
  compression: text,
  data: v.optional(v.union([v.string(), list])),
  objects: v.optional(v.array(object), []),
  layers: v.optional(list, []),
})

const map = v.object({
  orientation: v.optional(v.string(), 'orthogonal'),
  renderorder: v.optional(v.string(), 'right-down'),
  infinite: v.optional(flag, false),
  width: whole,
  height: whole,
  tilewidth: size,
  tileheight: size,
  tilesets: v.optional(v.array(numberedTileset), []),
  layers: list,
  properties,
})

export type TiledTileset = v.InferOutput<typeof tileset>
export type TileDetails = v.InferOutput<typeof tile>
export type TiledObject = v.InferOutput<typeof object>
export type Property = v.InferOutput<typeof property>
export type ImageReference = Pick<TiledTileset, 'image' | 'transparentcolor'>
export interface TiledLayer extends Layer, v.InferOutput<typeof layer> {
  /** In pixels, from the corner of its group. */
  offset: { x: number; y: number }
}
export interface TiledMap extends v.InferOutput<typeof map> {
  /** Back to front, each group followed by what it holds. */
  layers: TiledLayer[]
}

export function isTiledMap(bytes: Uint8Array): boolean {
  const start = startOfText(bytes, 2048).trimStart()
  if (start.startsWith('<')) return /<map\s[^<>]*\btilewidth\s*=/.test(start)
  if (!/^\{\s*"/.test(start)) return false
  const all = startOfText(bytes, bytes.length)
  return /"type"\s*:\s*"map"/.test(all) && all.includes('"tilewidth"')
}

export function readMap(bytes: Uint8Array): TiledMap {
  const found = check(map, parse(bytes, 'map'), 'map')
  if (found.infinite) {
    throw new AssetError('the map is infinite, so it has no size or corner\nIn Map Properties, turn off Infinite.')
  }
  checkCount(found.tilesets.length, 'tilesets')
  return { ...found, layers: flatten(found.layers, found) }
}

export const readTileset = (bytes: Uint8Array): TiledTileset => check(tileset, parse(bytes, 'tileset'), 'tileset')

export const readTemplate = (bytes: Uint8Array) => check(template, parse(bytes, 'template'), 'template')

function flatten(layers: unknown[], grid: Grid, all: TiledLayer[] = [], parent?: TiledLayer): TiledLayer[] {
  if (parent && layerAndGroups(parent).length > limits.nesting) throw tooDeep()
  for (const json of layers) {
    const fields = check(layer, json, 'layer')
    const found = { ...fields, parent, offset: findOffset(fields, grid) }
    checkCount(all.push(found), 'layers')
    flatten(found.layers, grid, all, found)
  }
  return all
}

type Grid = Pick<TiledMap, 'tilewidth' | 'tileheight'>

/** Old maps place a layer with x and y: a tile layer in cells, and an image layer in pixels. */
function findOffset({ type, x, y, offsetx, offsety }: v.InferOutput<typeof layer>, grid: Grid): TiledLayer['offset'] {
  if (type === 'imagelayer' && offsetx === undefined && offsety === undefined) return { x, y }
  const isInCells = type === 'tilelayer'
  return {
    x: (offsetx ?? 0) + (isInCells ? x * grid.tilewidth : 0),
    y: (offsety ?? 0) + (isInCells ? y * grid.tileheight : 0),
  }
}

function parse(bytes: Uint8Array, type: string): unknown {
  const source = decodeText(bytes).trim()
  const json = source[0] === '<' ? xmlAsJson(source) : source[0] === '{' ? parseJson(source) : undefined
  if (json && (!('type' in json) || json.type === type)) return json
  throw new AssetError(`this is not a Tiled ${type}\nSave it from Tiled as a ${type}, in XML or JSON.`)
}

function check<T extends v.GenericSchema>(schema: T, json: unknown, what: string): v.InferOutput<T> {
  const { success, output, issues } = v.safeParse(schema, json, { abortEarly: true })
  if (success) return output
  const [issue] = issues
  const fault = issue.input === undefined ? 'is missing' : `cannot be ${issue.received.slice(0, 40)}`
  throw damaged('Tiled', `a ${what}'s ${v.getDotPath(issue) ?? 'description'} ${fault}`)
}
