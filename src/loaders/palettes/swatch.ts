// A swatch is a picture of a palette: a cell of each colour, in reading order.
import { CLEAR, type Palette, type Picture } from '../content.ts'
import { findPixelSize, shrink } from '../transform.ts'

const MOST_CELLS = 256
/** Sub-palettes have 4, 16 or 256 colours, and only the first of each may be see-through. */
const LEAST_SUB_PALETTE = 4

/** Gives nothing for a picture that only uses colours. `mayBeEnlarged` is false for one that is known to be art. */
export function readPicturePalette(picture: Picture, mayBeEnlarged: boolean): Palette | undefined {
  const cells = findSwatchCells(picture, mayBeEnlarged)
  if (!picture.indexed) return cells && { colours: cells }
  const colours = picture.indexed.palette
  const isShuffled =
    cells?.length === new Set(cells).size &&
    cells.length === colours.length &&
    cells.some((rgb, entry) => rgb !== CLEAR && rgb !== colours[entry])
  const warning =
    'the colours are taken in the order of their indices, not as they are drawn; a true-colour swatch is read as drawn'
  return { colours, warnings: isShuffled && mayBeEnlarged ? [warning] : [] }
}

function findSwatchCells(picture: Picture, mayBeEnlarged: boolean): number[] | undefined {
  const enlarged = mayBeEnlarged ? findEnlargedCells(picture) : undefined
  const cells = enlarged ?? (picture.pixels.length <= MOST_CELLS ? [...picture.pixels] : [])
  // The last row may be filled out with see-through cells.
  while (cells.at(-1) === CLEAR) cells.pop()
  const isSwatch = cells.length > 0 && cells.every((rgb, entry) => rgb !== CLEAR || entry % LEAST_SUB_PALETTE === 0)
  return isSwatch ? cells : undefined
}

function findEnlargedCells(picture: Picture): number[] | undefined {
  const size = findPixelSize(picture)
  // Rows of one height say nothing when there is only one, so the cells of a strip may have any shape.
  const isStrip = size.width === picture.width || size.height === picture.height
  if (size.width * size.height === 1 || picture.pixels.length > MOST_CELLS * size.width * size.height) return
  if (!isStrip && Math.min(size.width, size.height) === 1) return
  const { width, pixels } = shrink(picture, size)
  const cells = [...pixels]
  if (cells.length < 2) return
  // Art that is made of flat blocks repeats its colours along a row, and a palette repeats only its filler.
  for (let start = 0; start < cells.length; start += Math.min(width, 16)) {
    const row = cells.slice(start, start + Math.min(width, 16))
    const repeated = new Set(row.filter((rgb, at) => row.indexOf(rgb) < at))
    if (repeated.size > (isStrip ? row.length / 4 : 1)) return
  }
  return cells
}
