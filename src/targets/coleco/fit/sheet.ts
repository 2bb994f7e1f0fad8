// Fits a sprite sheet. Each colour of a cell takes a sprite, and a line shows only four, so each band of a frame
// gives up the colours that it misses least.
import type { Box } from '../../../errors.ts'
import { CLEAR, colourDistance } from '../../../loaders/content.ts'
import { type Grid, listCellBoxes, measureGrid } from '../../grid.ts'
import { bayerThreshold } from '../../lossy/ordered.ts'
import { SPRITES_ON_A_LINE } from '../sprites.ts'
import { listNearestNumbers, type Reference } from './reference.ts'

/** About what one more sprite takes, for each pixel of its cell, under any codec. No benchmark records other values. */
const BITS_PER_PIXEL = 0.75

interface Cell {
  /** The places of its opaque pixels. */
  places: number[]
  colours: number[]
  /** The colour that it would miss least, and the error that losing it would add. */
  spare: { colour: number; loss: number }
}

function findSpareColour({ picture, palette }: Reference, places: number[], colours: number[]): Cell['spare'] {
  if (colours.length < 2) return { colour: 0, loss: Number.POSITIVE_INFINITY }
  const losses = colours.map(() => 0)
  for (const at of places) {
    const distances = colours.map((colour) => colourDistance(palette[colour], picture.pixels[at]))
    const least = Math.min(...distances)
    const nearest = distances.indexOf(least)
    losses[nearest] += Math.min(...distances.toSpliced(nearest, 1)) - least
  }
  const loss = Math.min(...losses)
  return { colour: colours[losses.indexOf(loss)], loss }
}

function readCell(reference: Reference, nearest: Uint8Array, box: Box): Cell {
  const { width, pixels } = reference.picture
  const places: number[] = []
  for (let y = box.y; y < box.y + box.height; y++) {
    for (let at = y * width + box.x; at < y * width + box.x + box.width; at++) if (pixels[at] !== CLEAR) places.push(at)
  }
  const colours = [...new Set(places.map((at) => nearest[at]))].sort((a, b) => a - b)
  return { places, colours, spare: findSpareColour(reference, places, colours) }
}

/** `spriteCost` is the error that saving a sprite is worth even where there is room for it. */
function dropColours(reference: Reference, band: Cell[], spriteCost: number): void {
  for (;;) {
    const cell = band.reduce((best, other) => (other.spare.loss < best.spare.loss ? other : best))
    const isCrowded = band.reduce((sum, { colours }) => sum + colours.length, 0) > SPRITES_ON_A_LINE
    if (cell.colours.length < 2 || !(isCrowded || cell.spare.loss < spriteCost)) return
    cell.colours = cell.colours.filter((colour) => colour !== cell.spare.colour)
    cell.spare = findSpareColour(reference, cell.places, cell.colours)
  }
}

/** The nearest colour, or with a `threshold` one of the nearest two, by how far the pixel lies between them. */
function chooseColour(rgb: number, colours: number[], palette: number[], threshold?: number): number {
  const distance = (colour: number) => colourDistance(palette[colour], rgb)
  const [first, second = first] = colours.toSorted((a, b) => distance(a) - distance(b))
  if (threshold === undefined || first === second) return first
  const low = Math.min(first, second)
  const high = Math.max(first, second)
  const share = 0.5 + (distance(low) - distance(high)) / (2 * colourDistance(palette[low], palette[high]))
  return share > threshold ? high : low
}

/** Dithering is always ordered here, since any other pattern would crawl from one frame to the next. */
export function fitSheet(reference: Reference, grid: Grid, dithers: boolean, bitCost: number): Uint8Array {
  const { picture, palette } = reference
  const numbers = listNearestNumbers(reference)
  const boxes = listCellBoxes(grid)
  const { columns } = measureGrid(grid)
  for (let first = 0; first < boxes.length; first += columns) {
    const band = boxes.slice(first, first + columns).map((box) => readCell(reference, numbers, box))
    dropColours(reference, band, bitCost * BITS_PER_PIXEL * grid.tileSize * grid.tileSize)
    for (const { places, colours } of band) {
      for (const at of places) {
        if (colours.includes(reference.numbers[at])) continue
        const x = (at % picture.width) % grid.frameWidth
        const y = Math.floor(at / picture.width) % grid.frameHeight
        numbers[at] = chooseColour(picture.pixels[at], colours, palette, dithers ? bayerThreshold(x, y, 4) : undefined)
      }
    }
  }
  return numbers
}
