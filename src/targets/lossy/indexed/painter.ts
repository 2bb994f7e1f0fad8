// Improves a painting a pixel at a time, for the least error as the eye sees it from a distance: direct binary search
// (Analoui and Allebach, "Model-based halftoning using direct binary search", 1992).
import { ErrorField } from './error-field.ts'
import { ColourFinder } from './finder.ts'
import { measureCell } from './nearest.ts'
import {
  ANY_PALETTE,
  countTiedPixels,
  findCorner,
  isUsable,
  listCellOffsets,
  measureError,
  type Painting,
  SETTLED,
} from './painting.ts'
import { PixelPrices } from './rate.ts'
import { solveColours } from './solver.ts'

/**
 * A pixel sparkles when its error is this many times the mean of the nearest colours'. The excess counts extra. On the
 * `fit-indexed` pictures, twice this gains 0.2 dB of blurred PSNR and loses 0.1 dB of plain PSNR.
 */
const SPARKLE = 10
const SPARKLE_WEIGHT = 0.8
/**
 * A cell tries this many other palettes, if their nearest colours have at most so many times the error of its own. Half
 * or twice either moves the `fit-indexed` pictures by under 0.05 dB.
 */
const RIVALS = 2
const RIVAL_ERROR = 3
/** The neighbours that a pixel may change places with. The other four come before it. */
const NEIGHBOURS = [
  { across: 1, down: 0 },
  { across: -1, down: 1 },
  { across: 0, down: 1 },
  { across: 1, down: 1 },
]

export class Painter {
  readonly #field: ErrorField
  readonly #painting: Painting
  readonly #tiedCounts: Int32Array
  readonly #sparkleError: number
  /** For each palette, the sum of the colours that some tied pixels want, and their number. */
  readonly #wanted: Float64Array
  #finders: ColourFinder[]

  /** `sharpness` is as in `ErrorField`. Call `refresh` to start from the slots as they are. */
  constructor(painting: Painting, sharpness: number) {
    const { aims, slots, palettes } = painting
    this.#painting = painting
    this.#field = new ErrorField(painting, sharpness)
    this.#tiedCounts = countTiedPixels(painting)
    this.#finders = palettes.map((palette) => new ColourFinder(palette))
    this.#wanted = new Float64Array(4 * palettes.length)
    let total = 0
    let count = 1
    for (let at = 0; at < aims.length; at++) {
      if (aims[at] === SETTLED) continue
      total += measureError(palettes[this.#field.pixelPalettes[at]].colours, slots[at], aims[at])
      count++
    }
    this.#sparkleError = (SPARKLE * total) / count
  }

  refresh(): void {
    this.#field.refresh()
  }

  /** Gives the chosen colours the values that are best for the slots as they are. */
  improveColours(): void {
    solveColours(this.#field)
    this.#finders = this.#painting.palettes.map((palette) => new ColourFinder(palette))
  }

  /**
   * Gives each pixel in turn its best slot. The first sweep spreads each error over pixels that are still perfect, so
   * it is a kind of error diffusion. `bitCost` is what each bit of the estimated size adds to the measure.
   */
  sweep(bitCost = 0): void {
    const { ties, width, height } = this.#painting
    const prices = bitCost > 0 ? new PixelPrices(this.#painting) : undefined
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const at = y * width + (y & 1 ? width - 1 - x : x)
        const count = this.#tiedCounts[at]
        if (count === 0) continue
        const slot = count === 1 && !prices ? this.#chooseSlot(at) : this.#chooseSharedSlot(at, prices, bitCost)
        for (let i = 0, other = at; i < count; i++, other = ties[other]) this.#field.paint(other, slot)
      }
    }
  }

  #chooseSlot(at: number): number {
    const field = this.#field
    const finder = this.#finders[field.pixelPalettes[at]]
    const red = field.findWanted(at, 0)
    const green = field.findWanted(at, 1)
    const blue = field.findWanted(at, 2)
    const best = finder.find(red, green, blue)
    const sparkle = this.#priceSparkle(at, best)
    if (sparkle === 0) return best
    const cost = field.curvature * finder.error + sparkle
    const second = finder.find(red, green, blue, best)
    return field.curvature * finder.error + this.#priceSparkle(at, second) < cost ? second : best
  }

  #priceSparkle(at: number, slot: number): number {
    const { aims, palettes } = this.#painting
    const excess = measureError(palettes[this.#field.pixelPalettes[at]].colours, slot, aims[at]) - this.#sparkleError
    return excess > 0 ? SPARKLE_WEIGHT * this.#field.blurWeight * excess : 0
  }

  #chooseSharedSlot(at: number, prices: PixelPrices | undefined, bitCost: number): number {
    const { slots, ties, width, palettes } = this.#painting
    const { pixelPalettes, curvature } = this.#field
    const wanted = this.#wanted
    for (let i = 0; i < wanted.length; i++) wanted[i] = 0
    for (let i = 0, other = at; i < this.#tiedCounts[at]; i++, other = ties[other]) {
      const to = 4 * pixelPalettes[other]
      for (let channel = 0; channel < 3; channel++) wanted[to + channel] += this.#field.findWanted(other, channel)
      wanted[to + 3]++
    }
    const own = pixelPalettes[at]
    const count = wanted[4 * own + 3]
    const nearest = this.#finders[own].find(
      wanted[4 * own] / count,
      wanted[4 * own + 1] / count,
      wanted[4 * own + 2] / count,
    )
    const isOnePalette = count === this.#tiedCounts[at]
    if (isOnePalette && !prices) return nearest
    const candidates = isOnePalette
      ? [nearest, slots[at], slots[Math.max(0, at - 1)], slots[Math.max(0, at - width)]]
      : palettes[own].roles.keys()
    let best = slots[at]
    let least = Number.POSITIVE_INFINITY
    for (const slot of candidates) {
      let cost = this.#tiedCounts[at] === 1 ? this.#priceSparkle(at, slot) : 0
      for (let palette = 0; palette < palettes.length; palette++) {
        const weight = wanted[4 * palette + 3]
        if (weight === 0) continue
        const { colours, roles } = palettes[palette]
        if (!isUsable(roles[slot])) cost = Number.POSITIVE_INFINITY
        for (let channel = 0; channel < 3; channel++) {
          const value = colours[3 * slot + channel]
          cost += curvature * value * (weight * value - 2 * wanted[4 * palette + channel])
        }
      }
      if (prices && cost < least) cost += bitCost * prices.priceChange(at, slot)
      if (cost >= least) continue
      least = cost
      best = slot
    }
    return best
  }

  /** Lets neighbours change places, which evens out a pattern that no single change would improve. */
  swapNeighbours(): void {
    const { slots, width, height, palettes } = this.#painting
    const field = this.#field
    const { pixelPalettes, gradient } = field
    for (const { across, down } of NEIGHBOURS) {
      const curvature = field.curvature - field.measureOverlap(across, down)
      for (let y = 0; y < height - down; y++) {
        const end = (y + 1) * width - Math.max(0, across)
        for (let at = y * width + Math.max(0, -across); at < end; at++) {
          const other = at + down * width + across
          const slot = slots[at]
          const otherSlot = slots[other]
          if (slot === otherSlot || pixelPalettes[at] !== pixelPalettes[other]) continue
          if (this.#tiedCounts[at] !== 1 || this.#tiedCounts[other] !== 1) continue
          const { colours } = palettes[pixelPalettes[at]]
          let change = 0
          for (let channel = 0; channel < 3; channel++) {
            const step = colours[3 * otherSlot + channel] - colours[3 * slot + channel]
            change += step * (gradient[3 * at + channel] - gradient[3 * other + channel] + curvature * step)
          }
          if (change >= 0) continue
          if (this.#priceSparkle(at, otherSlot) + this.#priceSparkle(other, slot) > 0) continue
          field.paint(at, otherSlot)
          field.paint(other, slot)
        }
      }
    }
  }

  /** Dithers each cell in other palettes, and keeps the best. One that mixes well may beat one with nearer colours. */
  tryOtherPalettes(): void {
    const painting = this.#painting
    const { aims, ties, slots, cellPalettes, requiredPalettes } = painting
    if (this.#finders.length === 1) return
    const field = this.#field
    const offsets = listCellOffsets(painting)
    for (let cell = 0; cell < cellPalettes.length; cell++) {
      const corner = findCorner(painting, cell)
      const places = offsets.map((offset) => corner + offset).filter((at) => aims[at] !== SETTLED)
      if (requiredPalettes[cell] !== ANY_PALETTE || places.some((at) => ties[at] !== at)) continue
      const limit = RIVAL_ERROR * measureCell(aims, corner, offsets, this.#finders[cellPalettes[cell]])
      const errors = this.#finders.map((finder) => measureCell(aims, corner, offsets, finder, limit))
      const rivals = [...errors.keys()].filter((palette) => palette !== cellPalettes[cell] && errors[palette] < limit)
      for (const rival of rivals.sort((a, b) => errors[a] - errors[b]).slice(0, RIVALS)) {
        const oldSlots = places.map((at) => slots[at])
        let change = 0
        for (const at of places) field.pixelPalettes[at] = rival
        for (let sweep = 0; sweep < 2; sweep++) for (const at of places) change += field.paint(at, this.#chooseSlot(at))
        if (change < 0) {
          cellPalettes[cell] = rival
          continue
        }
        for (let i = 0; i < places.length; i++) {
          field.pixelPalettes[places[i]] = cellPalettes[cell]
          field.paint(places[i], oldSlots[i])
        }
      }
    }
  }
}
