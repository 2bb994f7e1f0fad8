import { AssetError } from '../errors.ts'
import type { Query } from '../request/query.ts'
import { loadAseprite } from './aseprite/index.ts'
import { isAseprite } from './aseprite/parse.ts'
import { decodeBmp, isBmp } from './bmp.ts'
import type { Content, SourceFile } from './content.ts'
import { nameForeignContent } from './foreign.ts'
import { decodeGif, isGif } from './gif.ts'
import { isIcvgm, loadIcvgm } from './icvgm.ts'
import { decodeJpeg, isJpeg } from './jpeg.ts'
import { decodePcx, isPcx } from './pcx.ts'
import { isPng } from './png/chunks.ts'
import { decodePng } from './png/decode.ts'
import type { Image } from './raster.ts'
import { isBsaveScreen, isSc2, loadDump, loadPowerPaint, loadSc2 } from './screens.ts'
import { drawSprites } from './sprites/decode.ts'
import { isSpriteFile } from './sprites/file.ts'
import { chooseSprites } from './sprites/index.ts'
import { decodeTga, isTga } from './tga.ts'
import { isTiledMap } from './tiled/document.ts'
import { drawMap } from './tiled/draw.ts'
import type { References } from './tiled/references.ts'
import { isWav, loadWav } from './wav.ts'

/** The parameters that take a piece of a file, and what each of them chooses. */
export const choosers = {
  layer: 'layer',
  priorityLayer: 'layer',
  tag: 'tag',
  sprite: 'sprite',
  objects: 'object',
  objectProperties: 'object',
  tileProperties: 'tile property',
  cellProperties: 'tile property',
  priorityProperty: 'tile property',
  mapEngine: 'map',
} as const

/** What to draw of a file. */
export interface DrawOptions
  extends Pick<Query, 'layer' | 'tag' | 'sprite' | 'objects' | 'objectProperties' | 'priorityProperty'> {
  /** Only the first frame is wanted, as Tiled takes it for a tileset. */
  firstFrameOnly?: boolean
  /** Only the layers' outlines matter, so their opacity and blend modes do not. */
  asMask?: boolean
  leastOpaqueAlpha?: number
  /** The machine sees through entry 0 of an opaque, indexed tileset. */
  clearsEntryZero?: boolean
}

interface FormatBase {
  /** Completes "the file is ...". */
  called: string
  names: RegExp
  /** Strict enough that a table of plain bytes never passes by chance. */
  recognises?(bytes: Uint8Array): boolean
  /** What there is to choose from. */
  holds?: (typeof choosers)[keyof typeof choosers][]
}

export interface PictureFormat extends FormatBase {
  draw(file: SourceFile, choice: DrawOptions, references: References): Image
}

export type FileFormat = PictureFormat | (FormatBase & { load(file: SourceFile): Content })

export const tiledMap: PictureFormat = {
  called: 'a Tiled map',
  names: /\.(tmx|tmj)$/i,
  recognises: isTiledMap,
  holds: ['layer', 'object', 'tile property', 'map'],
  draw: drawMap,
}

export const spriteFile: FileFormat = {
  called: 'a sprite file',
  names: /[,.]ff9$/i,
  recognises: isSpriteFile,
  holds: ['sprite'],
  draw: ({ bytes }, { sprite }) => drawSprites(chooseSprites(bytes, sprite)),
}

export const screenDump: FileFormat = { called: 'a screen', names: /\.pc$/i, load: ({ bytes }) => loadDump(bytes) }

/** These are always converted. */
const formats: FileFormat[] = [
  { called: 'a PNG', names: /\.png$|,b60$/i, recognises: isPng, draw: ({ bytes }) => decodePng(bytes) },
  { called: 'a BMP', names: /\.bmp$|,69c$/i, recognises: isBmp, draw: ({ bytes }) => decodeBmp(bytes) },
  {
    called: 'an Aseprite file',
    names: /\.(ase|aseprite)$/i,
    recognises: isAseprite,
    holds: ['layer', 'tag'],
    draw: ({ bytes }, choice, { allowance }) => loadAseprite(bytes, choice, allowance),
  },
  tiledMap,
  spriteFile,
  { called: 'a sound', names: /\.wav$|,fb1$/i, recognises: isWav, load: ({ bytes }) => loadWav(bytes) },
  { called: 'a screen', names: /\.sc2$/i, recognises: isSc2, load: ({ bytes }) => loadSc2(bytes) },
  { called: 'a screen', names: /\.pp$/i, load: ({ bytes }) => loadPowerPaint(bytes) },
  screenDump,
  { called: 'converted tiles', names: /\.(chr|pic|[248]bpp)$/i, load: loadTiles },
]

/** A program may mean these as bytes, so they are converted only when the query or the file's name asks for a picture. */
const optionalFormats: FileFormat[] = [
  {
    called: 'a GIF picture',
    names: /\.gif$|,695$/i,
    recognises: isGif,
    draw: ({ bytes }, { firstFrameOnly }, { allowance }) => decodeGif(bytes, allowance, firstFrameOnly),
  },
  { called: 'a JPEG picture', names: /\.jpe?g$|,c85$/i, recognises: isJpeg, draw: ({ bytes }) => decodeJpeg(bytes) },
  { called: 'a PCX picture', names: /\.pcx$|,697$/i, recognises: isPcx, draw: ({ bytes }) => decodePcx(bytes) },
  { called: 'a TGA picture', names: /\.tga$|,69d$/i, recognises: isTga, draw: ({ bytes }) => decodeTga(bytes) },
  { called: 'a BMP picture', names: /\.dib$/i, draw: ({ bytes }) => decodeBmp(bytes) },
  { called: 'an MSX screen', names: /\.grp$/i, load: ({ bytes }) => loadSc2(bytes) },
]

/** The names under which a file can only be meant as a picture. */
const PICTURE_NAMES = /\.(jpe?g|gif|webp|tiff?|psd|xcf)$/i
const NO_NAME = /$^/

/** These are converted for the ColecoVision, and are bytes on the other machines. */
export const colecoFormats: FileFormat[] = [
  { called: 'an ICVGM screen', names: NO_NAME, recognises: isIcvgm, load: ({ bytes }) => loadIcvgm(bytes) },
  { called: 'an MSX screen', names: NO_NAME, recognises: isBsaveScreen, load: ({ bytes }) => loadSc2(bytes) },
]

/** Tiles have no signature, so a file that has one is unlikely to hold them. */
function loadTiles(file: SourceFile): Content {
  const { name, bytes } = file
  const bpp = ([2, 4, 8] as const).find((depth) => name.toLowerCase().endsWith(`.${depth}bpp`))
  const actual = findByContent(optionalFormats, file)?.called ?? nameForeignContent(bytes)
  if (!actual) return { kind: 'tiles', bytes, bpp }
  return { kind: 'tiles', bytes, bpp, warnings: [`the file is taken as tiles for its name, but seems to be ${actual}`] }
}

const findByContent = (list: FileFormat[], { bytes }: SourceFile) => list.find((format) => format.recognises?.(bytes))
const findByName = (list: FileFormat[], { name }: SourceFile) => list.find((format) => format.names.test(name))

export const detectOptionalFormat = (file: SourceFile): FileFormat | undefined =>
  findByContent(optionalFormats, file) ?? findByContent(colecoFormats, file) ?? findByName(optionalFormats, file)

export interface Expectation {
  needsPicture: boolean
  /** The target is the ColecoVision. */
  showsScreens?: boolean
}

/** What a file holds counts for more than what it is called. Gives nothing for plain bytes. */
export function detectFormat(file: SourceFile, { needsPicture, showsScreens }: Expectation): FileFormat | undefined {
  const recognised = findByContent(formats, file) ?? (showsScreens ? findByContent(colecoFormats, file) : undefined)
  if (recognised) return recognised
  const named = findByName(formats, file)
  // A format that has a signature was not recognised by it.
  const isMisnamed = named?.recognises !== undefined
  if (isMisnamed || PICTURE_NAMES.test(file.name)) {
    const optional = findByContent(optionalFormats, file)
    const actual = nameForeignContent(file.bytes)
    if (optional) return optional
    if (actual && (isMisnamed || /(WebP|TIFF|Photoshop|GIMP) picture/.test(actual)))
      throw unreadable(actual, isMisnamed ? named?.called : undefined)
  }
  return named ?? (needsPicture ? detectOptionalFormat(file) : undefined)
}

export function unreadable(actual: string, namedAs?: string): AssetError {
  return new AssetError(
    `the file is ${actual}, ${namedAs ? `though it is named as ${namedAs}` : 'which cannot be read'}\n` +
      'Export it as a PNG, a Tiled map or a WAV file, or use as=bytes to take it as it is.',
  )
}
