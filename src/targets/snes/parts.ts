// A scene as the parts of an asset, and the way back.

import { encodeWords, readWords } from '../../codecs/bytes.ts'
import type { Converted, Part } from '../target.ts'
import { decodeCharacters, encodeCharacters } from './characters.ts'
import { decodeMap, encodeMap, measureScreen } from './map.ts'
import { decodeMetasprites, encodeMetasprites } from './metasprites.ts'
import { decodePvsneslibMetasprites, encodePvsneslibMetasprites } from './metasprites-pvsneslib.ts'
import { type Cell, type Scene, type SnesFormat, SPARE } from './model.ts'

/** A model's bytes: `tiles`, then `map` or `metasprites` if it has either, then `palette`. */
export function encodeScene(scene: Scene): Part[] {
  const { format } = scene
  return [
    describeTilesPart(encodeCharacters(scene.tiles, format), format),
    ...encodeTable(scene),
    encodePalettePart(scene.palettes),
  ]
}

export function describeTilesPart(bytes: Uint8Array, { as, bpp }: Pick<SnesFormat, 'as' | 'bpp'>): Part {
  const part: Part = { name: 'tiles', bytes, shape: { kind: 'tiles', bpp, planar: as !== 'mode7' } }
  return as === 'mode7' ? { ...part, lane: 'high' } : part
}

function encodeTable(scene: Scene): Part[] {
  const { format } = scene
  switch (format.table) {
    case 'none':
      return []
    case 'metasprites':
      return [{ name: 'metasprites', bytes: encodeMetasprites(scene), stored: true }]
    case 'pvsneslib':
      return [{ name: 'metasprites', ...encodePvsneslibMetasprites(scene), stored: true }]
    default: {
      const isMode7 = format.as === 'mode7'
      const shape = { kind: 'cells', width: measureScreen(format).width, bytesPerCell: isMode7 ? 1 : 2 } as const
      return [{ name: 'map', bytes: encodeMap(scene), shape, ...(isMode7 ? { lane: 'low' } : { words: true }) }]
    }
  }
}

export function encodePalettePart(palettes: number[][]): Part {
  const colours = palettes.flat().map((colour) => (colour === SPARE ? 0 : colour))
  return { name: 'palette', bytes: encodeWords(colours), stored: true }
}

/**
 * Each asset works a shared palette out for itself, so those whose queries disagree can end with different ones. Each
 * is right with its own, but a game that uploads only one would show wrong colours, so the linker compares them.
 */
export function markGivenPalette(part: Part, sharedName: string | undefined): Part {
  if (part.name !== 'palette' || !sharedName) return part
  const wayOut =
    'Give both the same as, bpp, tile, object, transparent, backdrop, pin, paletteOffset and maxPalettes, or upload each with its own.'
  return { ...part, meantToMatch: { name: `palette=${sharedName}`, wayOut } }
}

/** The format, and the cells too where no part holds them and they are more than the tiles in order. */
export function describeLayout({ format, cells }: Scene): NonNullable<Converted['layout']> {
  const inOrder = cells.every(({ tile, palette, flip }, i) => tile === i && palette === 0 && flip === 0)
  if (format.table !== 'none' || inOrder) return format
  return { ...format, cells: cells.map(({ tile, palette, flip }) => tile * 32 + palette * 4 + flip).join() }
}

/** The reverse of `encodeScene` and `describeLayout`. Tiles that came without a palette are given greys. */
export function decodeScene({ parts, layout }: Converted): Scene {
  const format = layout as SnesFormat
  const partBytes = (name: string) => parts.find((part) => part.name === name)?.bytes
  const tiles = decodeCharacters(partBytes('tiles') as Uint8Array, format)
  const map = partBytes('map')
  const metasprites = partBytes('metasprites')
  const palette = partBytes('palette')
  const size = 1 << format.bpp
  const greys = Array.from({ length: size }, (_, slot) => Math.round((31 * slot) / (size - 1)) * 0x421)
  const colours = palette ? [...readWords(palette)] : greys
  const palettes = Array.from({ length: colours.length / size }, (_, i) => colours.slice(i * size, (i + 1) * size))

  function readCells(): Cell[] {
    if (map) return decodeMap(map, format)
    if (metasprites && format.table === 'pvsneslib') return decodePvsneslibMetasprites(metasprites, format)
    if (metasprites) return decodeMetasprites(metasprites, format)
    const listed = layout?.cells?.toString().split(',').map(Number) ?? tiles.map((_, tile) => tile * 32)
    return listed.map((cell) => ({ tile: cell >> 5, palette: (cell >> 2) & 7, flip: cell & 3 }))
  }
  return { format, palettes, tiles, cells: readCells() }
}
