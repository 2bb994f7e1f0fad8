import type { Effort } from '../../../codecs/codec.ts'
import type { Pricer } from '../../../codecs/pricer.ts'
import type { Scene } from '../model.ts'
import type { Judge } from './judge.ts'
import { upTo } from './slots.ts'

/** How much work each stage may do. It is counted in steps and bytes, so that every machine gives the same result. */
export interface Plan {
  /** The most bytes of tiles on which the codec's variant is chosen, and on which colour numberings are priced. */
  settleBytes: number
  sampleBytes: number
  /** How many times the colours are annealed, and the steps for each pair of colours. */
  colourings: number
  colouringSteps: number
  /** How many bytes may be priced in trying small changes to the colours. With 0, nothing is polished. */
  polishBytes: number
  /** The heights, besides the usual one, of the bands in which tiles may be numbered column by column. */
  bands: number[]
  /** How many times the tile numbers are annealed, and the steps for each change of tile in the map. */
  orders: number
  orderSteps: number
  /** How many variants are priced for each place in a chain. */
  shortlist: number
  /** How many partial tile sets are kept while flips and sub-palettes are chosen. */
  beam: number
}

export interface Search {
  judge: Judge
  plan: Plan
  random(bound: number): number
}

// biome-ignore format: a stage to a line
const plans: Record<Effort, Plan> = {
  fast: {
    settleBytes: 1024, sampleBytes: 2048,
    colourings: 1, colouringSteps: 1, polishBytes: 0,
    bands: [], orders: 1, orderSteps: 6,
    shortlist: 0, beam: 0,
  },
  normal: {
    settleBytes: 4096, sampleBytes: 16_384,
    colourings: 8, colouringSteps: 16, polishBytes: 100_000,
    bands: [1, 2, 4, 16], orders: 4, orderSteps: 40,
    shortlist: 32, beam: 4,
  },
  max: {
    settleBytes: 65_536, sampleBytes: 65_536,
    colourings: 32, colouringSteps: 80, polishBytes: 8_000_000,
    bands: [1, 2, 3, 4, 16, 32, 64], orders: 16, orderSteps: 400,
    shortlist: 400, beam: 32,
  },
}

export function planFor(effort: Effort, { favours }: Pricer): Plan {
  const plan = plans[effort]
  if (favours === 'predictable-bits') return plan
  // To runs and matches, the bits that differ between neighbours say less about colours and nothing about tile
  // numbers, so the work goes into true prices.
  return { ...plan, sampleBytes: plan.sampleBytes / 2, polishBytes: 5 * plan.polishBytes, orders: 0 }
}

/** Tiles are sampled in runs, since what a tile costs depends on those before it. */
const RUN = 8

export const bytesPerTile = ({ format }: Scene) => (format.tileSize ** 2 * format.bpp) / 8

/** Tiles from all over the set, about `bytes` of them or fewer. */
export function sampleOf(scene: Scene, bytes: number): number[] {
  const stride = Math.ceil((scene.tiles.length * bytesPerTile(scene)) / bytes)
  return upTo(scene.tiles.length).filter((tile) => Math.floor(tile / RUN) % stride === 0)
}
