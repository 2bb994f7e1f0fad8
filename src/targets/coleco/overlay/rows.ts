// The rows that clash, and how much of each the sprites that have been placed cover.
import { type Clash, viewRow } from '../clashes.ts'
import type { Numbered } from '../colours.ts'
import { SEE_THROUGH } from '../palettes.ts'

export const SPRITE_SIZE = 16
export const MOST_SPRITES = 32

/** Where a 16x16 sprite lies. It may reach past any edge but the left. */
export interface Placement {
  x: number
  y: number
  colour: number
}

export const BIT_COUNTS = Uint8Array.from({ length: 256 }, (_, bits) => bits.toString(2).replaceAll('0', '').length)

/** The pixels of the row at `rowX` that a sprite at `spriteX` lies over. The leftmost is the high bit. */
export function spanMask(spriteX: number, rowX: number): number {
  const start = Math.max(0, spriteX - rowX)
  const end = Math.min(8, spriteX + SPRITE_SIZE - rowX)
  return end > start ? (255 >> start) & ~(255 >> end) : 0
}

/**
 * A colour too many counts as this many pixels, so that finishing one row is worth more than starting on several. No
 * benchmark records other values.
 */
const COLOUR_COST = 4

export class ClashRow implements Clash {
  readonly x: number
  readonly y: number
  readonly colours: number[]
  /** By colour: its pixels, those that no sprite covers, and those that exactly one does. */
  readonly pixels = new Uint8Array(16)
  readonly uncovered = new Uint8Array(16)
  readonly coveredOnce = new Uint8Array(16)
  /** How far the row is from having two colours left, or 0. */
  cost = 0
  /** The search raises this while the row stays unsolved. */
  weight = 1

  constructor(picture: Numbered, clash: Clash) {
    const row = viewRow(picture, clash)
    this.x = clash.x
    this.y = clash.y
    this.colours = [...new Set(row)]
    for (const [i, colour] of row.entries()) this.pixels[colour] |= 128 >> i
    this.uncovered.set(this.pixels)
    this.cost = this.costWith(-1, 0)
  }

  /** The cost if `colour` had `count` pixels uncovered. No sprite can stand in for a see-through pixel. */
  costWith(colour: number, count: number): number {
    let colourCount = 0
    let total = 0
    let most = 0
    let second = 0
    for (const other of this.colours) {
      const left = other === SEE_THROUGH ? 8 : other === colour ? count : BIT_COUNTS[this.uncovered[other]]
      if (left === 0) continue
      colourCount++
      total += left
      second = Math.max(second, Math.min(most, left))
      most = Math.max(most, left)
    }
    return colourCount <= 2 ? 0 : COLOUR_COST * (colourCount - 2) + total - most - second
  }

  /** Works the cover of one colour out again, given the sprites of that colour. */
  recount(colour: number, sprites: Placement[]): void {
    let once = 0
    let twice = 0
    for (const { x, y } of sprites) {
      if (this.y < y || this.y >= y + SPRITE_SIZE) continue
      const mask = spanMask(x, this.x)
      twice |= once & mask
      once |= mask
    }
    this.uncovered[colour] = this.pixels[colour] & ~once
    this.coveredOnce[colour] = this.pixels[colour] & once & ~twice
    this.cost = this.costWith(-1, 0)
  }
}
