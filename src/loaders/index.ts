import { AssetError, UsageError } from '../errors.ts'
import { parameters, type Query } from '../request/query.ts'
import type { TargetName } from '../request/settings.ts'
import type { Content, Picture, SourceFile } from './content.ts'
import { checkPresent, within } from './damage.ts'
import { finishPicture, leastOpaqueAlpha } from './finish.ts'
import { nameForeignMedia } from './foreign.ts'
import {
  choosers,
  colecoFormats,
  type DrawOptions,
  detectFormat,
  detectOptionalFormat,
  type Expectation,
  type FileFormat,
  type PictureFormat,
  screenDump,
  spriteFile,
  tiledMap,
  unreadable,
} from './formats.ts'
import { addPriority, maskToPriority } from './priority.ts'
import type { Image } from './raster.ts'
import { DUMP_BYTES } from './screens.ts'
import { loadSprites } from './sprites/index.ts'
import { loadLevel } from './tiled/level.ts'
import { loadEngineMap } from './tiled/map-engine.ts'
import { References } from './tiled/references.ts'
import { loadTables } from './tiled/tables.ts'

/** Finds out what a file is and reads it. `as=bytes` takes any file as it is. */
export function loadContent(file: SourceFile, query: Query, target?: TargetName): Content {
  checkPresent(file.bytes)
  const expectation = { needsPicture: asksForPicture(query), showsScreens: (target ?? 'coleco') === 'coleco' }
  const content = loadAs(file, { ...query, clearsEntryZero: clearsEntryZero(query, target) }, expectation)
  const change = changesPixels(query)
  if (change && (content.kind === 'tiles' || content.kind === 'screen')) {
    throw new UsageError(`${change} changes a picture, but the file is converted already\nRemove ${change}=.`)
  }
  return content
}

/** Reads another picture that an asset's query names. Only what says how to read colours and pixels applies to it. */
export function loadCompanion(file: SourceFile, query: Query, target?: TargetName): Content {
  const { codec, transparent, scale } = query
  checkPresent(file.bytes)
  const shared = { codec, transparent, scale, alphaThreshold: leastOpaqueAlpha(query) }
  return loadAs(
    file,
    { ...shared, clearsEntryZero: clearsEntryZero(query, target) },
    { needsPicture: true, showsScreens: true },
  )
}

/** Reads a mask or a picture of a palette. */
export function loadPicture(file: SourceFile, key?: number): Picture {
  checkPresent(file.bytes)
  const format = detectFormat(file, { needsPicture: true })
  if (!format || !('draw' in format)) throw notAPicture('a mask', format?.called ?? nameForeignMedia(file))
  const image = format.draw(file, {}, new References(file, drawReferred, key))
  return finishPicture(image, { transparent: key, scale: 1 }).picture
}

/** `backdrop=rrggbb` gives index 0 to a colour in place of an entry. */
const clearsEntryZero = ({ backdrop }: Query, target?: TargetName) => target === 'snes' && typeof backdrop !== 'number'

/** Whether the query has a parameter that only art can take. */
function asksForPicture(query: Query): boolean {
  if (query.as) return query.as !== 'bytes' && query.as !== 'level'
  return Object.entries(query).some(
    ([name, value]) => value !== undefined && parameters[name]?.as?.includes('bytes') === false,
  )
}

function loadAs(file: SourceFile, query: Query & DrawOptions, expectation: Expectation): Content {
  const { bytes } = file
  // A dump has no header, so nothing but the query can tell it from any other 12 KB of data.
  const isDump = query.as === 'screen' && bytes.length === DUMP_BYTES
  const format =
    query.as === 'bytes' ? undefined : (detectFormat(file, expectation) ?? (isDump ? screenDump : undefined))
  if (!format && query.as !== 'bytes') return loadUnknown(file, query, expectation.needsPicture)
  checkChoosers(query, format)
  if (!format) return { kind: 'bytes', bytes }
  if (format === tiledMap) return loadMap(file, query)
  if (query.as === 'level') throw notALevel(format)
  if (format === spriteFile && !changesPixels(query)) return loadSprites(bytes, query)
  if ('draw' in format) return drawPicture(file, format, query)
  const content = format.load(file)
  if (content.kind === 'samples' && query.as) throw notAPicture(`as=${query.as}`, format.called, ', or as=bytes')
  return content
}

const changesPixels = (query: Query) =>
  (['crop', 'scale', 'priorityMask', 'alphaThreshold'] as const).find((name) => query[name] !== undefined)

/** Plain bytes, but never in silence if they are a picture, a sound or a level. */
function loadUnknown(file: SourceFile, query: Query, needsPicture: boolean): Content {
  const optional = detectOptionalFormat(file)
  const foreign = optional ? undefined : nameForeignMedia(file)
  if (foreign && (needsPicture || query.as)) throw unreadable(foreign)
  checkChoosers(query, optional)
  if (query.as === 'level') throw notALevel(optional)
  if (query.as) throw notAPicture(`as=${query.as}`, undefined, ', or as=bytes')
  const content = { kind: 'bytes', bytes: file.bytes } as const
  const actual = optional?.called ?? foreign
  if (!actual) return content
  const isConvertible = optional && !colecoFormats.includes(optional)
  const wayOut = isConvertible ? 'add as= with a kind of picture to convert it, or as=bytes' : 'add as=bytes'
  return { ...content, warnings: [`the file is ${actual}, and goes in unconverted; ${wayOut} to keep it so`] }
}

function loadMap(file: SourceFile, query: Query & DrawOptions): Content {
  const references = new References(file, drawReferred, query.transparent)
  if (query.mapEngine) return loadEngineMap(file, query, references)
  const content = query.as === 'level' ? loadLevel(file.bytes, query) : drawPicture(file, tiledMap, query)
  const tables = loadTables(file, query, references)
  return tables ? { ...content, tables, warnings: [...(content.warnings ?? []), ...tables.warnings] } : content
}

function drawPicture(file: SourceFile, format: PictureFormat, query: Query & DrawOptions): Content {
  const draw = (choice: DrawOptions) => format.draw(file, choice, new References(file, drawReferred, query.transparent))
  const choice = { ...query, leastOpaqueAlpha: leastOpaqueAlpha(query) }
  const image = draw(choice)
  const { priorityLayer, priorityMask } = query
  if (priorityLayer) addPriority(image, draw({ ...choice, layer: priorityLayer, asMask: true }))
  if (priorityMask) {
    const mask = file.open(priorityMask)
    within(priorityMask, () => addPriority(image, maskToPriority(loadPicture(mask, query.transparent), image)))
  }
  return { kind: 'picture', ...finishPicture(image, query) }
}

const describeFormat = (format: FileFormat | undefined) => format?.called ?? 'taken as plain bytes'

function checkChoosers(query: Query, format: FileFormat | undefined): void {
  for (const [name, thing] of Object.entries(choosers)) {
    const value = query[name as keyof typeof choosers]
    if (value === undefined || value === false || format?.holds?.includes(thing)) continue
    throw new UsageError(`the file is ${describeFormat(format)}, so there is no ${thing} to choose\nRemove ${name}=.`)
  }
}

/** An image that a map or a tileset names. */
function drawReferred(file: SourceFile, choice: DrawOptions, references: References): Image {
  const format = detectFormat(file, { needsPicture: true })
  if (format && 'draw' in format) return format.draw(file, choice, references)
  throw notAPicture('a map', format?.called ?? nameForeignMedia(file))
}

const notALevel = (format: FileFormat | undefined) =>
  new AssetError(`as=level needs a Tiled map, but the file is ${describeFormat(format)}\nRemove as=level.`)

function notAPicture(asker: string, actual: string | undefined, otherWayOut = ''): AssetError {
  return new AssetError(
    `${asker} needs a picture, but the file is ${actual ?? 'not one that can be read'}\n` +
      `Pictures are PNG, BMP, GIF, JPEG, PCX, TGA, Aseprite, Tiled and RISC OS sprite files. Use one of those${otherWayOut}.`,
  )
}
