import { evensThenOdds } from '../../../codecs/bytes.ts'
import type { Pricer } from '../../../codecs/pricer.ts'
import { encodeTiles } from '../characters.ts'
import { encodeMap } from '../map.ts'
import type { Format, Scene } from '../model.ts'

export const hasMap = ({ table }: Format) => table === 'screens' || table === 'rows'

/** `items` from the cheapest up. Equal ones keep their order. */
export function ranked<T>(items: T[], price: (item: T) => number): T[] {
  if (items.length < 2) return items
  const priced = items.map((item) => ({ item, bits: price(item) }))
  return priced.sort((a, b) => a.bits - b.bits).map(({ item }) => item)
}

/** Prices the parts of a scene as they would be packed. */
export class Judge {
  /** The pricer for tiles, settled on one variant of the codec if it has several. */
  forTiles: Pricer
  private readonly pricer: Pricer
  private readonly format: Format

  constructor(pricer: Pricer, format: Format) {
    this.pricer = pricer
    this.format = format
    this.forTiles = pricer
  }

  /** Trying every variant of the codec on every candidate would be slow, so the search chooses one now and then. */
  settleOn(tiles: Uint8Array[]) {
    this.forTiles = this.settledOn(encodeTiles(tiles, this.format))
  }

  priceOf(tiles: Uint8Array[]): number {
    return this.forTiles.price(encodeTiles(tiles, this.format))
  }

  /** The scene whose tiles and map together are cheapest. */
  best<T extends Scene>(scenes: T[]): T {
    return this.cheapest(scenes, [this.pricer, this.pricer])
  }

  /** The same, more quickly, for scenes so alike that the variant that suits one's map suits them all. */
  bestOfAKind<T extends Scene>(scenes: T[]): T {
    if (scenes.length < 2) return scenes[0]
    return this.cheapest(
      scenes,
      this.formsOfMap(scenes[0]).map((bytes) => this.settledOn(bytes)),
    )
  }

  private cheapest<T extends Scene>(scenes: T[], byForm: Pricer[]): T {
    return ranked([...new Set(scenes)], (scene) => {
      const maps = this.formsOfMap(scene).map((bytes, form) => byForm[form].price(bytes))
      return this.priceOf(scene.tiles) + (maps.length > 0 ? Math.min(...maps) : 0)
    })[0]
  }

  private settledOn(bytes: Uint8Array): Pricer {
    return this.pricer.settledOn?.(bytes) ?? this.pricer
  }

  /** A map of words may also be packed as its low bytes and then its high bytes. */
  private formsOfMap(scene: Scene): Uint8Array[] {
    if (!hasMap(this.format)) return []
    const map = encodeMap(scene)
    return this.format.as === 'mode7' ? [map] : [map, evensThenOdds(map)]
  }
}
