import type { Background } from '../background.ts'
import { isPlain, type Tile } from '../tiles.ts'

/** The patterns and colour bytes that a tile cannot do without, however its ink and paper are chosen. */
function needsOf(tile: Tile): Set<number> {
  const needs = [...tile].flatMap((row) =>
    isPlain(row) ? [row] : [row & 255, 256 + Math.min(row >> 8, (row >> 8) ^ 255)],
  )
  return new Set(needs)
}

/** The tiles of a bank in a chain, each followed by the one left that is most like it. Ties keep the picture's order. */
function chainOf(tiles: Tile[]): number[] {
  const needs = tiles.map(needsOf)
  const likeness = (a: number, b: number) => {
    let score = (tiles[a][7] & 255) === (tiles[b][0] & 255) ? 1 : 0
    for (const need of needs[b]) if (needs[a].has(need)) score += 2
    for (let row = 0; row < 8; row++) if (tiles[a][row] === tiles[b][row]) score++
    return score
  }
  const [chain, left] = [[0], [...tiles.keys()].slice(1)]
  while (left.length > 0) {
    const scores = left.map((tile) => likeness(chain[chain.length - 1], tile))
    chain.push(...left.splice(scores.indexOf(Math.max(...scores)), 1))
  }
  return chain
}

/** The same background with like tiles stored side by side. */
export function chained(background: Background): Background {
  const chains = background.banks.map(chainOf)
  return {
    ...background,
    banks: background.banks.map((tiles, bank) => chains[bank].map((tile) => tiles[tile])),
    names: background.names?.map((names, bank) => names.map((name) => chains[bank].indexOf(name))),
  }
}
