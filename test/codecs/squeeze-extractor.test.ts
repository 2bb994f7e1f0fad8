import { describe, expect, it } from 'vitest'
import { readSource } from '../../scripts/derive/sources.ts'
import { concatBytes, sameBytes } from '../../src/codecs/bytes.ts'
import extractors from '../../src/codecs/squeeze/derived.json'
import { pack } from '../../src/core.ts'
import { takeBranches } from '../../src/targets/assembly.ts'
import { armTools, BASE, runRiscos, UNTOUCHED, unportable } from '../machines/arm.ts'
import { filled, noise } from '../support/data.ts'
import { awkwardWords, codeLike, words } from '../support/signals.ts'
import { missing } from '../support/tools.ts'

const OS_EXIT = 0xef000011
const starts = { 'an AIF': [0xe1a00000, OS_EXIT], 'an old AIF': [0xfb000000, OS_EXIT], 'a plain file': [OS_EXIT] }

function squeezed(start, body) {
  const program = concatBytes([words(start), body])
  const file = pack('squeeze', program, { executable: true, effort: 'fast' })
  expect(file.length).toBeLessThan(program.length)
  return { program, file }
}

describe.skipIf(missing(...armTools))('the self-extractor', () => {
  const bodies = {
    code: concatBytes([codeLike(2000), [1, 2, 3]]),
    zeros: filled(3000),
    'noise under a few zeros': concatBytes([noise(40_000), filled(7000)]),
    'noise over a few zeros': concatBytes([filled(7000), noise(40_000)]),
    'awkward tables': concatBytes(Object.values(awkwardWords)),
  }

  const cases = [
    ...Object.keys(bodies).map((body) => ['an AIF', body]),
    ['an old AIF', 'code'],
    ['a plain file', 'code'],
    ['a plain file', 'noise under a few zeros'],
  ]

  it.each(cases)('restores %s of %s, syncs twice and enters it', (kind, body) => {
    const start = starts[kind]
    const { program, file } = squeezed(start, bodies[body])
    const { calls, memory } = runRiscos(file, { memorySize: 1 << 17 })
    expect(sameBytes(memory.subarray(0, program.length), program)).toBe(true)
    expect(calls.map(({ name }) => name).join()).toBe(
      'OS_GetEnv,OS_SynchroniseCodeAreas,OS_SynchroniseCodeAreas,OS_Exit',
    )
    expect(calls[3].registers[15]).toBe(BASE + 4 * start.length)
    expect(calls[3].registers.slice(13, 15)).toEqual(calls[0].registers.slice(13, 15))
  })

  it('never overtakes its data, however closely the output follows', () => {
    for (let seed = 1; seed <= 12; seed++) {
      const { program, file } = squeezed([OS_EXIT], concatBytes([codeLike(40, seed), filled(1000)]))
      expect(sameBytes(runRiscos(file, { memorySize: 4096 }).memory.subarray(0, program.length), program)).toBe(true)
    }
  })

  it('stays within the memory that it asks for, and with less stops before harming anything', () => {
    const { program, file } = squeezed(starts['an AIF'], bodies['noise under a few zeros'])
    const used = runRiscos(file).memory.findLastIndex((byte) => byte !== UNTOUCHED) + 1
    const enough = runRiscos(file, { memorySize: used + 4 })
    expect(sameBytes(enough.memory.subarray(0, program.length), program)).toBe(true)

    const { calls, memory } = runRiscos(file, { memorySize: used - 4 })
    expect(calls.map(({ name }) => name)).toEqual(['OS_GetEnv', 'OS_GenerateError'])
    expect(memory.toString('latin1', calls[1].registers[0] - BASE + 4)).toMatch(/^Not enough memory[ \w]*\0/)
    expect(sameBytes(memory, concatBytes([file, filled(memory.length - file.length, UNTOUCHED)]))).toBe(true)
  })

  it("is smaller than Acorn's, right in both modes, and not one that the OS would patch", () => {
    const source = takeBranches(readSource('src/codecs/squeeze/arm/extractor.s'), ['AIF', 'NEW_AIF'])
    expect(unportable(source.join('\n'))).toEqual([])
    for (const code of Object.values(extractors).map((base64) => Buffer.from(base64, 'base64'))) {
      expect(code.length).toBeLessThan(752)
      expect(code.includes(words([0xe8b5000f, 0xe8a7000f]))).toBe(false)
    }
  })
})
