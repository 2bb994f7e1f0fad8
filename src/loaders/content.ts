import type { Query } from '../request/query.ts'

/** A file, read. Loaders and targets reach other files only through it, so that each is known as a dependency. */
export interface SourceFile {
  /** The file's own name, without its folder. */
  name: string
  /** The path from the asset's folder, with forward slashes. One file has one path. */
  path: string
  bytes: Uint8Array
  /** Reads a file named relative to this one. Throws an `AssetError` when it cannot. */
  open(path: string): SourceFile
}

export interface Palette {
  /** 0xRRGGBB in the file's order. A see-through cell of a swatch picture is `CLEAR`. */
  colours: number[]
  warnings?: string[]
}

/** The value of a see-through pixel. */
export const CLEAR = -1

/** The squared distance between two colours, each 0xRRGGBB. */
export function colourDistance(a: number, b: number): number {
  const red = (a >> 16) - (b >> 16)
  const green = ((a >> 8) & 255) - ((b >> 8) & 255)
  const blue = (a & 255) - (b & 255)
  return red * red + green * green + blue * blue
}

export interface Picture {
  width: number
  height: number
  /** Row by row: 0xRRGGBB, or `CLEAR`. */
  pixels: Int32Array
  /** Present when the file numbers its colours. See-through entries keep their colour in `palette`. */
  indexed?: { indices: Uint8Array; palette: number[] }
  /** Present for an animation. Its frames lie side by side, left to right. */
  animation?: Animation
  /** The colour that `transparent=` made see-through. */
  key?: number
  /** Laid out like `pixels`, when the query asks for it: 0 for ordinary, and up to 3 for what is drawn in front. */
  priority?: Uint8Array
  /** Laid out like `pixels`. Each pixel's alpha as the file has it, when a threshold settled some. */
  alpha?: Uint8Array
}

export interface Animation {
  frameWidth: number
  frameHeight: number
  /** Milliseconds, one for each frame. */
  durations: number[]
  /** `to` is the tag's last frame. `direction` is 0 forward, 1 reverse, 2 ping-pong or 3 ping-pong from the end. */
  tags: { name: string; from: number; to: number; direction: number }[]
}

/** The tables of an ICVGM file, in which one set of 256 tiles serves the whole screen. */
export interface ScreenTileSet {
  /** 768 bytes. */
  names: Uint8Array
  /** 2,048 bytes each. */
  patterns: Uint8Array
  colors: Uint8Array
  /** 32 bytes for each 16x16 sprite, as video memory holds them. */
  spritePatterns?: Uint8Array
  /** A byte for each sprite. */
  spriteColors?: Uint8Array
}

/** What the query asks of a Tiled map beside its picture or its cells, ready to store on any machine. */
export interface MapTables {
  parts: { name: string; bytes: Uint8Array }[]
  facts: Record<string, number>
}

/** A Tiled map as PVSnesLib's map engine sees it: one layer of 8x8 tiles from one tileset. */
export interface EngineMap {
  /** In cells. */
  width: number
  height: number
  /** A tile's number in the tileset, with the flips in bits 14 and 15. */
  cells: Uint16Array
  /** The tiles in the order of their numbers, row by row, without margins. */
  tileset: Picture
  /** `palette` is absent where the tile does not give one. */
  tiles: { attribute: number; priority: number; palette?: number }[]
  objects: { x: number; y: number; type: number; minX: number; maxX: number }[]
}

/** What a file holds, and what there is to say about it. */
export type Content = Payload & {
  /** What the user should know was left out or changed. */
  warnings?: string[]
  /** Hints about a file that may well be as it is meant. */
  notes?: string[]
  tables?: MapTables
}

type Payload =
  /**
   * For a RISC OS sprite file, `spriteFile` holds its sprites as they are. Its `picture` shows them side by side and is
   * drawn when first read, which throws for sprites that can only be passed on.
   */
  | { kind: 'picture'; picture: Picture; spriteFile?: Uint8Array }
  /** A tile map's plain numbers, ready to store, for `as=level`. */
  | { kind: 'level'; width: number; height: number; bytes: Uint8Array; bytesPerCell: 1 | 2 }
  | { kind: 'engineMap'; map: EngineMap }
  /** Planar tiles that are already converted. Only some file names tell the depth. */
  | { kind: 'tiles'; bytes: Uint8Array; bpp?: 2 | 4 | 8 }
  /** A TMS9918 picture that is already converted: 8 bytes of each table for a tile, row by row. Most are 256x192. */
  | { kind: 'screen'; width: number; height: number; patterns: Uint8Array; colors: Uint8Array; tileSet?: ScreenTileSet }
  /** PCM as a WAV file holds it: 8-bit unsigned or 16-bit signed, little-endian. */
  | { kind: 'samples'; bytes: Uint8Array; bits: 8 | 16; channels: number; rate: number }
  | { kind: 'bytes'; bytes: Uint8Array }

/** Content that a target has to convert. The rest is the same on every machine. */
export type Art = Extract<Content, { kind: 'picture' | 'tiles' | 'screen' }>

/** All that a target is given to convert. */
export interface Source {
  /** The file's name without its extension. */
  stem: string
  art: Art
  query: Query
  /** Opens another file that the query names, relative to this one. */
  open(path: string): SourceFile
  /** Loads another file that the query names, relative to this one. */
  load(path: string): Content
  /**
   * The colours that a palette file, an indexed picture or a swatch picture lists, as 0xRRGGBB. A see-through cell of
   * a swatch is `CLEAR`. Gives nothing for a true-colour picture that is not a swatch.
   */
  loadPalette(path: string): number[] | undefined
}
