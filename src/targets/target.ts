import type { Effort, Shape } from '../codecs/codec.ts'
import type { Pricer } from '../codecs/pricer.ts'
import type { Picture, Source } from '../loaders/content.ts'
import type { Fitting } from './lossy/score.ts'

/** One table of an asset, as the machine wants it in memory. */
export interface Part {
  name: string
  bytes: Uint8Array
  /** Never packed, like a palette. */
  stored?: true
  /** A table of 16-bit entries, which may pack better as all its low bytes and then all its high bytes. */
  words?: true
  /** Goes to only this half of each VRAM word, as in Mode 7. */
  lane?: 'low' | 'high'
  shape?: Shape
  /**
   * Names a table that several assets have in common, such as a shared tile set. The linker gives all the parts with
   * one name the same bytes, so that a game may upload any one of them.
   */
  sharedAs?: string
  /** Names a table that other assets should have too, such as a shared palette. The linker warns where they differ. */
  meantToMatch?: { name: string; wayOut: string }
  /**
   * Where a stored part has 32-bit little-endian fields that hold an offset from its start. The game's linker adds the
   * part's address to each.
   */
  pointers?: number[]
  /** A RISC OS file type, such as `ff9`: when the part is stored it is a real file, and is named as one. */
  fileType?: string
}

/** A converted asset as plain data. It is all that `render` has, and it passes through the cache and the report. */
export interface Converted {
  /** The value of `as=`, given or by default. */
  as: string
  parts: Part[]
  /** Figures for the program: `tileCount` becomes the constant `title_tile_count`, and a field of the import. */
  facts: Record<string, number>
  /** What else the target needs to draw the parts again. */
  layout?: Record<string, number | string | boolean>
  /** Present when the query let the picture change. */
  fitting?: Fitting
  /** Hints for the terminal about a file that may well be as it is meant. */
  notes?: string[]
}

export interface Conversion extends Converted {
  warnings: string[]
  /**
   * The source picture at the machine's colour depth, which `render` must give for these parts, pixel for pixel, from
   * its top left corner. Absent when the file was converted already and its bytes pass through.
   */
  expected?: Picture
  /**
   * The target's freedom, present when the query allows any: other parts with the same names, facts and picture,
   * chosen to be cheap by `pricer`. The caller packs both and keeps the smaller.
   */
  rearrange?(pricer: Pricer, effort: Effort): Part[]
  /** Rearranged parts with their tiles back in the order of the map, which is what the map filter needs. */
  numberTilesByMap?(parts: Part[]): Part[]
}

/** Pictures to a machine's parts and back. */
export interface Converter {
  /** The bytes of the largest cartridge or program, and of the largest memory that a part can be unpacked into. */
  room: { rom: number; memory: number }
  /** Exact at the machine's colour depth, or it throws an `AssetError`. */
  convert(source: Source): Conversion
  /** The reverse: what the machine shows, laid out like the source picture. */
  render(converted: Converted): Picture
  /** For the report: the stored tiles as one sheet, and the palettes as 0xRRGGBB. */
  inspect(converted: Converted): { tiles?: Picture; palettes: number[][] }
}
