// The tile map: where each cell lies in it, and the bits of an entry.

import { encodeWords, readWords } from '../../codecs/bytes.ts'
import { measureGrid } from '../grid.ts'
import { firstCharacter, tileAtCharacter } from './characters.ts'
import type { Cell, Scene, SnesFormat } from './model.ts'
import { isEmpty } from './tiles.ts'

/** The entries across and down each block of the map. A map in rows is one block. */
export function measureScreen(format: SnesFormat): { width: number; height: number } {
  const { columns, rows } = measureGrid(format)
  const side = format.as === 'mode7' ? 128 : 32
  return format.table === 'rows' ? { width: columns, height: rows } : { width: side, height: side }
}

/** How many entries a map has, and which of them each cell is. */
export function mapLayout(format: SnesFormat): { length: number; places: Int32Array } {
  const { columns, rows } = measureGrid(format)
  const { width, height } = measureScreen(format)
  const across = Math.ceil(columns / width)
  const places = new Int32Array(columns * rows)
  for (let y = 0, cell = 0; y < rows; y++) {
    for (let screen = 0; screen < across; screen++) {
      const first = ((Math.floor(y / height) * across + screen) * height + (y % height)) * width
      const count = Math.min(width, columns - screen * width)
      for (let x = 0; x < count; x++) places[cell++] = first + x
    }
  }
  return { length: across * Math.ceil(rows / height) * width * height, places }
}

/** A cell as `vhopppcc cccccccc`. Mode 7 has only the low byte. */
export function encodeMapEntry({ tile, palette, flip }: Cell, format: SnesFormat, priority = format.priority): number {
  const character = firstCharacter(tile, format) + format.tileOffset
  return (flip << 14) | (priority << 13) | ((palette + format.paletteOffset) << 10) | character
}

export function encodeMap({ format, tiles, cells, priorities }: Scene): Uint8Array {
  const { length, places } = mapLayout(format)
  // What the picture leaves of a screen is blank if the picture has a blank tile. None is added for it.
  const filler = { tile: Math.max(0, tiles.findIndex(isEmpty)), palette: 0, flip: 0 }
  const entries = new Uint16Array(length).fill(encodeMapEntry(filler, format))
  for (let i = 0; i < cells.length; i++) entries[places[i]] = encodeMapEntry(cells[i], format, priorities?.[i])
  return format.as === 'mode7' ? new Uint8Array(entries) : encodeWords(entries)
}

export function decodeMap(bytes: Uint8Array, format: SnesFormat): Cell[] {
  const entries = format.as === 'mode7' ? bytes : readWords(bytes)
  const { tileOffset, paletteOffset } = format
  const { places } = mapLayout(format)
  const cells: Cell[] = []
  for (let i = 0; i < places.length; i++) {
    const entry = entries[places[i]]
    cells.push({
      tile: tileAtCharacter((entry & 1023) - tileOffset, format),
      palette: ((entry >> 10) & 7) - paletteOffset,
      flip: entry >> 14,
    })
  }
  return cells
}
