// A spare slot can hold a second copy of a colour, for the tiles in which that number sits better among the others.
import { type Model, SPARE } from '../model.ts'
import { bitCount } from './embed.ts'
import type { Search } from './search.ts'
import { eachMeeting, isPinned, palettesByTile, renumbered, upTo } from './slots.ts'

/** A tile must lose this many changes of plane between neighbours before it is worth a try. */
const WORTH_MOVING = 4
/** A copy's number differs from the original's in at most this many bits. */
const FURTHEST = 3
const MOST_TRIES = 8
/** As many as VRAM can hold. For larger sets the gain is not worth the memory. */
const MOST_TILES = 4096

interface Copy {
  palette: number
  from: number
  to: number
  tiles: number[]
  gain: number
}

/** By slot and plane: how many more changes between neighbours the tile would have if the slot's bit were inverted. */
function strainsIn(tile: Uint8Array, { bpp, tileSize }: Model['format']): Map<number, number[]> {
  const strains = new Map<number, number[]>()
  function add(a: number, b: number) {
    for (const slot of [a, b]) {
      const strain = strains.get(slot) ?? new Array(bpp).fill(0)
      for (let plane = 0; plane < bpp; plane++) strain[plane] += ((a ^ b) >> plane) & 1 ? -1 : 1
      strains.set(slot, strain)
    }
  }
  eachMeeting(tile, tileSize, { add })
  return strains
}

function copiesIn(model: Model, palette: number, shownIn: number[][]): Copy[] {
  const colours = model.palettes[palette]
  const movable = upTo(colours.length).filter((slot) => slot > 0 && !isPinned(model, palette, slot))
  const spare = movable.filter((slot) => colours[slot] === SPARE)
  if (spare.length === 0) return []
  const own = upTo(model.tiles.length).filter((tile) => shownIn[tile].length === 1 && shownIn[tile][0] === palette)
  const strains = own.map((tile) => strainsIn(model.tiles[tile], model.format))
  return movable.flatMap((from) => {
    if (colours[from] === SPARE) return []
    const copies = spare
      .filter((to) => bitCount(from ^ to) <= FURTHEST)
      .map((to): Copy => ({ palette, from, to, tiles: [], gain: 0 }))
    own.forEach((tile, i) => {
      const strain = strains[i].get(from)
      if (!strain) return
      for (const copy of copies) {
        let gain = 0
        for (let plane = 0; plane < strain.length; plane++) gain -= (((from ^ copy.to) >> plane) & 1) * strain[plane]
        if (gain < WORTH_MOVING) continue
        copy.tiles.push(tile)
        copy.gain += gain
      }
    })
    return copies.filter(({ gain }) => gain > 0)
  })
}

function applied(model: Model, { palette, from, to, tiles }: Copy): Model {
  const colours = model.palettes[palette]
  const slots = upTo(colours.length).with(from, to)
  const moved = [...model.tiles]
  for (const tile of tiles) moved[tile] = renumbered(moved[tile], slots)
  return { ...model, tiles: moved, palettes: model.palettes.with(palette, colours.with(to, colours[from])) }
}

/** Tries the most promising copies, and keeps those that the codec agrees with. */
export function fillSpares(model: Model, { judge }: Search): Model {
  if (model.tiles.length > MOST_TILES) return model
  const shownIn = palettesByTile(model)
  const copies = model.palettes.flatMap((_, palette) => copiesIn(model, palette, shownIn))
  if (copies.length === 0) return model
  let [best, least] = [model, judge.priceOf(model.tiles)]
  for (const copy of copies.sort((a, b) => b.gain - a.gain).slice(0, MOST_TRIES)) {
    if (best.palettes[copy.palette][copy.to] !== SPARE) continue
    const candidate = applied(best, copy)
    const bits = judge.priceOf(candidate.tiles)
    if (bits < least) [best, least] = [candidate, bits]
  }
  return best
}
