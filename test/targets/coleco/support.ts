import { CLEAR } from '../../../src/loaders/content.ts'
import { seededRandom } from '../../../src/random.ts'
import { colecoConverter } from '../../../src/targets/coleco/converter.ts'
import { palettes } from '../../../src/targets/coleco/palettes.ts'
import { paint, sourceOf } from '../../support/pictures.ts'

export const { render, inspect } = colecoConverter
export const convert = (picture, query = '') => colecoConverter.convert(sourceOf(picture, `${query}&store`, 'coleco'))
export const partOf = ({ parts }, name) => [...parts.find((part) => part.name === name).bytes]

/** A picture whose colour numbers are `numberAt(x, y)`. */
export const numbered = (width, height, numberAt, palette = palettes.mame) =>
  paint(width, height, (x, y) => (numberAt(x, y) === 0 ? CLEAR : palette[numberAt(x, y)]))

/** A picture from rows of hexadecimal colour numbers. */
export const hex = (rows) => numbered(rows[0].length, rows.length, (x, y) => Number.parseInt(rows[y][x], 16))

/** A valid picture made of `kinds` different tiles, which have plain rows and rows that repeat. */
export function scenery(width, height, kinds, seed = 1) {
  const random = seededRandom(seed)
  const tiles = Array.from({ length: kinds }, () => {
    let row = [0, 0, 0]
    return Array.from({ length: 8 }, (_, y) => {
      const colours = y === 0 || random(3) === 0 ? [3 * random(6), 3 * random(6)] : row.slice(1)
      row = [[0, 255, row[0], 255 >> random(8), random(256)][random(5)], ...colours]
      return row
    })
  })
  const cells = Array.from({ length: width * height }, () => tiles[random(kinds)])
  return numbered(width, height, (x, y) => {
    const [pattern, ink, paper] = cells[(y >> 3) * width + (x >> 3)][y & 7]
    return (pattern << (x & 7)) & 128 ? ink : paper
  })
}

export function errorOf(work) {
  try {
    work()
  } catch (error) {
    return error
  }
  throw new Error('nothing was thrown')
}

export const samePixels = (a, b) =>
  a.width === b.width && Buffer.from(a.pixels.buffer).equals(Buffer.from(b.pixels.buffer))
