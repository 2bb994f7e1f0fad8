import { packPalettes } from '../../src/targets/snes/palette/pack.ts'
import { plantedSets } from '../../test/targets/snes/support.ts'
import { printTable, timed } from '../measure.ts'

const kinds = {
  'one palette': { count: 1 },
  '8 full palettes that overlap': { count: 8 },
  'random colours, which cannot fit': { count: 10_000, most: 4 },
}

/** How the SNES palette packer's time grows with the number of different tiles. */
export default async function palettes() {
  const rows = []
  for (const [name, options] of Object.entries(kinds)) {
    for (const tiles of [1_000, 10_000]) {
      const sets = plantedSets(tiles, options)
      const { result, cpuMs } = await timed(() => packPalettes(sets, 15, 8))
      rows.push([name, tiles, 'failure' in result ? result.failure : result.palettes.length, cpuMs])
    }
  }
  printTable('SNES palette packing', ['Tiles drawn from', 'Tiles', 'Sub-palettes', 'CPU ms'], rows)
}
