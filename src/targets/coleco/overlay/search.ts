// Places as few sprites as it can so that no row is left with more than two colours.
//
// This is a set cover with a limit on each line, solved by local search with row weighting (Gao, Yao, Weise and Li, "An
// efficient local search heuristic with row weighting for the unicost set covering problem", 2015). Each step takes
// away the sprite that does least, and puts one where it does most for some unsolved row. Rows that stay unsolved gain
// weight, which leads the search out of dead ends. Each time all are solved it goes on with one sprite fewer.
import { seededRandom } from '../../../random.ts'
import type { Clash } from '../clashes.ts'
import type { Numbered } from '../colours.ts'
import { SCREEN } from '../kinds.ts'
import { SEE_THROUGH } from '../palettes.ts'
import { SPRITES_ON_A_LINE } from '../sprites.ts'
import { BIT_COUNTS, ClashRow, MOST_SPRITES, type Placement, SPRITE_SIZE, spanMask } from './rows.ts'

/**
 * Steps without a better result before the search gives up: for any cover at all, and then for a smaller one. They only
 * bound the time.
 */
const PATIENCE = { toCover: 40_000, toShrink: 4000 }
/** With more unsolved rows than this, a cover is out of reach, and the search only leaves as few as it can. */
const OUT_OF_REACH = 100
/** A sprite lies over at most 3 rows on each of its lines. */
const ROWS_UNDER_A_SPRITE = 3 * SPRITE_SIZE

interface Sprite extends Placement {
  /** The rows under it that have its colour. */
  rows: ClashRow[]
}

interface Move extends Placement {
  gain: number
}

class Search {
  sprites: Sprite[] = []
  readonly rows: ClashRow[]
  readonly random = seededRandom(1)
  /** By colour and then line. */
  readonly #rowsWith: ClashRow[][][]
  /** Scratch for `findBestMove`: the gain on each line of a sprite at each x. */
  readonly #gains = new Float64Array(2 * SPRITE_SIZE * 2 * SPRITE_SIZE)
  readonly #gainByCount = new Float64Array(9)

  constructor(picture: Numbered, clashes: Clash[]) {
    this.rows = clashes.map((clash) => new ClashRow(picture, clash))
    this.#rowsWith = Array.from({ length: 16 }, () => Array.from({ length: SCREEN.height }, () => []))
    for (const row of this.rows) for (const colour of row.colours) this.#rowsWith[colour][row.y].push(row)
  }

  add({ x, y, colour }: Placement): Sprite {
    const rows: ClashRow[] = []
    for (let line = Math.max(0, y); line < Math.min(SCREEN.height, y + SPRITE_SIZE); line++) {
      for (const row of this.#rowsWith[colour][line]) if (spanMask(x, row.x) & row.pixels[colour]) rows.push(row)
    }
    const sprite = { x, y, colour, rows }
    this.sprites.push(sprite)
    this.#recount(sprite)
    return sprite
  }

  remove(sprite: Sprite): void {
    this.sprites.splice(this.sprites.indexOf(sprite), 1)
    this.#recount(sprite)
  }

  #recount({ colour, rows }: Sprite): void {
    const sameColour = this.sprites.filter((sprite) => sprite.colour === colour)
    for (const row of rows) row.recount(colour, sameColour)
  }

  /** What taking a sprite away would cost. */
  loss({ x, colour, rows }: Sprite): number {
    let loss = 0
    for (const row of rows) {
      const bared = row.coveredOnce[colour] & spanMask(x, row.x)
      if (bared) loss += row.weight * (row.costWith(colour, BIT_COUNTS[bared | row.uncovered[colour]]) - row.cost)
    }
    return loss
  }

  /** The first of equals is the oldest. */
  findLeastUseful(sprites: Sprite[]): Sprite {
    const losses = sprites.map((sprite) => this.loss(sprite))
    return sprites[losses.indexOf(Math.min(...losses))]
  }

  /** Adds a sprite, and takes others away from the lines that then have too many. */
  addAndEvict(placement: Placement): Sprite {
    const added = this.add(placement)
    for (let line = Math.max(0, added.y); line < Math.min(SCREEN.height, added.y + SPRITE_SIZE); line++) {
      const others = this.sprites.filter((sprite) => sprite !== added && isOnLine(sprite, line))
      if (others.length === SPRITES_ON_A_LINE) this.remove(this.findLeastUseful(others))
    }
    return added
  }

  /** For the lines from `top` on, what making room for one more sprite would cost. */
  priceLines(top: number): Float64Array {
    const prices = new Float64Array(2 * SPRITE_SIZE).fill(Number.POSITIVE_INFINITY)
    const counts = new Uint8Array(prices.length)
    const near = this.sprites.filter(({ y }) => y + SPRITE_SIZE > top && y < top + prices.length)
    if (near.length < SPRITES_ON_A_LINE) return prices.fill(0)
    for (const sprite of near) {
      // Even a useless sprite has a price, so that a place with room is preferred.
      const loss = this.loss(sprite) + 0.5
      const end = Math.min(sprite.y + SPRITE_SIZE, SCREEN.height, top + prices.length)
      for (let line = Math.max(0, top, sprite.y); line < end; line++) {
        counts[line - top]++
        prices[line - top] = Math.min(prices[line - top], loss)
      }
    }
    return prices.map((price, line) => (counts[line] < SPRITES_ON_A_LINE ? 0 : price))
  }

  /** The best place for a sprite of `colour` that covers the pixel at `pixelX`, `pixelY`. Ties are broken at random. */
  findBestMove(colour: number, pixelX: number, pixelY: number, linePrices: Float64Array): Move {
    const left = Math.max(0, pixelX - SPRITE_SIZE + 1)
    const top = pixelY - SPRITE_SIZE + 1
    const gains = this.#measureGains(colour, left, pixelX, top)
    const best = { x: 0, y: 0, colour, gain: Number.NEGATIVE_INFINITY }
    const sums = new Float64Array(SPRITE_SIZE)
    let ties = 0
    for (let line = 0; line < 2 * SPRITE_SIZE - 1; line++) {
      for (let i = 0; i < SPRITE_SIZE; i++) sums[i] += gains[line * SPRITE_SIZE + i]
      const first = line - SPRITE_SIZE + 1
      if (first < 0) continue
      let price = 0
      for (let other = first; other <= line; other++) price = Math.max(price, linePrices[other])
      for (let i = 0; i <= pixelX - left; i++) {
        const gain = sums[i] - price
        sums[i] -= gains[first * SPRITE_SIZE + i]
        if (gain < best.gain) continue
        ties = gain > best.gain ? 1 : ties + 1
        if (ties > 1 && this.random(ties) > 0) continue
        best.x = left + i
        best.y = top + first
        best.gain = gain
      }
    }
    return best
  }

  #measureGains(colour: number, left: number, right: number, top: number): Float64Array {
    const gains = this.#gains.fill(0)
    const gainByCount = this.#gainByCount
    for (let line = Math.max(0, top); line < Math.min(SCREEN.height, top + 2 * SPRITE_SIZE - 1); line++) {
      for (const row of this.#rowsWith[colour][line]) {
        const uncovered = row.uncovered[colour]
        if (row.cost === 0 || uncovered === 0 || row.x + 8 <= left || row.x >= right + SPRITE_SIZE) continue
        for (let count = 0; count <= BIT_COUNTS[uncovered]; count++) {
          gainByCount[count] = row.weight * (row.cost - row.costWith(colour, count))
        }
        for (let x = left; x <= right; x++) {
          gains[(line - top) * SPRITE_SIZE + x - left] += gainByCount[BIT_COUNTS[uncovered & ~spanMask(x, row.x)]]
        }
      }
    }
    return gains
  }

  /** The best sprite that covers a pixel of this row. */
  findMoveForRow(row: ClashRow): Move {
    const linePrices = this.priceLines(row.y - SPRITE_SIZE + 1)
    const moves = row.colours
      .filter((colour) => colour !== SEE_THROUGH && row.uncovered[colour] !== 0)
      .map((colour) => this.findBestMove(colour, row.x + this.#pickBit(row.uncovered[colour]), row.y, linePrices))
    return moves.reduce((best, move) => (move.gain > best.gain ? move : best))
  }

  /** Moves a sprite to another place nearby that is at least as good, which makes room for others in time. */
  slide(sprite: Sprite): void {
    this.remove(sprite)
    const x = Math.min(SCREEN.width - 1, sprite.x + this.random(SPRITE_SIZE))
    const y = sprite.y + this.random(SPRITE_SIZE)
    const linePrices = this.priceLines(y - SPRITE_SIZE + 1).map((price) => (price > 0 ? Number.MAX_VALUE : 0))
    this.add(this.findBestMove(sprite.colour, x, y, linePrices))
  }

  #pickBit(mask: number): number {
    let bit = this.random(8)
    while (!(mask & (128 >> bit))) bit = (bit + 1) & 7
    return bit
  }
}

const isOnLine = ({ y }: Placement, line: number) => line >= y && line < y + SPRITE_SIZE

/** The fewest sprites that solve every row, or else those that leave the fewest rows `unsolved`. */
export function placeSprites(picture: Numbered, clashes: Clash[]): { sprites: Placement[]; unsolved: Clash[] } {
  const search = new Search(picture, clashes)
  let best = { sprites: [] as Placement[], unsolved: clashes }
  let limit = MOST_SPRITES
  let newest: Sprite | undefined
  for (let patience = PATIENCE.toCover; patience > 0; patience--) {
    const unsolved = search.rows.filter((row) => row.cost > 0)
    if (unsolved.length === 0 || unsolved.length < best.unsolved.length) {
      best = { sprites: [...search.sprites], unsolved }
      patience = choosePatience(unsolved.length, clashes.length)
    }
    if (unsolved.length === 0) {
      limit = search.sprites.length - 1
      if (limit <= 0) break
      search.remove(search.findLeastUseful(search.sprites))
      continue
    }
    if (search.sprites.length === limit) {
      search.remove(search.findLeastUseful(search.sprites.filter((sprite) => sprite !== newest || limit === 1)))
    }
    newest = search.addAndEvict(search.findMoveForRow(unsolved[search.random(unsolved.length)]))
    const sliding = search.sprites[search.random(search.sprites.length)]
    if (sliding !== newest) search.slide(sliding)
    for (const row of unsolved) if (row.cost > 0) row.weight++
  }
  return best
}

function choosePatience(unsolved: number, clashes: number): number {
  if (clashes > MOST_SPRITES * ROWS_UNDER_A_SPRITE) return MOST_SPRITES
  return unsolved === 0 || unsolved > OUT_OF_REACH ? PATIENCE.toShrink : PATIENCE.toCover
}
