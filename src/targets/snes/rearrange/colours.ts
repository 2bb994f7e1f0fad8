// Colour numbers. Annealing finds numberings in which neighbouring pixels differ in few planes, and the codec's own
// prices then choose among them and polish the winner.
import type { Model } from '../model.ts'
import { bitCount, embed, Neighbours } from './embed.ts'
import { ranked } from './judge.ts'
import { bytesPerTile, type Search, sampleOf } from './search.ts'
import { eachMeeting, familiesOf, type Group, groupOf, planeMoves, renumbered, upTo } from './slots.ts'

/** For each slot, the slot that it moves to. */
type Numbering = ArrayLike<number>

/**
 * What a change in an even and in an odd plane is taken to cost. A quiet plane and a noisy one pack smaller than two
 * middling ones, so it pays to push the noise to one side.
 */
const BIASES = [
  [3, 2],
  [1, 1],
  [2, 1],
  [2, 3],
]
const HEATS = [0.3, 0.7, 1.5]

/** With more colours than this, one swap changes too little to be told from chance. */
const MOST_TO_SWAP = 48
/** Only this many of the least disruptive moves are priced before they are all weighed again. */
const MOVES_PER_ROUND = 64

function neighboursIn({ tiles, format }: Model, group: Group): Neighbours {
  const neighbours = new Neighbours(1 << format.bpp)
  for (const tile of group.tiles) eachMeeting(tiles[tile], format.tileSize, neighbours)
  return neighbours
}

function applied(model: Model, group: Group, numbering: Numbering): Model {
  const tiles = model.tiles.map((tile, i) => (group.tiles.has(i) ? renumbered(tile, numbering) : tile))
  const palettes = model.palettes.map((palette, i) => {
    const moved = [...palette]
    if (group.palettes.includes(i)) for (const slot of group.free) moved[numbering[slot]] = palette[slot]
    return moved
  })
  return { ...model, tiles, palettes }
}

/** One group's search. */
class Renumbering {
  private readonly group: Group
  private readonly search: Search
  private readonly bpp: number
  private readonly neighbours: Neighbours
  /** The free slots that are seen beside others. */
  private readonly used: number[]
  private readonly sample: { tile: Uint8Array; isMember: boolean }[]

  constructor(model: Model, group: Group, search: Search) {
    this.group = group
    this.search = search
    this.bpp = model.format.bpp
    this.neighbours = neighboursIn(model, group)
    this.used = group.free.filter((slot) => this.neighbours.meetsAny(slot))
    this.sample = sampleOf(model, search.plan.sampleBytes).map((i) => ({
      tile: model.tiles[i],
      isMember: group.tiles.has(i),
    }))
  }

  /** The best of several annealings, or the present numbering. */
  annealed(): Numbering {
    const { plan, random } = this.search
    const steps = Math.ceil(plan.colouringSteps * this.used.length * (this.used.length + this.bpp ** 2))
    // With many colours, one long annealing does better than several short ones.
    const tries = Math.min(plan.colourings, Math.ceil((plan.colourings * 32 ** 2) / this.used.length ** 2))
    const found = upTo(tries).map((attempt) => {
      const weights = upTo(this.bpp).map((plane) => BIASES[attempt % BIASES.length][plane & 1])
      return embed(this.neighbours, this.group.free, { steps, heat: HEATS[attempt % HEATS.length], weights, random })
    })
    return ranked([upTo(1 << this.bpp), ...found], (numbering) => this.price(numbering))[0]
  }

  /** Takes any move that lowers the price, trying the least disruptive first, until none does or `trials` run out. */
  polished(trials: number): Numbering {
    let best = upTo(1 << this.bpp)
    let least = this.price(best)
    for (let left = trials, before = Infinity; least < before && left > 0; ) {
      before = least
      const moves = ranked(this.movesFrom(best), (move) => this.roughness(best.map(move)))
      for (const move of moves.slice(0, Math.min(left, MOVES_PER_ROUND))) {
        const candidate = best.map(move)
        const bits = this.price(candidate)
        if (bits < least) [best, least] = [candidate, bits]
        left--
      }
    }
    return best
  }

  private movesFrom(numbering: number[]): ((slot: number) => number)[] {
    const { free } = this.group
    const isFree = new Set(free)
    const moves = planeMoves(this.bpp).filter((move) =>
      numbering.every((slot) => isFree.has(slot) || move(slot) === slot),
    )
    if (this.used.length > MOST_TO_SWAP) return moves
    const taken = new Set(this.used.map((slot) => numbering[slot]))
    for (const a of taken) {
      // Of the many spare slots at 8bpp, only those close by are worth a look.
      const partners = free.filter((b) => (taken.has(b) ? b > a : bitCount(a ^ b) <= 2))
      for (const b of partners) moves.push((slot) => (slot === a ? b : slot === b ? a : slot))
    }
    return moves
  }

  private roughness(numbering: Numbering): number {
    const { size, counts } = this.neighbours
    let sum = 0
    for (const a of this.used) {
      sum += counts[a * size] * bitCount(numbering[a])
      for (const b of this.used) if (b < a) sum += counts[a * size + b] * bitCount(numbering[a] ^ numbering[b])
    }
    return sum
  }

  private price(numbering: Numbering): number {
    return this.search.judge.priceOf(
      this.sample.map(({ tile, isMember }) => (isMember ? renumbered(tile, numbering) : tile)),
    )
  }
}

function eachGroup(model: Model, search: Search, find: (renumbering: Renumbering, share: number) => Numbering): Model {
  let current = model
  for (const palettes of familiesOf(model)) {
    const group = groupOf(current, palettes)
    if (group.free.length < 2 || group.tiles.size === 0) continue
    const share = group.tiles.size / model.tiles.length
    current = applied(current, group, find(new Renumbering(current, group, search), share))
  }
  return current
}

export const annealColours = (model: Model, search: Search) =>
  eachGroup(model, search, (renumbering) => renumbering.annealed())

export function polishColours(model: Model, search: Search): Model {
  const { polishBytes, sampleBytes } = search.plan
  const trials = polishBytes / (sampleOf(model, sampleBytes).length * bytesPerTile(model))
  return eachGroup(model, search, (renumbering, share) => renumbering.polished(Math.ceil(trials * share)))
}
