/** All that decides how a model is laid out in bytes. It is the asset's `layout`, from which it is drawn again. */
export type SnesFormat = {
  as: 'bg' | 'tiles' | 'sprites' | 'mode7'
  bpp: 2 | 4 | 8
  /** The width of a tile or an object in pixels: 8, 16, 32 or 64. */
  tileSize: number
  /** Present only for the 16x8 tiles of modes 5 and 6. All others are square. */
  tileHeight?: number
  /** The picture's size in pixels. */
  width: number
  height: number
  /** Anything but a sprite sheet is one frame. */
  frameWidth: number
  frameHeight: number
  /** How the cells are written: as one of two kinds of map, as one of two kinds of metasprite table, or not at all. */
  table: 'screens' | 'rows' | 'metasprites' | 'pvsneslib' | 'none'
  tileOffset: number
  paletteOffset: number
  priority: number
  /** The picture has no see-through pixels, so index 0 stands for the backdrop: colour 0 of the first sub-palette. */
  opaque: boolean
}

/** A palette slot that holds no colour. It is written as black. */
export const SPARE = -1

/** The tile of a cell that shows nothing and is not stored. Only sprites have such cells. */
export const NO_TILE = -1

export const FLIP_X = 1
export const FLIP_Y = 2

/** One tile-sized piece of the picture. */
export interface Cell {
  /** Places in `tiles` and `palettes`, before any offset. */
  readonly tile: number
  readonly palette: number
  /** `FLIP_X`, `FLIP_Y`, both or neither: what is done to the stored tile to show it. */
  readonly flip: number
}

/**
 * What may change while the picture stays the same. Index 0 never moves, and the numbers of tiles and of
 * sub-palettes stay as they are, because the program has them as constants.
 */
export interface Freedom {
  /** Colours may move within a sub-palette, and spare slots may be filled. Not so in a fixed or shared palette. */
  colours: boolean
  /**
   * Entries, as `palette * 2 ** bpp + slot`, that the program animates. Each keeps its place and exactly its pixels,
   * so a cell that shows one also keeps its sub-palette.
   */
  pinned: ReadonlySet<number>
  /** A cell may use any sub-palette that has its colours. */
  cellPalettes: boolean
  tileOrder: boolean
  /** A tile may be stored flipped, with its cells flipping it back. */
  flips: boolean
}

/** A picture as the SNES holds it. */
export interface SnesModel {
  format: SnesFormat
  /** Sub-palettes of `2 ** bpp` slots: 15-bit colours, or `SPARE`. */
  palettes: number[][]
  /** A slot number for each pixel, row by row. Cells with different sub-palettes may share a tile. */
  tiles: Uint8Array[]
  /** Frame by frame, and row by row in each. */
  cells: Cell[]
  /** Each cell's priority, when they do not all have the format's. */
  priorities?: Uint8Array
  freedom: Freedom
}

/** A model without its freedom: all that its parts say. */
export type Scene = Omit<SnesModel, 'freedom'>
