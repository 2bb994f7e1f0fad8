import { describe, expect, it } from 'vitest'
import { allParts } from '../../../../src/link/program.ts'
import { snesMachine } from '../../../../src/targets/snes/machine.ts'
import { bsnes } from '../../../machines/snes.ts'
import { missing } from '../../../support/tools.ts'
import { assemblers, segments } from './cartridge.ts'
import { depackers, mapWithNewTiles } from './cases.ts'
import { runSteps } from './driver.ts'
import { programOf } from './program.ts'

const CLOCKS_PER_MICROSECOND = 21.477

/** With 257 entries the S-DD1 chip leaves the last low byte to the CPU. */
function link(query, options) {
  const items = [
    { query, bytes: mapWithNewTiles(400, 0), mapFilter: true },
    { query, bytes: mapWithNewTiles(257, 700), mapFilter: true, interleave: true },
    { query, bytes: mapWithNewTiles(512, 900), mapFilter: true, interleave: true },
  ]
  const program = programOf(items, { segments, buffer: 0x7e8000, ...options })
  expect(allParts(program).map(({ mapFilter, interleave }) => [mapFilter, interleave])).toEqual([
    ['next-tile', undefined],
    ['next-tile', 2],
    ['next-tile', 2],
  ])
  return program
}

/** The one to WRAM crosses the end of bank $7E, and the one to VRAM ends at its top. */
const steps = [0, 1, 2].flatMap((part) => [
  { part, to: 'vram', address: 0x7e00 },
  { part, to: 'ram', address: 0x7eff01 },
])

describe.skipIf(missing('ca65', 'ld65', '64tass', bsnes))('the map filter in bsnes', () => {
  it.each(depackers.filter(({ query }) => query !== 'store'))('is undone after $title', ({ query, options }) => {
    runSteps(link(`${query}&group=all`, options), [...steps, ...steps.map((step) => ({ ...step, runTime: true }))])
  })

  it.each(['vram', 'ram'])('needs only the lines for to=%s', (to) => {
    runSteps(
      link('zx0', { to }),
      steps.filter((step) => step.to === to),
    )
  })

  for (const assembler of assemblers) {
    it(`assembles with ${assembler}`, () => {
      runSteps(link('zx0', { assembler }), steps)
    })
  }

  it('takes the time that is predicted', () => {
    const items = [true, false].map((mapFilter) => ({ query: 'sdd1', bytes: mapWithNewTiles(1024, 0), mapFilter }))
    const program = programOf(items, { segments, cartridge: 'sdd1' })
    const [filteredMs, plainMs] = allParts(program).map(({ pieces }) => pieces[0].unpackMs)
    expect((1000 * (filteredMs - plainMs)) / 2048).toBeCloseTo(snesMachine.mapFilter.rates.vram, 1)
    for (const [to, address] of Object.entries({ vram: 0, ram: 0x7e4000 })) {
      const both = [0, 1].map((part) => ({ part, to, address }))
      const [filtered, plain] = runSteps(program, both, { timed: true })
      const rate = (filtered.clocks - plain.clocks) / CLOCKS_PER_MICROSECOND / 2048
      expect(rate / snesMachine.mapFilter.rates[to]).toBeCloseTo(1, 1)
    }
  })
})
