import type { Settings } from '../request/settings.ts'
import { listFootprints, machines, withCartridge } from '../targets/machines.ts'
import { fillBanks } from './banks.ts'
import type { MakePools, PoolRules } from './blocks.ts'
import { checkBudget, checkCapacityNames, checkFit, checkNames, findOverflow, noteSlowParts } from './checks.ts'
import { cheapest, type LinkPlan, shortlist } from './choose.ts'
import { buildGroups } from './groups.ts'
import { layOut } from './layout.ts'
import { warnOfMismatches } from './mismatches.ts'
import { countCallBytes, type PackedAsset, withSmallerPieces } from './packed.ts'
import { allParts, type Program, romBytes } from './program.ts'

const searchForPools: MakePools = (pooling, tables, options) => pooling.pool(tables, options)

const weighProgram = (program: Program): number =>
  allParts(program).reduce((sum, part) => sum + countCallBytes(part, program.settings), romBytes(program))

/** Makes the decisions that concern more than one asset. */
export function link(packed: PackedAsset[], declared: Settings, makePools = searchForPools): Program {
  const queries = packed.map(({ request }) => request.query)
  const settings = withCartridge(declared, queries)
  function linkSmallest(assets: PackedAsset[], smallPools: boolean): Program {
    const programs = shortlist(assets, settings).map((plan) =>
      buildProgram(assets, plan, settings, { makePools, smallPools }),
    )
    const fitting = programs.filter((program) => !findOverflow(program))
    return cheapest(fitting.length > 0 ? fitting : programs, weighProgram) as Program
  }

  machines[settings.target].checkSettings?.(settings)
  checkCapacityNames(settings)
  const assets = warnOfMismatches(packed)
  let program = linkSmallest(assets, false)
  // Streams that are cut to suit the largest segment pack best. If they find no room, smaller ones may.
  if (settings.capacity !== undefined && findOverflow(program))
    program = linkSmallest(assets.map(withSmallerPieces), true)
  checkNames(program)
  checkBudget(program)
  return { ...program, notes: [...program.notes, ...checkFit(program, declared), ...noteSlowParts(program)] }
}

function buildProgram(packed: PackedAsset[], plan: LinkPlan, settings: Settings, pools: PoolRules): Program {
  const machine = machines[settings.target]
  const assets = layOut(packed, plan, settings, pools)
  const { groups, notes } = buildGroups(assets, settings)
  const pointers = groups.flatMap(({ tables }) => tables.flatMap(({ descriptors }) => descriptors)).length
  const footprints = listFootprints({ ...plan, pointers }, settings)
  const codeBytes = footprints.reduce((sum, { bytes }) => sum + bytes, 0)
  const pieces = allParts({ assets }).flatMap((part) => part.pieces)
  const uses = plan.unpacked.flat()
  return {
    settings,
    assets,
    groups,
    banks: fillBanks(pieces, codeBytes, settings),
    uses,
    footprints,
    notes: [...(machine.notesOn?.(uses, settings) ?? []), ...notes],
  }
}
