// Orders the tiles by what they look like: each is followed by the one that it makes cheapest. A quick measure of
// likeness draws up a shortlist, and the codec prices those.
import type { Pricer, Tally } from '../../../codecs/pricer.ts'
import type { Model } from '../model.ts'
import { bitCount } from './embed.ts'
import { ranked } from './judge.ts'
import type { Search } from './search.ts'
import { storing, type Variant, variantsOf } from './variants.ts'

/** What the map is taken to save, in bits, when the numbers of two cells side by side differ in just one bit. */
const NEIGHBOUR_BITS = 5
/** A tile is judged against a little less than its usual price, so that plain tiles gather first and busy ones last. */
const USUAL_SHARE = 0.875
/** Bits of the map against steps of unlikeness, in drawing up the shortlist. */
const MAP_WEIGHT = 0.6

/** How little one variant, given by its place in the list, would help another that followed it. */
type Unlikeness = (first: number, second: number) => number

function wordsOf(pieces: Uint8Array[]): Int32Array {
  const bytes = new Uint8Array(pieces.length * pieces[0].length)
  for (let i = 0; i < pieces.length; i++) bytes.set(pieces[i], i * pieces[0].length)
  return new Int32Array(bytes.buffer)
}

/** The bits that differ between the last row of one and the first row of the other. */
function bySeam(variants: Variant[]): Unlikeness {
  const tops = wordsOf(variants.map(({ pixels }) => pixels.subarray(0, 8)))
  const bottoms = wordsOf(variants.map(({ pixels }) => pixels.subarray(-8)))
  return (a, b) => bitCount(bottoms[2 * a] ^ tops[2 * b]) + bitCount(bottoms[2 * a + 1] ^ tops[2 * b + 1])
}

/** The bytes that differ between one and the other. */
function byContent(variants: Variant[]): Unlikeness {
  const words = wordsOf(variants.map(({ bytes }) => bytes))
  const length = words.length / variants.length
  return (a, b) => {
    let count = 0
    for (let i = 0; i < length; i++) {
      const difference = words[a * length + i] ^ words[b * length + i]
      // Sets the top bit of each byte that is not zero, and then adds those up.
      const flags = ((((difference & 0x7f7f7f7f) + 0x7f7f7f7f) | difference) >>> 7) & 0x01010101
      count += Math.imul(flags, 0x01010101) >>> 24
    }
    return count
  }
}

/** By tile, the mean price of its variants in the present order. */
function usualPrices(variants: Variant[][], empty: Tally): number[] {
  let [tally, bits] = [empty, 0]
  return variants.map((ways) => {
    const prices = ways.map(({ bytes }) => tally.priceWith(bytes) - bits)
    bits += prices[0]
    tally = tally.with(ways[0].bytes)
    return prices.reduce((sum, price) => sum + price) / prices.length
  })
}

/** By tile, the other tiles to the left and right of its cells, once for each time. */
function neighboursOf({ tiles, cells }: Model): number[][] {
  const neighbours = tiles.map((): number[] => [])
  for (let i = 1; i < cells.length; i++) {
    const [left, right] = [cells[i - 1].tile, cells[i].tile]
    if (left === right) continue
    neighbours[left].push(right)
    neighbours[right].push(left)
  }
  return neighbours
}

class Chain {
  readonly chosen: Variant[] = []
  private readonly all: Variant[]
  private readonly unlikeness: Unlikeness
  private readonly usual: number[]
  private readonly neighbours: number[][]
  /** By tile, what the map would save if it took the next number. */
  private readonly savings: Float64Array
  /** Places in `all`: the variants of the tiles that are still to come, and the last one chosen. */
  private left: number[]
  private last = 0
  private tally: Tally

  constructor(model: Model, favours: Pricer['favours'], empty: Tally) {
    const variants = variantsOf(model, favours)
    this.all = variants.flat()
    this.unlikeness = (favours === 'predictable-bits' ? bySeam : byContent)(this.all)
    this.usual = usualPrices(variants, empty)
    this.neighbours = neighboursOf(model)
    this.savings = new Float64Array(variants.length)
    this.left = this.all.map((_, i) => i)
    this.tally = empty
    this.take(0)
  }

  /** Adds the best of the `count` likeliest variants. */
  grow(count: number) {
    const [best] = ranked(this.shortlist(count), (i) => {
      const { tile, bytes, mapBits } = this.all[i]
      return this.tally.priceWith(bytes) - USUAL_SHARE * this.usual[tile] + mapBits - this.savings[tile]
    })
    this.take(best)
  }

  private take(place: number) {
    const { all, chosen, savings } = this
    const { tile, bytes } = all[place]
    const next = chosen.push(all[place])
    this.last = place
    this.tally = this.tally.with(bytes)
    this.left = this.left.filter((i) => all[i].tile !== tile)
    savings.fill(0)
    for (let bit = 1; bit <= next; bit *= 2) {
      if (next & bit) for (const other of this.neighbours[chosen[next ^ bit].tile]) savings[other] += NEIGHBOUR_BITS
    }
  }

  private shortlist(count: number): number[] {
    const { all, left, last, savings, unlikeness } = this
    const places: number[] = []
    const scores = new Float64Array(count).fill(Infinity)
    for (let i = 0; i < left.length; i++) {
      const variant = all[left[i]]
      const score = unlikeness(last, left[i]) + MAP_WEIGHT * (variant.mapBits - savings[variant.tile])
      if (score >= scores[count - 1]) continue
      let rank = Math.min(places.length, count - 1)
      for (; rank > 0 && scores[rank - 1] > score; rank--) {
        scores[rank] = scores[rank - 1]
        places[rank] = places[rank - 1]
      }
      scores[rank] = score
      places[rank] = left[i]
    }
    return places
  }
}

export function chained(model: Model, { judge: { forTiles }, plan }: Search): Model {
  if (!forTiles.tally || plan.shortlist === 0) return model
  const chain = new Chain(model, forTiles.favours, forTiles.tally())
  while (chain.chosen.length < model.tiles.length) chain.grow(plan.shortlist)
  return storing(model, chain.chosen)
}
