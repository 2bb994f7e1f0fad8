import { concatBytes, evensThenOdds } from '../../../codecs/bytes.ts'
import type { Pricer } from '../../../codecs/pricer.ts'
import { encodeTiles } from '../characters.ts'
import { encodeMap } from '../map.ts'
import type { Format, Scene } from '../model.ts'
import { upTo } from './slots.ts'

export const hasMap = ({ table }: Format) => table === 'screens' || table === 'rows'

/** `items` from the cheapest up. Equal ones keep their order. */
export function ranked<T>(items: T[], price: (item: T) => number): T[] {
  if (items.length < 2) return items
  const priced = items.map((item) => ({ item, bits: price(item) }))
  return priced.sort((a, b) => a.bits - b.bits).map(({ item }) => item)
}

/** The length of the stretches that stand for a long table: whole tiles at any depth. */
const STRETCH = 256

/** Prices the parts of a scene as they would be packed. */
export class Judge {
  /** The pricer for tiles, settled on one variant of the codec if it has several. */
  forTiles: Pricer
  private readonly pricer: Pricer
  private readonly format: Format
  private readonly settleBytes: number
  private readonly prices = new WeakMap<Scene, number>()

  constructor(pricer: Pricer, format: Format, settleBytes: number) {
    this.pricer = pricer
    this.format = format
    this.settleBytes = settleBytes
    this.forTiles = pricer
  }

  /** Trying every variant of the codec on every candidate would be slow, so the search chooses one now and then. */
  settleOn(tiles: Uint8Array[]) {
    if (this.pricer.settledOn) this.forTiles = this.settledOn(encodeTiles(tiles, this.format))
  }

  priceOf(tiles: Uint8Array[]): number {
    return this.forTiles.price(encodeTiles(tiles, this.format))
  }

  /** The scene whose tiles and map together are cheapest. */
  best<T extends Scene>(scenes: T[]): T {
    return ranked([...new Set(scenes)], (scene) => {
      const bits = this.prices.get(scene) ?? this.wholePriceOf(scene)
      this.prices.set(scene, bits)
      return bits
    })[0]
  }

  /**
   * The price of a scene's map, and a quick way to price others like it. A map of words may also be packed as its low
   * bytes and then its high bytes.
   */
  settleOnMap(scene: Scene): { bits: number; priceOf(other: Scene): number } {
    const whole = (map: Uint8Array) => map
    const map = encodeMap(scene)
    const ways = (this.format.as === 'mode7' ? [whole] : [whole, evensThenOdds]).map((form) => {
      const bytes = form(map)
      const { price } = this.settledOn(bytes)
      return { bits: price(bytes), priceOf: (other: Scene) => price(form(encodeMap(other))) }
    })
    return ranked(ways, ({ bits }) => bits)[0]
  }

  private wholePriceOf(scene: Scene): number {
    return this.priceOf(scene.tiles) + (hasMap(this.format) ? this.settleOnMap(scene).bits : 0)
  }

  private settledOn(bytes: Uint8Array): Pricer {
    if (!this.pricer.settledOn) return this.pricer
    const stride = STRETCH * Math.ceil(bytes.length / this.settleBytes)
    const stretches = upTo(Math.ceil(bytes.length / stride)).map((i) =>
      bytes.subarray(i * stride, i * stride + STRETCH),
    )
    return this.pricer.settledOn(concatBytes(stretches))
  }
}
