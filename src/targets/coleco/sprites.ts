// A hardware sprite has one colour, so each cell of a frame becomes a sprite for every colour in it.
//
// The metasprite table begins with a 16-bit offset for each frame, and one more for the end. From each offset to the
// next lie that frame's sprites as the VDP has them: y, x, name, colour. Positions count from the frame's top left.
import { concatBytes, dataView } from '../../codecs/bytes.ts'
import { AssetError, type Box, UsageError } from '../../errors.ts'
import { isLossy } from '../../request/parameters/lossy.ts'
import type { Query } from '../../request/query.ts'
import { counted } from '../../request/wording.ts'
import { type Grid, listCellBoxes, measureGrid } from '../grid.ts'
import type { Part } from '../target.ts'
import { toTablePart } from './background.ts'
import type { Numbered } from './colours.ts'
import { LARGEST_ROM } from './kinds.ts'
import { SEE_THROUGH } from './palettes.ts'

/** A sprite within a frame. `pattern` counts whole sprites. */
export interface Sprite {
  x: number
  y: number
  pattern: number
  colour: number
}

const NAMES = 256
/** Counting stops at this many sprites, when there is a name for at most 256. */
const MOST_COUNTED = 4096
export const SPRITES_ON_A_LINE = 4

/** Where a pixel is in a sprite's bytes: a 16x16 one has its left half first. */
export const spriteByteIndex = (x: number, y: number) => (x >> 3) * 16 + y
export const namesPerSprite = (size: number) => (size * size) / 64

/** A cell's patterns by colour, the lowest first. */
function splitByColour({ source, numbers }: Numbered, box: Box, size: number): [colour: number, pattern: Uint8Array][] {
  const layers = new Map<number, Uint8Array>()
  for (let y = 0; y < box.height; y++) {
    for (let x = 0; x < box.width; x++) {
      const colour = numbers[(box.y + y) * source.width + box.x + x]
      if (colour === SEE_THROUGH) continue
      const layer = layers.get(colour) ?? new Uint8Array(8 * namesPerSprite(size))
      layer[spriteByteIndex(x, y)] |= 128 >> (x & 7)
      layers.set(colour, layer)
    }
  }
  return [...layers].sort(([a], [b]) => a - b)
}

function cutSprites(picture: Numbered, grid: Grid, merge: boolean, most: number) {
  const size = grid.tileSize
  const { columns, rows, frames: frameCount } = measureGrid(grid)
  const frames = Array.from({ length: frameCount }, (): Sprite[] => [])
  const stored: { bytes: Uint8Array; colour: number; box: Box }[] = []
  const known = new Map<string, number>()
  for (const [cell, box] of listCellBoxes(grid).entries()) {
    if (stored.length > most) break
    const layers = splitByColour(picture, box, size)
    // Where frames are single sprites a program may count on their numbers, so an empty one keeps its place.
    if (layers.length === 0 && !merge && columns * rows === 1) {
      stored.push({ bytes: new Uint8Array(8 * namesPerSprite(size)), colour: SEE_THROUGH, box })
    }
    for (const [colour, bytes] of layers) {
      const key = merge ? String.fromCharCode(...bytes) : String(stored.length)
      if (!known.has(key)) known.set(key, stored.push({ bytes, colour, box }) - 1)
      const x = (cell % columns) * size
      const y = (Math.floor(cell / columns) % rows) * size
      frames[Math.floor(cell / (columns * rows))].push({ x, y, pattern: known.get(key) as number, colour })
    }
  }
  return { frames, stored }
}

function encodeSpriteFrames(frames: Sprite[][], size: number, firstName: number): Uint8Array {
  const start = 2 * (frames.length + 1)
  const bytes = new Uint8Array(start + 4 * frames.flat().length)
  if (bytes.length > 0xffff) {
    throw new AssetError(
      `the metasprite table takes ${bytes.length} bytes, but its offsets have 16 bits\nSplit the sheet.`,
    )
  }
  let at = start
  for (const [frame, sprites] of [...frames, []].entries()) {
    dataView(bytes).setUint16(2 * frame, at, true)
    for (const { x, y, pattern, colour } of sprites) {
      bytes.set([y, x, firstName + pattern * namesPerSprite(size), colour], at)
      at += 4
    }
  }
  return bytes
}

export function decodeSpriteFrames(bytes: Uint8Array, size: number, firstName: number): Sprite[][] {
  const frameOffset = (frame: number) => dataView(bytes).getUint16(2 * frame, true)
  return Array.from({ length: frameOffset(0) / 2 - 1 }, (_, frame) =>
    Array.from({ length: (frameOffset(frame + 1) - frameOffset(frame)) / 4 }, (_, sprite) => {
      const [y, x, name, colour] = bytes.subarray(frameOffset(frame) + 4 * sprite)
      return { x, y, pattern: (name - firstName) / namesPerSprite(size), colour }
    }),
  )
}

export function checkSpriteQuery(
  { frameWidth, frameHeight, tileSize }: Grid,
  { tileOffset = 0, metasprites, merge }: Query,
): void {
  if (tileSize > 16)
    throw new UsageError(`the ColecoVision has no object=${tileSize}\nUse object=8 or 16, with frame=${tileSize}.`)
  if (metasprites === false && (merge || tileOffset > 0)) {
    throw new UsageError(
      `${merge ? 'merge' : 'tileOffset'} needs the metasprite table\nRemove it, or metasprites=false.`,
    )
  }
  if (tileOffset % namesPerSprite(tileSize) !== 0) {
    throw new UsageError(`a 16x16 sprite takes 4 names, so tileOffset cannot be ${tileOffset}\nUse a multiple of 4.`)
  }
  if (frameWidth > 256 || frameHeight > 192) {
    throw new AssetError(`a frame is ${frameWidth}x${frameHeight}, but the screen is 256x192\nGive a smaller frame=.`)
  }
}

function warnOfSprites({ numbers }: Numbered, frames: Sprite[][], query: Query): string[] {
  const warnings = []
  if (!numbers.includes(SEE_THROUGH)) {
    warnings.push('no pixel is see-through, so the background becomes sprites too; transparent=rrggbb names its colour')
  }
  const onALine = (sprites: Sprite[]) =>
    Math.max(0, ...sprites.map(({ y }) => sprites.filter((other) => other.y === y).length))
  const counts = frames.map(onALine)
  const crowded = counts.findIndex((count) => count > SPRITES_ON_A_LINE)
  if (crowded >= 0) {
    const cells = new Set(frames[crowded].map(({ x }) => x)).size
    const hint = cells <= SPRITES_ON_A_LINE && !isLossy(query) ? '; fit would merge some colours' : ''
    warnings.push(
      `frame ${crowded} has ${counts[crowded]} sprites on a line, but the VDP shows only ${SPRITES_ON_A_LINE}${hint}`,
    )
  }
  return warnings
}

/** The parts of a sprite sheet. Without a table, `places` lists the frames as JSON, so that it can be drawn again. */
export function convertSprites(picture: Numbered, grid: Grid, query: Query) {
  const { merge = false, metasprites = true, tileOffset = 0 } = query
  // A sheet that no cartridge can hold is refused without cutting all of it.
  const most = metasprites ? MOST_COUNTED : LARGEST_ROM / (8 * namesPerSprite(grid.tileSize))
  const { frames, stored } = cutSprites(picture, grid, merge, most)
  if (!metasprites && stored.length > most) {
    throw new AssetError(
      `its patterns cannot fit the target coleco, which holds at most ${LARGEST_ROM} bytes\nUse a smaller sheet.`,
    )
  }
  if (picture.numbers.every((number) => number === SEE_THROUGH)) {
    throw new AssetError('every pixel is see-through, so there are no sprites\nDraw some.')
  }
  const room = (NAMES - tileOffset) / namesPerSprite(grid.tileSize)
  if (metasprites && stored.length > room) {
    throw new AssetError(
      `the sheet needs ${stored.length > most ? 'over ' : ''}${counted(Math.min(stored.length, most), 'sprite')}, one for each colour of each cell, but the VDP has room for ${room}\n` +
        `${merge ? 'Split' : 'Add merge, split'} the sheet, or add metasprites=false and upload frames as they are needed.`,
      stored.slice(room).map(({ box }) => box),
    )
  }
  const parts: Part[] = [
    toTablePart('patterns', concatBytes(stored.map(({ bytes }) => bytes))),
    { name: 'colors', bytes: Uint8Array.from(stored, ({ colour }) => colour), stored: true },
  ]
  if (metasprites)
    parts.push({ name: 'metasprites', bytes: encodeSpriteFrames(frames, grid.tileSize, tileOffset), stored: true })
  return {
    parts,
    spriteCount: stored.length,
    places: metasprites ? '' : JSON.stringify(frames),
    warnings: warnOfSprites(picture, frames, query),
  }
}
