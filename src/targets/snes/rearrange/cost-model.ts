import { concatBytes, evensThenOdds } from '../../../codecs/bytes.ts'
import type { Pricer } from '../../../codecs/pricer.ts'
import { encodeCharacters } from '../characters.ts'
import { hasMap } from '../format.ts'
import { encodeMap } from '../map.ts'
import type { Scene, SnesFormat } from '../model.ts'
import { upTo } from './slots.ts'

/** `items` from the cheapest up. Equal ones keep their order. */
export function sortByCost<T>(items: T[], price: (item: T) => number): T[] {
  if (items.length < 2) return items
  const priced = items.map((item) => ({ item, bits: price(item) }))
  return priced.sort((a, b) => a.bits - b.bits).map(({ item }) => item)
}

/**
 * A long table is sampled in pieces of this length, which is whole tiles at any depth. Half or twice this moves the
 * S-DD1 total of the SNES pictures of docs/benchmarks.md by under 0.1%.
 */
const SAMPLE_BYTES = 256

/** Prices the parts of a scene as they would be packed. */
export class CostModel {
  /** The pricer for tiles, fixed to one variant of the codec (an S-DD1 header) if it has several. */
  tilePricer: Pricer
  private readonly pricer: Pricer
  private readonly format: SnesFormat
  private readonly variantSampleBytes: number
  private readonly prices = new WeakMap<Scene, number>()

  constructor(pricer: Pricer, format: SnesFormat, variantSampleBytes: number) {
    this.pricer = pricer
    this.format = format
    this.variantSampleBytes = variantSampleBytes
    this.tilePricer = pricer
  }

  /** Trying every variant of the codec on every candidate would be slow, so the search chooses one now and then. */
  fixTileVariant(tiles: Uint8Array[]) {
    if (this.pricer.fixVariant) this.tilePricer = this.fixVariant(encodeCharacters(tiles, this.format))
  }

  priceTiles(tiles: Uint8Array[]): number {
    return this.tilePricer.price(encodeCharacters(tiles, this.format))
  }

  /** The price of a scene's tiles and map together. */
  price(scene: Scene): number {
    let bits = this.prices.get(scene)
    bits ??= this.priceTiles(scene.tiles) + (hasMap(this.format) ? this.fixMapVariant(scene).bits : 0)
    this.prices.set(scene, bits)
    return bits
  }

  best<T extends Scene>(scenes: T[]): T {
    return sortByCost([...new Set(scenes)], (scene) => this.price(scene))[0]
  }

  /**
   * The price of a scene's map, and a quick way to price others like it. A map of words may also be packed as its low
   * bytes and then its high bytes.
   */
  fixMapVariant(scene: Scene): { bits: number; price(other: Scene): number } {
    const whole = (map: Uint8Array) => map
    const map = encodeMap(scene)
    const ways = (this.format.as === 'mode7' ? [whole] : [whole, evensThenOdds]).map((form) => {
      const bytes = form(map)
      const pricer = this.fixVariant(bytes)
      return { bits: pricer.price(bytes), price: (other: Scene) => pricer.price(form(encodeMap(other))) }
    })
    return sortByCost(ways, ({ bits }) => bits)[0]
  }

  private fixVariant(bytes: Uint8Array): Pricer {
    if (!this.pricer.fixVariant) return this.pricer
    const stride = SAMPLE_BYTES * Math.ceil(bytes.length / this.variantSampleBytes)
    const samples = upTo(Math.ceil(bytes.length / stride)).map((i) =>
      bytes.subarray(i * stride, i * stride + SAMPLE_BYTES),
    )
    return this.pricer.fixVariant(concatBytes(samples))
  }
}
