// A map's objects and its tiles' properties, as tables and constants for the game. docs/tiled.md gives their layout.

import { encodeWords } from '../../codecs/bytes.ts'
import { AssetError, UsageError } from '../../errors.ts'
import { toLabel } from '../../request/label.ts'
import type { Query } from '../../request/query.ts'
import { chooseLayers, listNames } from '../choose.ts'
import type { MapTables, SourceFile } from '../content.ts'
import { decodeLayerCells, globalTileId } from './cells.ts'
import { type Property, readMap, type TiledLayer } from './document.ts'
import { findOrigin } from './draw.ts'
import { collectObjects, type MapContext, type PlacedObject } from './objects.ts'
import { findProperty, parseWholeNumber, toWholeNumber, WORD } from './properties.ts'
import type { References } from './references.ts'
import { Tilesets } from './tiles.ts'

const END_OF_OBJECTS = 0xffff
/** As many as a level's cells can number. */
const MOST_TILES = 8192

/** One property of each of several tiles or objects. */
type Column = { owner: string; property: Property | undefined }[]

/** Gives nothing unless the query asks for a table. */
export function loadTables(
  file: SourceFile,
  query: Query,
  references: References,
): (MapTables & { warnings: string[] }) | undefined {
  const { objects, objectProperties, tileProperties = [], cellProperties = [] } = query
  const wantsObjects = Boolean(objects || objectProperties)
  if (!wantsObjects && tileProperties.length + cellProperties.length === 0) return
  if ((query.crop || (query.scale ?? 1) > 1) && (wantsObjects || cellProperties.length > 0)) {
    throw new UsageError(
      'objects and cells are placed in the whole map, so they do not go with crop or scale\nImport the map a second time for them, with as=level.',
    )
  }
  const map = readMap(file.bytes)
  const context = { map, file, references, tilesets: new Tilesets(map, file, references) }
  const builder = new TableBuilder()
  for (const name of new Set([...tileProperties, ...cellProperties])) {
    const byNumber = builder.toNumbers(name, readTileColumn(context, name))
    const isWide = byNumber.some((value) => value > 255 || value < -128)
    builder.addConstant([name, 'bytes'], isWide ? 2 : 1)
    if (tileProperties.includes(name)) builder.addPart(['tile', name], renumber(byNumber, query.firstTile ?? 1), isWide)
    if (cellProperties.includes(name))
      builder.addPart(['cell', name], lookUpCells(context, query.layer, byNumber), isWide)
  }
  if (cellProperties.length > 0) builder.warnings.push(...warnOfMovedLayers(context, query.layer))
  if (wantsObjects) {
    const placed = collectObjects(context, typeof objects === 'string' ? objects : undefined)
    addObjects(builder, placed, objectProperties ?? [])
  }
  for (const property of map.properties) {
    const value = parseWholeNumber(property)
    if (value !== undefined && value >= 0 && value <= WORD.most) builder.addConstant(['property', property.name], value)
  }
  return { parts: builder.parts, facts: builder.facts, warnings: builder.warnings }
}

class TableBuilder {
  readonly parts: MapTables['parts'] = []
  readonly facts: MapTables['facts'] = {}
  readonly warnings: string[] = []
  readonly #taken = new Map<string, string>()

  addPart(words: string[], values: ArrayLike<number>, isWide: boolean): void {
    this.parts.push({ name: this.#claim(words), bytes: isWide ? encodeWords(values) : Uint8Array.from(values) })
  }

  addConstant(words: string[], value: number): void {
    this.facts[this.#claim(words).replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase())] = value
  }

  /** A missing value is 0. Words are numbered from 1 in alphabetical order, and each gets a constant. */
  toNumbers(name: string, column: Column): number[] {
    const isWord = (property: Property | undefined): property is Property =>
      property?.type === 'string' && parseWholeNumber(property) === undefined
    const words = [...new Set(column.flatMap(({ property }) => (isWord(property) ? [String(property.value)] : [])))]
    const numbers = column.map(({ owner, property }) =>
      !property || isWord(property) ? 0 : toWholeNumber(property, owner, WORD),
    )
    // Where some values are numbers, the words come after the highest.
    const first = numbers.reduce((most, number) => Math.max(most, number), 0) + 1
    const numberByWord = new Map(words.sort().map((word, i) => [word, first + i]))
    if (first + words.length - 1 > WORD.most) {
      throw new AssetError(
        `the property ${JSON.stringify(name)} has no numbers left for its words\nUse only numbers or only words.`,
      )
    }
    for (const [word, number] of numberByWord) this.addConstant([name, word], number)
    return column.map(({ property }, i) =>
      isWord(property) ? (numberByWord.get(String(property.value)) ?? 0) : numbers[i],
    )
  }

  /** The end of a label, such as `tile_max_speed`. */
  #claim(words: string[]): string {
    const written = words.join(' ')
    const label = toLabel(written.replace(/([a-z])([A-Z])/g, '$1 $2')).toLowerCase()
    const other = this.#taken.get(label)
    if (other !== undefined) {
      throw new AssetError(
        `${listNames([other, written])} would both be called ${label}\nIn Tiled, rename one of them.`,
      )
    }
    this.#taken.set(label, written)
    return label
  }
}

const textProperty = (name: string, value: string | undefined) => (value ? { name, type: 'string', value } : undefined)

/** By the tiles' numbers across all tilesets. `class` is a tile's class, and `collision` says whether it has shapes. */
function readTileColumn({ tilesets, map, references }: MapContext, name: string): Column {
  let last = tilesets.findLastNumber()
  // Old maps do not give their tilesets' sizes.
  for (const layer of map.layers.filter(({ type }) => type === 'tilelayer')) {
    for (const cell of decodeLayerCells(layer, map, references.allowance)) last = Math.max(last, globalTileId(cell))
  }
  if (last >= MOST_TILES) {
    throw new AssetError(
      `the map's tiles reach the number ${last}, but a table of properties ends at ${MOST_TILES - 1}\nRemove tilesets that the map does not use.`,
    )
  }
  const tiles = Array.from({ length: last + 1 }, (_, number) => tilesets.findDetails(number))
  const hasOwn = tiles.some((tile) => findProperty(tile, name))
  const properties = tiles.map((tile) => {
    if (hasOwn) return findProperty(tile, name)
    if (name === 'class') return textProperty(name, tile?.type || tile?.class)
    if (name === 'collision' && tile?.objectgroup?.objects.length) return { name, type: 'bool', value: true }
    return undefined
  })
  if (!properties.some(Boolean)) throw noSuchProperty('tile', name, tiles)
  return properties.map((property, number) => ({ owner: `tile ${number}`, property }))
}

function noSuchProperty(kind: string, name: string, holders: ({ properties: Property[] } | undefined)[]): AssetError {
  const names = [...new Set(holders.flatMap((holder) => holder?.properties.map((property) => property.name) ?? []))]
  return new AssetError(
    `no ${kind} has the property ${JSON.stringify(name)}\n` +
      (names.length > 0
        ? `The ${kind}s have ${listNames(names)}.`
        : `In Tiled, add it to one under Custom Properties.`),
  )
}

/** Moves a table so that a level's cell is its index. Under `firstTile=0` the first tile takes the empty cell's place. */
const renumber = (byNumber: number[], firstTile: number) => [
  ...new Array<number>(firstTile).fill(0),
  ...byNumber.slice(1),
]

const chooseTileLayers = ({ map }: MapContext, layerNames: string | undefined) =>
  chooseLayers(map.layers, layerNames).filter(({ type }) => type === 'tilelayer')

function warnOfMovedLayers(context: MapContext, layerNames: string | undefined): string[] {
  const isMoved = (layer: TiledLayer) => Object.values(findOrigin(layer)).some(Boolean)
  const names = chooseTileLayers(context, layerNames)
    .filter(isMoved)
    .map((layer) => layer.name)
  return names.length > 0 ? [`cellProperties leaves out the offset of ${listNames(names)}`] : []
}

/** For each cell, the value of the frontmost tile whose value is not 0. */
function lookUpCells(context: MapContext, layerNames: string | undefined, byNumber: number[]): Int32Array {
  const { map, references } = context
  const layers = chooseTileLayers(context, layerNames)
  if (layers.length === 0) throw new AssetError('cellProperties needs a tile layer\nChoose one with layer=.')
  const values = new Int32Array(map.width * map.height)
  for (const layer of layers) {
    const cells = decodeLayerCells(layer, map, references.allowance)
    for (let at = 0; at < cells.length; at++) values[at] = byNumber[globalTileId(cells[at])] || values[at]
  }
  return values
}

function addObjects(builder: TableBuilder, objects: PlacedObject[], propertyNames: string[]): void {
  const readColumn = (name: string, read: (object: PlacedObject) => Property | undefined) =>
    builder.toNumbers(
      `object ${name}`,
      objects.map((object) => ({ owner: object.called, property: read(object) })),
    )
  const classes = readColumn('class', (object) => textProperty('class', object.className))
  if (classes.some((number) => (number & 0xffff) === END_OF_OBJECTS)) {
    throw new AssetError(`an object has the class ${END_OF_OBJECTS} or -1, which ends the table\nGive it another.`)
  }
  const boxes = (['x', 'y', 'width', 'height'] as const).map((name) =>
    readColumn(name, (object) => ({ name, type: 'int', value: object[name] })),
  )
  const extras = propertyNames.map((name) => {
    const isMissing = objects.length > 0 && !objects.some((object) => findProperty(object, name))
    if (isMissing) builder.warnings.push(`no object has the property ${JSON.stringify(name)}, so it is 0 for all`)
    return readColumn(name, (object) => findProperty(object, name))
  })
  const columns = [classes, ...boxes, ...extras]
  builder.addPart(['objects'], [...objects.flatMap((_, i) => columns.map((column) => column[i])), END_OF_OBJECTS], true)
  builder.addConstant(['objects', 'count'], objects.length)
  builder.addConstant(['objects', 'stride'], 2 * columns.length)
  const nameCounts = new Map<string, number>()
  const simplify = (name: string) => toLabel(name).toLowerCase().replaceAll('_', '')
  for (const { name } of objects) nameCounts.set(simplify(name), (nameCounts.get(simplify(name)) ?? 0) + 1)
  for (const [index, { name, x, y }] of objects.entries()) {
    if (!name || nameCounts.get(simplify(name)) !== 1) continue
    builder.addConstant([name, 'index'], index)
    builder.addConstant([name, 'x'], x & 0xffff)
    builder.addConstant([name, 'y'], y & 0xffff)
  }
  const irregular = objects.find((object) => object.isIrregular)
  if (irregular)
    builder.warnings.push(`the table of objects leaves out points and rotation, which ${irregular.called} has`)
}
