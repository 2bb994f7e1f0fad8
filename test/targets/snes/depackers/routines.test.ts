import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { concatBytes } from '../../../../src/codecs/bytes.ts'
import { allParts } from '../../../../src/link/program.ts'
import { seededRandom } from '../../../../src/random.ts'
import { list65816Routines } from '../../../../src/targets/snes/routines.ts'
import vectors from '../../../fixtures/sdd1.json' with { type: 'json' }
import { bsnes } from '../../../machines/snes.ts'
import { anyData, edgeInputs, filled, fromHex, mixed, noise } from '../../../support/data.ts'
import { sine, sparse } from '../../../support/signals.ts'
import { missing } from '../../../support/tools.ts'
import { segments } from './cartridge.ts'
import { depackers, kindsOfPart, stepsForKinds } from './cases.ts'
import { runSteps } from './driver.ts'
import { programOf } from './program.ts'

/** Each item to VRAM, and to WRAM across a page or across the banks. */
function runEverywhere(items, options) {
  const program = programOf(items, { segments, ...options })
  const steps = items.flatMap(({ bytes }, part) => [
    { part, to: 'ram', address: (part % 2 ? 0x7f0000 : 0x7e8100) - (bytes.length >> 1) },
    { part, to: 'vram', address: 0x20ff },
  ])
  runSteps(program, steps)
  return program
}

function statedStack({ uses, settings }, name) {
  const header = list65816Routines(uses, settings).find((routine) => routine.name === name)
  const figures = header.lines.flatMap((text) => /^; (?:Stack: +|.*and up to )(\d+)/.exec(text)?.[1] ?? [])
  return figures.reduce((sum, figure) => sum + Number(figure), 0)
}

describe.skipIf(missing('ca65', 'ld65', bsnes))('65816 depackers in bsnes', () => {
  describe.each(depackers)('$title', ({ name, query, options }) => {
    it('unpacks edge and generated inputs', () => {
      const inputs = [...Object.values(edgeInputs), ...fc.sample(anyData(), { seed: 65816, numRuns: 16 })]
      const program = runEverywhere(
        inputs.map((bytes) => ({ query, bytes })),
        options,
      )
      expect(program.footprints.map((depacker) => depacker.name)).toContain(name)
    })

    it.each(['both', 'vram', 'ram'])('unpacks every kind of part with to=%s, within its stated stack', (to) => {
      const program = programOf(kindsOfPart(query), { segments, to, buffer: 0x7e8000, ...options })
      const steps = stepsForKinds().filter((step) => to === 'both' || (step.to === 'ram') === (to === 'ram'))
      const stack = Math.max(...runSteps(program, steps, { interrupts: false }).map((step) => step.stack))
      expect(allParts(program)[4].interleave).toBe(query === 'store' ? undefined : 2)
      expect(stack).toBeLessThanOrEqual(statedStack(program, name))
    })

    it('fills 64 KB from one stream, and more from several', () => {
      const bytes = concatBytes([noise(300), filled(65536 - 900, 3), noise(300), noise(300), mixed(777)])
      const program = programOf([{ query, bytes }], { segments, cartridge: 'hirom', ...options })
      expect(allParts(program)[0].pieces.length).toBeGreaterThan(1)
      runSteps(program, [{ part: 0, to: 'ram', address: 0x7e2000 }])
    })
  })

  it.each(['small', 'fast'])('unpacks each S-DD1 header with only the lines that it needs (%s)', (depacker) => {
    const items = Array.from({ length: 16 }, (_, header) => ({
      query: `sdd1&header=${header}`,
      bytes: mixed(401, header),
    }))
    const bytesOf = (program) => program.footprints.at(-1).bytes
    const all = bytesOf(runEverywhere(items, { depacker }))
    for (const header of [0, 3, 5, 10, 12, 15]) {
      expect(bytesOf(runEverywhere([items[header]], { depacker }))).toBeLessThan(all)
    }
  })

  it.each(['small', 'fast'])('unpacks the S-DD1 vectors, which make every change of state (%s)', (depacker) => {
    const items = vectors.map(({ header, plainHex, packedHex }) => ({
      query: `sdd1&header=${header}`,
      bytes: fromHex(plainHex),
      stream: fromHex(packedHex),
    }))
    const steps = items.map((_, part) => ({ part, to: 'ram', address: 0x7e2000 }))
    expect(runSteps(programOf(items, { segments, depacker }), steps)).toHaveLength(256)
  })

  it('skips through flat stretches of S-DD1, of any length and with any header', () => {
    const random = seededRandom(1)
    const flat = () => [0, 0xff, 0x55, random(256)][random(4)]
    const stretch = (most) => {
      const pair = random(2) ? [flat(), flat()] : filled(2, flat())
      return Uint8Array.from({ length: 1 + random(most) }, (_, at) => pair[at & 1])
    }
    const stretches = () => [4, 12, 24, 200].flatMap((most) => Array.from({ length: 24 }, () => stretch(most)))
    // Planes that flip after every 9 bits teach the flat contexts to expect a change.
    const flipped = (bit) => Math.floor(bit / 9) & 1
    const eightBits = (from) => [0, 1, 2, 3, 4, 5, 6, 7].reduce((byte, bit) => byte * 2 + flipped(from + bit), 0)
    const flipping = (header) =>
      Uint8Array.from({ length: 300 }, (_, at) => (header < 12 ? eightBits(8 * (at >> 1)) : 0xff * flipped(at)))
    const items = Array.from({ length: 16 }, (_, header) => ({
      query: `sdd1&header=${header}`,
      bytes: concatBytes([flipping(header), ...stretches()]),
    }))
    expect(runEverywhere(items, { depacker: 'fast' }).uses).toHaveLength(16)
  })

  it('reads chip streams across 64 KB of ROM', () => {
    const program = runEverywhere([{ query: 'sdd1', bytes: noise(2000) }], { cartridge: 'sdd1' })
    expect(program.banks[0].blocks[0].bytes.length).toBeGreaterThan(0x100)
  })

  it('unpacks DAN0 tables that steal from each other, stored ones too', () => {
    const alphabet = noise(9)
    const spelled = (seed) => noise(40, seed).map((byte) => alphabet[byte % 9])
    const items = [1, 2, 3, 4, 5, 6].map((seed) => ({ query: seed % 2 ? 'dan0' : 'dan0alt', bytes: spelled(seed) }))
    const program = runEverywhere([...items, { query: 'dan0', bytes: noise(99) }])
    expect(allParts(program).some((part) => part.pieces[0].stealsFrom)).toBe(true)
  })

  it('unpacks 3R with and without differences', () => {
    const nearlyFull = noise(600).map((byte) => (byte % 16 ? 200 : 199 - (byte >> 6)))
    const inputs = [sine(256), sparse(1000), noise(300).map((byte) => byte % 6), nearlyFull]
    const { uses } = runEverywhere(inputs.map((bytes) => ({ query: '3r', bytes })))
    expect(new Set(uses.map(({ facts }) => facts.filter))).toEqual(new Set(['none', 'differences']))
    runEverywhere([{ query: '3r', bytes: inputs[1] }])
  })

  it.each(['small', 'fast'])('copies ZX0 matches from as far back as they go (%s)', (depacker) => {
    const bytes = concatBytes([noise(600), filled(32640 - 600), noise(600)])
    expect(runEverywhere([{ query: 'zx0', bytes }], { depacker }).banks[0].blocks[0].bytes.length).toBeLessThan(700)
  })

  it('merges the halves of a large table, and takes chunks past number 255', () => {
    const items = [
      { query: 'rle', bytes: mixed(8192), interleave: true },
      { query: 'store&chunk=220', bytes: mixed(66000) },
    ]
    runSteps(programOf(items, { segments }), [
      { part: 0, to: 'ram', address: 0x7ef000 },
      { part: 0, to: 'vram', address: 0x7000 },
      { part: 1, to: 'ram', address: 0x7e2000, chunk: 299 },
    ])
  })
})
