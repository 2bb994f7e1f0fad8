// VRAM holds 8x8 characters in rows of 16. A larger tile is a block of them: n and n + 1, then n + 16 and n + 17 if it
// is 16 pixels high, and so on.
import { concatBytes } from '../../codecs/bytes.ts'
import { heightOfTile, pixelsPerTile, type TileShape } from '../grid.ts'
import type { SnesFormat } from './model.ts'

type TileFormat = TileShape & Pick<SnesFormat, 'as' | 'bpp'>

const ROW = 16

/** The number of a tile's top left character. */
export function firstCharacter(tile: number, shape: TileShape): number {
  if (shape.tileSize === 8) return tile
  const across = shape.tileSize / 8
  const down = heightOfTile(shape) / 8
  const tilesPerRow = ROW / across
  return Math.floor(tile / tilesPerRow) * ROW * down + (tile % tilesPerRow) * across
}

/** The tile that a character is part of. */
export function tileAtCharacter(character: number, shape: TileShape): number {
  if (shape.tileSize === 8) return character
  const across = shape.tileSize / 8
  const down = heightOfTile(shape) / 8
  return Math.floor(character / (ROW * down)) * (ROW / across) + Math.floor((character % ROW) / across)
}

/** How many characters there are up to the last one of the last tile. */
export function countCharacters(tileCount: number, shape: TileShape): number {
  if (tileCount === 0) return 0
  return firstCharacter(tileCount - 1, shape) + (heightOfTile(shape) / 8 - 1) * ROW + shape.tileSize / 8
}

/** Calls `visit` for each row of 8 pixels, with its place in the tile and the place of its first byte. */
function forEachRow(tile: number, format: TileFormat, visit: (pixel: number, byte: number) => void): void {
  const { bpp, tileSize } = format
  const first = firstCharacter(tile, format)
  const height = heightOfTile(format)
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < tileSize; x += 8) {
      visit(y * tileSize + x, (first + (y >> 3) * ROW + (x >> 3)) * 8 * bpp + (y & 7) * 2)
    }
  }
}

/** Planes come in pairs of 16 bytes, whose rows take turns. */
const planeOffset = (plane: number) => (plane >> 1) * 16 + (plane & 1)

/** Bitplanes, or for Mode 7 a byte a pixel. */
export function encodeCharacters(tiles: Uint8Array[], format: TileFormat): Uint8Array {
  const { as, bpp } = format
  if (as === 'mode7') return concatBytes(tiles)
  const bytes = new Uint8Array(countCharacters(tiles.length, format) * 8 * bpp)
  tiles.forEach((tile, index) => {
    forEachRow(index, format, (at, byte) => {
      const left = (tile[at] << 24) | (tile[at + 1] << 16) | (tile[at + 2] << 8) | tile[at + 3]
      const right = (tile[at + 4] << 24) | (tile[at + 5] << 16) | (tile[at + 6] << 8) | tile[at + 7]
      for (let plane = 0; plane < bpp; plane++) {
        // The multiplication gathers a bit or two from each of the four bytes into the top one.
        const bits = (((left >>> plane) & 0x01010101) << 4) | ((right >>> plane) & 0x01010101)
        bytes[byte + planeOffset(plane)] = Math.imul(bits, 0x01020408) >>> 24
      }
    })
  })
  return bytes
}

export function decodeCharacters(bytes: Uint8Array, format: TileFormat): Uint8Array[] {
  const { as, bpp } = format
  const last = bytes.length / (8 * bpp) - 1
  const count = last < 0 ? 0 : tileAtCharacter(last, format) + 1
  return Array.from({ length: count }, (_, index) => {
    if (as === 'mode7') return bytes.slice(index * 64, index * 64 + 64)
    const tile = new Uint8Array(pixelsPerTile(format))
    forEachRow(index, format, (at, byte) => {
      for (let plane = 0; plane < bpp; plane++) {
        const bits = bytes[byte + planeOffset(plane)]
        for (let x = 0; x < 8; x++) tile[at + x] |= ((bits >> (7 - x)) & 1) << plane
      }
    })
    return tile
  })
}
