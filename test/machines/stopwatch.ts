// Times the real depackers in the emulators, beside what retropack predicts for them.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { emitSources } from '../../src/emit/index.ts'
import { AssetError } from '../../src/errors.ts'
import { findCall } from '../../src/link/calls.ts'
import { link } from '../../src/link/index.ts'
import { allParts } from '../../src/link/program.ts'
import { runJob } from '../../src/pipeline/job.ts'
import { resolveSettings } from '../../src/request/options.ts'
import { parseRequest } from '../../src/request/request.ts'
import { machines } from '../../src/targets/machines.ts'
import { nameRates, predictMs, totalWork } from '../../src/targets/timing.ts'
import { assembleGame } from '../emit/z80/games.ts'
import { scratch } from '../support/folders.ts'
import { segments } from '../targets/snes/depackers/cartridge.ts'
import { runSteps } from '../targets/snes/depackers/driver.ts'
import { BASE } from './arm.ts'
import { linkGame, runGame } from './arm-game.ts'
import { callZ80 } from './z80.ts'

/** Ticks a millisecond: the SNES's master clock, the Z80's, and the instructions of an 8 MHz ARM2 at two cycles each. */
const speeds = { snes: 21_477.272, coleco: 3579.545, riscos: 4000 }
const settingsByTarget = { snes: { segments, cartridge: 'lorom' }, coleco: { workspace: 0x7000 }, riscos: {} }
const ARM_DESTINATION = 0x100000

/** Each gives the ticks that every `{ part, to }` takes. */
const stopwatches = {
  snes(program, runs) {
    const steps = runs.map(({ part, to }) => ({
      part: allParts(program).indexOf(part),
      to,
      address: to === 'ram' ? 0x7e2000 : 0,
    }))
    return runSteps(program, steps, { timed: true }).map(({ clocks }) => clocks)
  },

  coleco(program, runs) {
    const root = scratch(Object.fromEntries(emitSources(program)))
    const built = { root, manifest: program.settings, banks: [], areas: {} }
    // The game starts with a jump for each run.
    const jumps = runs.map((_, index) => `jp run${index}`)
    const code = runs.flatMap(({ part, to }, index) => [`run${index}:`, `unpack_${to} ${part.label}, 0`, 'ret'])
    const rom = assembleGame(built, [...jumps, ...code])
    return runs.map((_, index) => callZ80(rom, 0x8000 + 3 * index).tStatesWithWaits)
  },

  riscos(program, runs) {
    const root = scratch(Object.fromEntries([...emitSources(program)].map(([name, text]) => [`out/${name}`, text])))
    return runs.map(({ part }) => {
      const trace = join(root, 'trace')
      runGame(linkGame(root, [`unpack_ram ${part.label}, ${ARM_DESTINATION}`]), { trace })
      return countInstructions(trace)
    })
  },
}

/** The program's own instructions in a trace of qemu's. */
export function countInstructions(trace) {
  let instructions = 0
  for (const [, pc] of readFileSync(trace, 'latin1').matchAll(/\[\w+\/(\w+)\//g)) {
    const address = Number.parseInt(pc, 16)
    if (address >= BASE && address < ARM_DESTINATION) instructions++
  }
  return instructions
}

/**
 * Builds one import, such as `a.png?zx0`, and unpacks each packed part to each memory. Gives nothing if the codec does
 * not take the file.
 */
export function timeUnpacking(id, bytes, options) {
  const settings = resolveSettings({ effort: 'fast', ...settingsByTarget[options.target], ...options })
  const request = parseRequest(id, '/', settings.target)
  const outcome = runJob({ path: request.path, bytes, query: request.query, settings })
  if (!outcome.packed) {
    if (/packs only/.test(outcome.failure.message)) return []
    throw new AssetError(`${id}: ${outcome.failure.message}`)
  }
  const program = link([{ ...outcome.packed, request }], settings)
  const destinations = machines[settings.target].table.listDestinations(settings.to).filter((to) => to !== 'cgram')
  const parts = allParts(program).filter(({ stored, pieces }) => !stored && pieces.length === 1)
  const runs = parts.flatMap((part) => destinations.map((to) => ({ part, to })))
  if (runs.length === 0) return []
  return stopwatches[settings.target](program, runs).map((ticks, index) => {
    const { part, to } = runs[index]
    const [piece] = part.pieces
    const work = totalWork(piece, program.uses, settings)
    return {
      title: `${id} ${part.name}`,
      routine: nameRates(findCall(piece, to, settings).depacker, to, settings),
      work,
      packedSize: part.packedSize,
      measuredMs: ticks / speeds[settings.target],
      predictedMs: predictMs(piece, work, to, settings),
    }
  })
}

/** Each codec with the options that choose among its depackers. */
export function listDepackerChoices(target) {
  const codecs = [...new Set(machines[target].table.rows.filter(({ rates }) => !rates).map(({ codec }) => codec))]
  return ['small', 'fast'].flatMap((depacker) => [
    ...codecs.map((codec) => ({ codec, options: { target, depacker } })),
    ...(target === 'snes' ? [{ codec: 'sdd1', options: { target, depacker, cartridge: 'sdd1' } }] : []),
    ...(target === 'riscos' ? [{ codec: 'classic&zx0', options: { target, depacker } }] : []),
  ])
}
