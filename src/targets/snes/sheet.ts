import type { Box } from '../../errors.ts'
import { CLEAR, type Picture } from '../../loaders/content.ts'
import { Distinct } from './distinct.ts'
import { boxesOf, type Grid } from './grid.ts'

/** What a cell holds beyond the edge of its frame. It shows nothing, but an opaque picture stays opaque. */
const PADDING = -2

/** The pixels of one or more equal cells. */
export interface Patch {
  /** An ink for each pixel, or a negative number where there is nothing. */
  pixels: Int32Array
  /** Its inks, each once. */
  inks: number[]
  /** The cells that hold it. */
  boxes: Box[]
}

/**
 * A picture cut into cells, so that the later stages look at each different cell only once.
 * An ink is the file's own name for a colour: its palette entry if it has a palette, and otherwise 0xRRGGBB.
 */
export interface Sheet {
  tileSize: number
  patches: Patch[]
  /** Each cell's place in `patches`. */
  cells: number[]
  /** Every ink in use, with its number of pixels. */
  inks: Map<number, number>
  /** The file's palette, as 0xRRGGBB. */
  entries?: number[]
  opaque: boolean
}

export const rgbOf = (sheet: Sheet, ink: number): number => (sheet.entries ? sheet.entries[ink] : ink)

export function cut(picture: Picture, grid: Grid): Sheet {
  const { tileSize } = grid
  const distinct = new Distinct<Int32Array>()
  const pixels = new Int32Array(tileSize * tileSize)
  const patches: Patch[] = []
  const cells = boxesOf(grid).map((box) => {
    copyCell(picture, box, pixels, tileSize)
    const index = distinct.add(pixels)
    patches[index] ??= { pixels: distinct.items[index], inks: [], boxes: [] }
    patches[index].boxes.push(box)
    return index
  })
  const inks = new Map<number, number>()
  for (const patch of patches) {
    for (const [ink, count] of countInks(patch)) {
      patch.inks.push(ink)
      inks.set(ink, (inks.get(ink) ?? 0) + count * patch.boxes.length)
    }
  }
  const opaque = !patches.some((patch) => patch.pixels.includes(CLEAR))
  return { tileSize, patches, cells, inks, entries: picture.indexed?.palette, opaque }
}

function copyCell({ width, pixels, indexed }: Picture, box: Box, to: Int32Array, tileSize: number): void {
  if (box.width < tileSize || box.height < tileSize) to.fill(PADDING)
  const indices = indexed?.indices
  for (let y = 0; y < box.height; y++) {
    let from = (box.y + y) * width + box.x
    for (let at = y * tileSize, end = at + box.width; at < end; at++, from++) {
      to[at] = indices && pixels[from] !== CLEAR ? indices[from] : pixels[from]
    }
  }
}

/** How many pixels of a patch have each ink. */
export function countInks({ pixels }: Patch): Map<number, number> {
  const counts = new Map<number, number>()
  for (let start = 0, end = 1; start < pixels.length; start = end++) {
    const ink = pixels[start]
    while (end < pixels.length && pixels[end] === ink) end++
    if (ink >= 0) counts.set(ink, (counts.get(ink) ?? 0) + end - start)
  }
  return counts
}

/** Where an ink first appears in a cell, as messages give it. */
export function placeOf(sheet: Sheet, ink: number, patch?: Patch, box?: Box): string {
  const { pixels, boxes } = patch ?? (sheet.patches.find(({ inks }) => inks.includes(ink)) as Patch)
  const [at, { x, y }] = [pixels.indexOf(ink), box ?? boxes[0]]
  return `x=${x + (at % sheet.tileSize)}, y=${y + Math.floor(at / sheet.tileSize)}`
}
