// Palettes that are not text. Adobe's are described in the "Photoshop File Formats Specification".
import { dataView } from '../../codecs/bytes.ts'
import { AssetError } from '../../errors.ts'
import { toByte } from '../bits.ts'
import type { Palette } from '../content.ts'
import { checkCount, cutOff, damaged } from '../damage.ts'
import { Reader } from '../reader.ts'
import { ascii } from '../text.ts'

const TABLE_BYTES = 3 * 256
const MOST_SNES_BYTES = 2 * 256
/** The length of 16 colours at three bytes each. SNES palettes seldom have it. */
const SIXTEEN_TRIPLES = 3 * 16

const packRgb = (red: number, green: number, blue: number) => (red << 16) | (green << 8) | blue

/** Gives nothing unless the file says what it is. */
export function readSignedPalette(bytes: Uint8Array, fileName: string): number[] | undefined {
  if (ascii(bytes, 0, 4) === 'RIFF' && ascii(bytes, 8, 4) === 'PAL ') return readRiff(bytes)
  if (ascii(bytes, 0, 4) === 'ASEF') return readSwatchExchange(bytes)
  if (ascii(bytes, 0, 3) === 'TPL' && (bytes[3] < 32 || /\.tpl$/i.test(fileName))) return readTileLayerPro(bytes)
  if (isAnimatorPro(bytes)) return readTriples(bytes.subarray(8))
  if (isRiscosPalette(bytes)) return readRiscosPalette(bytes)
  if (isPhotoshopSwatches(bytes) || /\.aco$/i.test(fileName)) return readPhotoshopSwatches(bytes)
}

/** A bare table: red, green and blue bytes, as Photoshop and YY-CHR write, or the SNES's own 15-bit words. */
export function readBarePalette(bytes: Uint8Array, fileName: string): Palette | undefined {
  const { length } = bytes
  if (length === TABLE_BYTES + 4) {
    // Photoshop may add the number of colours, and which of them is see-through.
    const count = dataView(bytes).getUint16(TABLE_BYTES)
    return { colours: readTriples(bytes.subarray(0, TABLE_BYTES)).slice(0, count || 256) }
  }
  const mayBeTriples = length % 3 === 0 && length <= TABLE_BYTES
  const mayBeWords = length % 2 === 0 && length <= MOST_SNES_BYTES && !/\.act$/i.test(fileName)
  const usesBit15 = bytes.some((byte, at) => at % 2 === 1 && byte > 127)
  if (mayBeWords && !usesBit15) {
    const doubt = 'the file is read as 24 SNES colours; if it holds 16 as red, green and blue bytes, name it .act'
    return { colours: readSnesWords(bytes), warnings: length === SIXTEEN_TRIPLES ? [doubt] : [] }
  }
  if (mayBeTriples) {
    const isDim = bytes.every((level) => level < 64) && bytes.includes(63)
    const warnings = [
      ...(mayBeWords ? ['the file is read as red, green and blue bytes, since SNES colours leave bit 15 clear'] : []),
      ...(isDim ? ['no level is above 63; if these are 6-bit VGA colours, export them as a .gpl file'] : []),
    ]
    return { colours: readTriples(bytes), warnings }
  }
  if (!mayBeWords) return
  const warnings = ['the file is read as SNES colours, though some have bit 15 set; check that it is a palette']
  return { colours: readSnesWords(bytes), warnings }
}

function readTriples(bytes: Uint8Array): number[] {
  checkCount(bytes.length / 3, 'colours')
  return Array.from({ length: bytes.length / 3 }, (_, i) => packRgb(bytes[3 * i], bytes[3 * i + 1], bytes[3 * i + 2]))
}

/** Each channel is stretched so that 31 is 255, and keeps its five bits on top. */
function readSnesWords(bytes: Uint8Array): number[] {
  checkCount(bytes.length / 2, 'colours')
  return Array.from({ length: bytes.length / 2 }, (_, i) => {
    const word = bytes[2 * i] | (bytes[2 * i + 1] << 8)
    const rgb = packRgb(word & 31, (word >> 5) & 31, (word >> 10) & 31) << 3
    return rgb | ((rgb >> 5) & 0x070707)
  })
}

function readRiff(bytes: Uint8Array): number[] {
  const file = new Reader(bytes, () => cutOff('RIFF palette', 'before its last colour')).skip(12)
  while (ascii(file.take(4), 0, 4) !== 'data') {
    const length = file.u32()
    file.skip(length + (length & 1))
  }
  const count = file.skip(6).u16()
  checkCount(count, 'colours')
  return Array.from({ length: count }, () => {
    const [red, green, blue] = file.take(4)
    return packRgb(red, green, blue)
  })
}

const TPL = { rgb: 0, nes: 1, snes: 2 }

function readTileLayerPro(bytes: Uint8Array): number[] {
  const type = bytes.at(3)
  const table = bytes.subarray(4)
  if (type !== undefined && type !== TPL.rgb && type !== TPL.snes) {
    throw unreadColours('Tile Layer Pro', type === TPL.nes ? 'NES colour numbers' : `colours of type ${type}`)
  }
  if (table.length === 0 || table.length % (type === TPL.rgb ? 3 : 2)) {
    throw cutOff('Tile Layer Pro', 'inside a colour')
  }
  return type === TPL.rgb ? readTriples(table) : readSnesWords(table)
}

/** The .col files of Autodesk Animator Pro, which Aseprite writes. */
const isAnimatorPro = (bytes: Uint8Array) =>
  bytes.length > 8 && bytes.length % 3 === 2 && ascii(bytes, 4, 4) === '\x23\xb1\0\0'

/** A RISC OS palette file is a run of VDU 19 commands: 19, the entry, its kind, red, green and blue. */
const VDU = { setColour: 19, bytes: 6, screenColour: 16 }

const isRiscosPalette = (bytes: Uint8Array) =>
  bytes.length % VDU.bytes === 0 &&
  bytes[2] === VDU.screenColour &&
  bytes.every((byte, at) => at % VDU.bytes > 0 || byte === VDU.setColour)

function readRiscosPalette(bytes: Uint8Array): number[] {
  const colours: number[] = []
  for (let at = 0; at < bytes.length; at += VDU.bytes) {
    const [, entry, kind, red, green, blue] = bytes.subarray(at, at + VDU.bytes)
    // The other kinds colour the border and the pointer.
    if (kind === VDU.screenColour) colours[entry] = packRgb(red, green, blue)
  }
  return Array.from(colours, (rgb) => rgb ?? 0)
}

const ACO = { headerBytes: 4, colourBytes: 10, rgb: 0, hsb: 1, grey: 8 }
const ACO_SPACES: Record<number, string | undefined> = { 2: 'CMYK colours', 7: 'Lab colours' }

/** An .aco file has no signature, but its version and count give its length, or where its second version starts. */
function isPhotoshopSwatches(bytes: Uint8Array): boolean {
  if (bytes.length < ACO.headerBytes + ACO.colourBytes) return false
  const view = dataView(bytes)
  const count = view.getUint16(2)
  const end = ACO.headerBytes + count * ACO.colourBytes
  if (view.getUint16(0) !== 1 || count === 0) return false
  return end === bytes.length || (end + 4 <= bytes.length && view.getUint32(end) === 0x20000 + count)
}

function readPhotoshopSwatches(bytes: Uint8Array): number[] {
  const file = new Reader(bytes, () => cutOff('Photoshop swatch', 'before its last colour'), 'big-endian')
  const version = file.u16()
  const count = file.u16()
  if (version !== 1 && version !== 2) throw damaged('Photoshop swatch', `there is no version ${version}`)
  checkCount(count, 'colours')
  return Array.from({ length: count }, () => {
    const space = file.u16()
    const levels = [file.u16(), file.u16(), file.u16()]
    file.skip(2)
    if (version === 2) file.skip(2 * file.u32())
    if (space === ACO.rgb) return packRgb(levels[0] >> 8, levels[1] >> 8, levels[2] >> 8)
    if (space === ACO.hsb) return hsbToRgb(levels.map((level) => level / 0xffff))
    // Grey is given as hundredths of a per cent of black ink.
    if (space === ACO.grey) return 0x010101 * toByte(Math.max(0, 10_000 - levels[0]), 10_000)
    throw unreadColours('Photoshop swatch', ACO_SPACES[space] ?? 'colours from a colour book')
  })
}

function hsbToRgb([hue, saturation, brightness]: number[]): number {
  const [red, green, blue] = [5, 3, 1].map((phase) => {
    const sector = (phase + 6 * hue) % 6
    return toByte(brightness * (1 - saturation * Math.max(0, Math.min(sector, 4 - sector, 1))), 1)
  })
  return packRgb(red, green, blue)
}

const ASE_COLOUR_BLOCK = 1

function readSwatchExchange(bytes: Uint8Array): number[] {
  const open = (data: Uint8Array) =>
    new Reader(data, () => cutOff('Adobe swatch', 'before its last colour'), 'big-endian')
  const file = open(bytes).skip(8)
  const colours: number[] = []
  for (let left = file.u32(); left > 0; left--) {
    const type = file.u16()
    const block = open(file.take(file.u32()))
    if (type !== ASE_COLOUR_BLOCK) continue
    const model = ascii(block.skip(2 * block.u16()).take(4), 0, 4).trim()
    const level = () => toByte(Math.max(0, Math.min(1, block.f32() || 0)), 1)
    if (model === 'RGB') colours.push(packRgb(level(), level(), level()))
    else if (model === 'Gray') colours.push(0x010101 * level())
    else throw unreadColours('Adobe swatch', `${JSON.stringify(model)} colours`)
    checkCount(colours.length, 'colours')
  }
  return colours
}

function unreadColours(format: string, held: string): AssetError {
  return new AssetError(
    `the ${format} file holds ${held}, which have no exact red, green and blue\nSave the palette with RGB colours.`,
  )
}
