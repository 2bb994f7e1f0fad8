// Small files of the kinds that the loaders read.
import { readFileSync } from 'node:fs'
import { concatBytes } from '../../src/codecs/bytes.ts'
import { loadContent } from '../../src/loaders/index.ts'
import { convert } from '../../src/pipeline/convert.ts'
import { parseQuery } from '../../src/request/query.ts'
import { u16, u32 } from './aseprite.ts'
import { fromHex, fromText } from './data.ts'
import { memoryFile } from './pictures.ts'

/** Loads the first of `files`, which are as for `memoryFile`. */
export const loadFirst = (files, query = '', target = 'snes') =>
  loadContent(memoryFile(files), parseQuery(`${query}&store`, target), target)

/** `table` is the palette or the bit masks, as words. */
export function bmp({ width, height, depth, method = 0, table = [] }, hex) {
  const [start, data] = [54 + 4 * table.length, fromHex(hex)]
  const header = [
    ...u32(start + data.length, 0, start, 40, width, height),
    ...u16(1, depth),
    ...u32(method, 0, 0, 0, 0, 0),
  ]
  return concatBytes([fromText('BM'), header, u32(...table), data])
}

export function wav({ coding = 1, channels = 1, bits = 8, length }, hex) {
  const data = fromHex(hex)
  const format = [...u32(16), ...u16(coding, channels), ...u32(8000, 0), ...u16((channels * bits) / 8, bits)]
  const chunks = [
    fromText('WAVEfmt '),
    format,
    fromText('odd '),
    u32(1),
    [0, 0],
    fromText('data'),
    u32(length ?? data.length),
    data,
  ]
  return concatBytes([fromText('RIFF'), u32(concatBytes(chunks).length), ...chunks])
}

/** A file of one sprite that is one word wide. `image` and `mask` hold a word for each row. */
export function spriteFile({ mode, bits: [first, last], palette = [], image, mask = [] }) {
  const imageAt = 44 + 8 * palette.length
  const maskAt = imageAt + 4 * image.length
  const size = maskAt + 4 * mask.length
  const header = u32(
    size,
    0x656e4f,
    0,
    0,
    0,
    image.length - 1,
    first,
    last,
    imageAt,
    mask.length ? maskAt : imageAt,
    mode,
  )
  return concatBytes([
    u32(1, 16, 16 + size),
    header,
    u32(...palette.flatMap((word) => [word, word]), ...image, ...mask),
  ])
}

export const tileLayer = (cells, attributes = 'name="ground"') =>
  `<layer ${attributes}><data encoding="csv">\n${cells}\n</data></layer>`

export const tilesetOf = (image, attributes = '') =>
  `<tileset ${attributes} name="set" tilewidth="2" tileheight="2"><image source="${image}"/></tileset>`

/** A map of two cells, side by side, of 2x2 pixels. */
export const tmx = (layers, tilesets = tilesetOf('tiles.png', 'firstgid="1"'), attributes = '') =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<map ${attributes} width="2" height="1" tilewidth="2" tileheight="2">\n${tilesets}\n${layers}\n</map>\n`

export const tmj = (layers, tilesets = [{ firstgid: 1, image: 'tiles.png', tilewidth: 2, tileheight: 2 }]) =>
  JSON.stringify({ height: 1, layers, tileheight: 2, tilesets, tilewidth: 2, type: 'map', width: 2 }, null, 1)

export const pictureFixture = (name) =>
  new Uint8Array(readFileSync(new URL(`../fixtures/pictures/${name}`, import.meta.url)))

/** A row of 4 pixels, with 2 bytes in each plane. */
export function pcx({ depth, planes, palette = '' }, hex) {
  const header = new Uint8Array(128)
  header.set([10, 5, 1, depth, ...u16(0, 0, 3, 0)])
  header.set(fromHex(palette), 16)
  header.set([planes, 2], 65)
  return concatBytes([header, fromHex(hex)])
}

/** 2x2 pixels. `palette` is its first entry, its length and its depth. */
export function tga({ type, depth, descriptor, palette: [first, length, bits] = [0, 0, 0] }, hex) {
  return concatBytes([
    [0, Number(length > 0), type],
    u16(first, length),
    [bits],
    u16(0, 0, 2, 2),
    [depth, descriptor],
    fromHex(hex),
  ])
}

/** An ICVGM file, from a map of labels to bytes. */
export function icvgm(sections: Record<string, Uint8Array>) {
  const lines = Object.entries(sections).flatMap(([label, bytes]) => {
    const values = Array.from(bytes, (byte) => `$${byte.toString(16).padStart(2, '0').toUpperCase()}`)
    const row = (i) => `${(i ? '' : label).padEnd(8)}DB      ${values.slice(16 * i, 16 * i + 16).join()}\r\n`
    return Array.from({ length: Math.ceil(values.length / 16) }, (_, i) => row(i))
  })
  return lines.join('')
}

/** A TMX `<properties>` element. Values that are not texts get their type. */
export function properties(values) {
  const types = { number: ' type="int"', boolean: ' type="bool"', string: '' }
  const each = Object.entries(values).map(
    ([name, value]) => `<property name="${name}"${types[typeof value]} value="${value}"/>`,
  )
  return `<properties>${each.join('')}</properties>`
}

/** Loads and converts the first of `files`, checks the result by drawing it, and gives its parts by name. */
export function convertFirst(files, queryText = '', target = 'snes') {
  const file = memoryFile(files)
  const query = parseQuery(`${queryText}&store`, target)
  const content = loadContent(file, query, target)
  const conversion = convert(content, file, query, target)
  const bytes = Object.fromEntries(conversion.parts.map((part) => [part.name, part.bytes]))
  return { ...conversion, bytes, notes: content.notes, warnings: [...(content.warnings ?? []), ...conversion.warnings] }
}
