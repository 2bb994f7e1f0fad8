// Estimates what a pixel costs to store, for `maxBytes`. It asks what pix asks: is the pixel its west neighbour, or its
// north one, and if neither then which slot? Other codecs gain from the same smoothness. The odds are learnt from the
// painting, so common choices become cheap and are made again, as in entropy-constrained vector quantisation (Chou,
// Lookabaugh and Gray, 1989). The true codec then measures the result.
import { approximateLog2 } from '../../../codecs/log2.ts'
import { ColourFinder } from './finder.ts'
import { countTiedPixels, isUsable, measureError, type Painting, setTiedSlots, spreadPalettes } from './painting.ts'

const WEST = 0
const NORTH = 1
const SPELLED = 2
const OUTCOMES = 3
const CONTEXTS = 16

const findContext = (west: number, north: number, northWest: number, northEast: number) =>
  (west === north ? 1 : 0) +
  (west === northWest ? 2 : 0) +
  (north === northWest ? 4 : 0) +
  (north === northEast ? 8 : 0)

/** Turns each row of `length` counts into bits. */
function toBits(counts: Float32Array, length: number): void {
  for (let start = 0; start < counts.length; start += length) {
    let total = 0
    for (let at = start; at < start + length; at++) total += counts[at]
    for (let at = start; at < start + length; at++) counts[at] = approximateLog2(total / counts[at])
  }
}

export class PixelPrices {
  readonly #slots: Uint8Array
  readonly #width: number
  readonly #slotCount: number
  readonly #outcomeBits = new Float32Array(CONTEXTS * OUTCOMES).fill(1)
  /** By a neighbour's slot, the bits for spelling out each slot. */
  readonly #spellingBits: Float32Array

  constructor(painting: Painting) {
    const { slots, width } = painting
    const slotCount = painting.palettes[0].roles.length
    const tiedCounts = countTiedPixels(painting)
    this.#slots = slots
    this.#width = width
    this.#slotCount = slotCount
    this.#spellingBits = new Float32Array(slotCount * slotCount).fill(4 / slotCount)
    for (let at = width + 1; at < slots.length; at++) {
      if (tiedCounts[at] === 0) continue
      const slot = slots[at]
      const west = slots[at - 1]
      const north = slots[at - width]
      const outcome = slot === west ? WEST : slot === north ? NORTH : SPELLED
      this.#outcomeBits[OUTCOMES * findContext(west, north, slots[at - width - 1], slots[at - width + 1]) + outcome]++
      if (outcome !== SPELLED) continue
      this.#spellingBits[west * slotCount + slot]++
      this.#spellingBits[north * slotCount + slot]++
    }
    toBits(this.#outcomeBits, OUTCOMES)
    toBits(this.#spellingBits, slotCount)
  }

  price(slot: number, west: number, north: number, northWest: number, northEast: number): number {
    const row = OUTCOMES * findContext(west, north, northWest, northEast)
    if (slot === west) return this.#outcomeBits[row + WEST]
    if (slot === north) return this.#outcomeBits[row + NORTH]
    const spelling = this.#spellingBits
    const count = this.#slotCount
    return this.#outcomeBits[row + SPELLED] + (spelling[west * count + slot] + spelling[north * count + slot]) / 2
  }

  /** The bits of a pixel as it is painted. */
  pricePixel(at: number): number {
    const slots = this.#slots
    if (at >= slots.length) return 0
    const above = at - this.#width
    const west = slots[Math.max(0, at - 1)]
    if (above < 1) return this.price(slots[at], west, west, west, west)
    return this.price(slots[at], west, slots[above], slots[above - 1], slots[above + 1])
  }

  /** The bits of a pixel, and of those that it is the west or north neighbour of, if it had another slot. */
  priceChange(at: number, slot: number): number {
    const old = this.#slots[at]
    this.#slots[at] = slot
    const bits = this.pricePixel(at) + this.pricePixel(at + 1) + this.pricePixel(at + this.#width)
    this.#slots[at] = old
    return bits
  }
}

/** The most slots that are tried for a pixel: its two nearest, two neighbours' and those that the best paths end in. */
const STATES = 7

/**
 * Repaints each row with the slots that have the least error plus `bitCost` for each bit, by the Viterbi algorithm.
 * With `looksDown` it also counts what they do to the row below. Tied pixels must have the same aim and palette.
 */
export function paintForSize(painting: Painting, bitCost: number, looksDown: boolean): void {
  const { aims, slots, width, height, palettes } = painting
  const prices = new PixelPrices(painting)
  const finders = palettes.map((palette) => new ColourFinder(palette))
  const pixelPalettes = spreadPalettes(painting)
  const tiedCounts = countTiedPixels(painting)
  // For each pixel of the row and each state: its slot, the cost of the best path to it, and the state before.
  const states = new Uint8Array((width + 1) * STATES)
  const costs = new Float64Array(states.length)
  const origins = new Int32Array(states.length)
  let first = 0
  let end = 0

  function offer(slot: number, roles: Uint8Array): void {
    if (end === first + STATES || !isUsable(roles[slot])) return
    for (let state = first; state < end; state++) if (states[state] === slot) return
    states[end++] = slot
  }

  /** The cheapest of some states that costs more than `floor`. */
  function findCheapest(from: number, to: number, floor: number): number {
    let best = -1
    for (let state = from; state < to; state++) {
      if (costs[state] > floor && (best < 0 || costs[state] < costs[best])) best = state
    }
    return best
  }

  for (let y = 0; y < height; y++) {
    const up = y > 0 ? width : 0
    const down = looksDown && y < height - 1 ? width : 0
    states[0] = slots[y * width - up]
    first = 0
    end = 1
    for (let x = 0, at = y * width; x < width; x++, at++) {
      const lastFirst = first
      const lastEnd = end
      const left = x > 0 ? 1 : 0
      const right = x < width - 1 ? 1 : 0
      const north = slots[at - up]
      const northWest = slots[at - up - left]
      const northEast = slots[at - up + right]
      const { colours, roles } = palettes[pixelPalettes[at]]
      first += STATES
      end = first
      if (tiedCounts[at] === 0) states[end++] = slots[at]
      else {
        const finder = finders[pixelPalettes[at]]
        offer(finder.findRgb(aims[at]), roles)
        offer(north, roles)
        if (down) offer(slots[at + down], roles)
        offer(finder.findRgb(aims[at], states[first]), roles)
        for (let i = 0, floor = -1; i < 3; i++) {
          const survivor = findCheapest(lastFirst, lastEnd, floor)
          if (survivor < 0) break
          floor = costs[survivor]
          offer(states[survivor], roles)
        }
      }
      for (let state = first; state < end; state++) {
        const slot = states[state]
        let least = Number.POSITIVE_INFINITY
        for (let last = lastFirst; last < lastEnd; last++) {
          if (costs[last] >= least) continue
          const west = states[last]
          let bits = prices.price(slot, west, north, northWest, northEast)
          if (down) bits += prices.price(slots[at + down], slots[at + down - left], slot, west, slots[at + right])
          if (costs[last] + bitCost * bits >= least) continue
          least = costs[last] + bitCost * bits
          origins[state] = last
        }
        costs[state] = least + tiedCounts[at] * measureError(colours, slot, aims[at])
      }
    }
    let state = findCheapest(first, end, -1)
    for (let at = (y + 1) * width - 1; at >= y * width; at--, state = origins[state]) {
      if (tiedCounts[at] > 0) setTiedSlots(painting, at, states[state])
    }
  }
}
