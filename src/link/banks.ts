import type { Settings } from '../request/settings.ts'
import { machines } from '../targets/machines.ts'
import type { Region } from '../targets/target.ts'
import type { Bank, Block, Piece } from './program.ts'

/** Shares the blocks out among as few banks as it can, the largest first, so that none crosses a boundary. */
export function fillBanks(pieces: Piece[], settings: Settings): Bank[] {
  const regions = new Map<string, { region: Region; blocks: Set<Block> }>()
  for (const { codec, block, facts } of pieces) {
    if (facts.executable) continue
    const region = machines[settings.target].regionFor(codec, settings)
    const entry = regions.get(region.name) ?? { region, blocks: new Set() }
    regions.set(region.name, entry)
    entry.blocks.add(block)
  }
  return [...regions.keys()].sort().flatMap((name) => {
    const { region, blocks } = regions.get(name) as { region: Region; blocks: Set<Block> }
    return firstFit([...blocks], region)
  })
}

function firstFit(blocks: Block[], region: Region): Bank[] {
  const used: number[] = []
  const bankOf = new Map<Block, number>()
  for (const block of blocks.toSorted((a, b) => b.bytes.length - a.bytes.length)) {
    const size = Math.ceil(block.bytes.length / region.align) * region.align
    let index = used.findIndex((bytes) => bytes + size <= region.bankSize)
    if (index < 0) index = used.push(0) - 1
    used[index] += size
    bankOf.set(block, index)
  }
  return used.map((_, index) => ({ region, index, blocks: blocks.filter((block) => bankOf.get(block) === index) }))
}
