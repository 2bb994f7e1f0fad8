import { readFileSync } from 'node:fs'
import { basename, dirname, join, posix } from 'node:path'
import { AssetError } from '../../src/errors.ts'
import { CLEAR } from '../../src/loaders/content.ts'
import { loadContent } from '../../src/loaders/index.ts'
import { encodePng } from '../../src/loaders/png/encode.ts'
import { createSource } from '../../src/loaders/source.ts'
import { parseQuery } from '../../src/request/query.ts'

function sourceFile(path, read) {
  const bytes = read(path)
  if (!bytes) throw new AssetError(`there is no file ${path}\nCheck its name.`)
  const open = (other) => sourceFile(posix.join(posix.dirname(path), other), read)
  return { name: posix.basename(path), path, bytes, open }
}

/** A `SourceFile` for a path on disk. */
export function diskFile(path) {
  return sourceFile(basename(path), (relative) => new Uint8Array(readFileSync(join(dirname(path), relative))))
}

/** A `SourceFile` for the first of `files`, a map from path to bytes, text or a picture. It can open the others. */
export function memoryFile(files) {
  return sourceFile(Object.keys(files)[0], (path) => {
    const content = files[path]
    if (typeof content === 'string') return new TextEncoder().encode(content)
    return content?.pixels ? encodePng(content) : content
  })
}

/** The picture in a file on disk. */
export const readPicture = (path) => loadContent(diskFile(path), { codec: 'store' }).picture

/** What a converter is given, from a `SourceFile` or a picture, and a query such as `bpp=2&sdd1`. */
export function sourceOf(fileOrPicture, queryText, target) {
  const file = fileOrPicture.pixels ? memoryFile({ 'picture.png': fileOrPicture }) : fileOrPicture
  const query = parseQuery(queryText, target)
  return createSource(file, loadContent(file, query, target), query, target)
}

/** A picture whose pixels are `colourAt(x, y)`: 0xRRGGBB or `CLEAR`. */
export function paint(width, height, colourAt) {
  const pixels = Int32Array.from({ length: width * height }, (_, at) => colourAt(at % width, Math.floor(at / width)))
  return { width, height, pixels }
}

/** An indexed picture whose indices are `indexAt(x, y)`. The entry `clearIndex`, if given, is see-through. */
export function paintIndexed(width, height, palette, indexAt, clearIndex = -1) {
  const indices = Uint8Array.from(paint(width, height, indexAt).pixels)
  const pixels = Int32Array.from(indices, (index) => (index === clearIndex ? CLEAR : palette[index]))
  return { width, height, pixels, indexed: { indices, palette } }
}

const inks = {
  '.': CLEAR,
  k: 0x000000,
  w: 0xffffff,
  r: 0xff0000,
  g: 0x00ff00,
  b: 0x0000ff,
  c: 0x00ffff,
  m: 0xff00ff,
  y: 0xffff00,
}

/** A picture from rows of letters: `.` is see-through, `kwrgbcmy` are the pure colours, and `colours` adds more. */
export function drawn(rows, colours = {}) {
  return paint(rows[0].length, rows.length, (x, y) => colours[rows[y][x]] ?? inks[rows[y][x]])
}

/** An indexed picture from rows of base-36 digits. `.` is index 0, see-through. */
export function drawnIndexed(rows, palette) {
  const indexAt = (x, y) => Number.parseInt(rows[y][x], 36) || 0
  return paintIndexed(rows[0].length, rows.length, palette, indexAt, rows.join('').includes('.') ? 0 : -1)
}

/** The reverse of `drawn`, for readable comparisons. Other colours are `?`. */
export function rowsOf({ width, height, pixels }) {
  const letters = Array.from(pixels, (pixel) => Object.keys(inks).find((letter) => inks[letter] === pixel) ?? '?')
  return Array.from({ length: height }, (_, y) => letters.slice(y * width, (y + 1) * width).join(''))
}
