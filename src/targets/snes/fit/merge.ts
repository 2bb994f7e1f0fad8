// Makes cells share tiles, for `maxTiles`, `maxBytes` and the hardware's limits. This is vector quantisation: similar
// cells are clustered, and then the cells' choices and the tiles are improved in turns (Linde, Buzo and Gray, "An
// algorithm for vector quantizer design", 1980). A tile may be shown flipped and in any sub-palette.
import { clusterVectors, findTypicalMember } from '../../lossy/cluster.ts'
import { ANY_PALETTE, type Painting } from '../../lossy/indexed/painting.ts'
import type { PixelPrices } from '../../lossy/indexed/rate.ts'
import { FLIP_X, FLIP_Y } from '../model.ts'
import { type Candidate, createAimReader, type TileMatch, TileMatcher } from './matcher.ts'
import { createLocator, groupByTile, type TiledCell } from './tiling.ts'

/** Cells are clustered by a copy that is this many pixels across and down. */
const THUMBNAIL = 4
/**
 * About what a packed map pays for naming an old tile, beyond what it pays for a new one or for a repeat. Half or twice
 * this moves the `fit-indexed` pictures by under 0.1 dB.
 */
const OLD_TILE_BITS = 9
/**
 * What a tile costs besides its pixels. It is more than `OLD_TILE_BITS`, so that a high price leaves only one. Half or
 * twice this moves the `fit-indexed` pictures by under 0.15 dB.
 */
const TILE_BITS = 12

export class TileMerger {
  readonly #painting: Painting
  readonly #cells: TiledCell[]
  readonly #locate: ReturnType<typeof createLocator>
  readonly #readAims: ReturnType<typeof createAimReader>

  /** `original` has the aims before any sharing. */
  constructor(painting: Painting, original: Painting, cells: TiledCell[]) {
    this.#painting = painting
    this.#cells = cells
    this.#locate = createLocator(painting)
    this.#readAims = createAimReader(original)
  }

  /** Merges similar tiles until `most` are left. Each cluster shows the member that is nearest to its mean. */
  cluster(most: number): void {
    const groups = groupByTile(this.#cells)
    const vectors = groups.map((group) => {
      const turn = this.#findUprightFlip(group[0])
      for (const tiled of group) tiled.flip ^= turn
      return { values: this.#shrink(group[0]), weight: group.length, group: group[0].family }
    })
    for (const cluster of clusterVectors(vectors, most)) {
      const { members } = cluster
      if (members.length === 1) continue
      const candidate = this.#readCandidate(groups[findTypicalMember(cluster, vectors)][0])
      for (const member of members) for (const tiled of groups[member]) this.#show(tiled, candidate, tiled.flip)
    }
  }

  #shrink(tiled: TiledCell): Float32Array {
    const { cellWidth, cellHeight } = this.#painting
    const aims = this.#readAims(tiled)
    const small = new Float32Array(3 * THUMBNAIL * THUMBNAIL)
    for (let i = 0; i < aims.length / 3; i++) {
      const x = Math.floor(((i % cellWidth) * THUMBNAIL) / cellWidth)
      const y = Math.floor((Math.floor(i / cellWidth) * THUMBNAIL) / cellHeight)
      for (let channel = 0; channel < 3; channel++) small[3 * (y * THUMBNAIL + x) + channel] += aims[3 * i + channel]
    }
    return small
  }

  /** The flip that puts a tile's brighter side on the left and at the top, so that mirror images are clustered. */
  #findUprightFlip(tiled: TiledCell): number {
    if (tiled.flips.length === 1) return 0
    const middle = (THUMBNAIL - 1) / 2
    let right = 0
    let down = 0
    for (const [i, value] of this.#shrink(tiled).entries()) {
      right += value * ((Math.floor(i / 3) % THUMBNAIL) - middle)
      down += value * (Math.floor(i / (3 * THUMBNAIL)) - middle)
    }
    return (right > 0 ? FLIP_X : 0) | (down > 0 ? FLIP_Y : 0)
  }

  /** Drops each tile that an earlier one could stand in for, with less added error than its bits are worth. */
  dropCostlyTiles(bitCost: number, prices?: PixelPrices): void {
    const { palettes, requiredPalettes } = this.#painting
    const groups = groupByTile(this.#cells).filter(([{ cell }]) => requiredPalettes[cell] === ANY_PALETTE)
    const candidates = groups.map(([first]) => this.#readCandidate(first))
    const matcher = new TileMatcher(this.#painting, candidates)
    const kept = new Set<Candidate>()
    const bpp = 31 - Math.clz32(palettes[0].roles.length)
    for (const [index, group] of groups.entries()) {
      const [first] = group
      const aims = this.#readAims(first)
      const bits = Array.from(this.#locate(first)).reduce((sum, at) => sum + (prices?.pricePixel(at) ?? bpp), 0)
      const worth = (bitCost * (bits + TILE_BITS - OLD_TILE_BITS)) / group.length
      const limit = matcher.measure(aims, candidates[index], 0) + worth
      const match = matcher.find(aims, first.flips, limit, (other) => kept.has(other) && other.family === first.family)
      if (match) for (const tiled of group) this.#show(tiled, match.candidate, tiled.flip ^ match.flip)
      else kept.add(candidates[index])
    }
  }

  /** Each tile that is shown now, in each sub-palette. */
  #listCandidates(): Candidate[] {
    const { palettes, requiredPalettes } = this.#painting
    return groupByTile(this.#cells)
      .filter(([{ cell }]) => requiredPalettes[cell] === ANY_PALETTE)
      .map(([first]) => this.#readCandidate(first))
      .flatMap((candidate) => palettes.map((_, palette) => ({ ...candidate, palette })))
  }

  /** Each cell takes its best tile among those shown, or among the `given` ones. A repeat is worth `bitCost` a bit. */
  chooseTiles(bitCost: number, given?: Candidate[]): void {
    const matcher = new TileMatcher(this.#painting, given ?? this.#listCandidates())
    let last: TileMatch | undefined
    for (const tiled of this.#cells) {
      if (this.#painting.requiredPalettes[tiled.cell] !== ANY_PALETTE) continue
      const aims = this.#readAims({ cell: tiled.cell, flip: 0 })
      const weigh = (candidate: Candidate, flip: number, bonus: number) => ({
        candidate,
        flip,
        error: matcher.measure(aims, candidate, flip) - bonus,
      })
      let best = given ? undefined : weigh(this.#readCandidate(tiled), tiled.flip, 0)
      if (best && last && bitCost > 0 && last.candidate.family === tiled.family) {
        const repeat = weigh(last.candidate, last.flip, (bitCost * OLD_TILE_BITS) / 2)
        if (repeat.error < best.error) best = repeat
      }
      const isOpen = ({ family }: Candidate) => given !== undefined || family === tiled.family
      last = matcher.find(aims, tiled.flips, best?.error ?? Number.POSITIVE_INFINITY, isOpen) ?? best
      if (last) this.#show(tiled, last.candidate, last.flip)
    }
  }

  #readCandidate(tiled: TiledCell): Candidate {
    const { slots, cellPalettes } = this.#painting
    const places = this.#locate(tiled)
    const own = new Uint8Array(places.length)
    for (let i = 0; i < own.length; i++) own[i] = slots[places[i]]
    return { tile: tiled.tile, family: tiled.family, palette: cellPalettes[tiled.cell], slots: own }
  }

  #show(tiled: TiledCell, { tile, palette, slots }: Candidate, flip: number): void {
    tiled.tile = tile
    tiled.flip = flip
    this.#painting.cellPalettes[tiled.cell] = palette
    const places = this.#locate(tiled)
    for (let i = 0; i < slots.length; i++) this.#painting.slots[places[i]] = slots[i]
  }
}
