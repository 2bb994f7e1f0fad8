import fc from 'fast-check'
import { beforeAll, describe, expect, it } from 'vitest'
import { concatBytes, sameBytes } from '../../../src/codecs/bytes.ts'
import { poolTables } from '../../../src/codecs/dan0/pool.ts'
import { packChecked } from '../../../src/codecs/index.ts'
import { memoryWith } from '../../machines/z80.ts'
import { routines, unpackerFor } from '../../machines/z80-depackers.ts'
import { anyData, edgeInputs, filled, fromText, mixed, noise } from '../../support/data.ts'
import { missing } from '../../support/tools.ts'

/** DAN0 stores most data plainly, but codes this in bits. */
const withFewValues = (bytes, count = 22) => bytes.map((byte) => byte % count)

const inputs = {
  ...edgeInputs,
  ...Object.fromEntries([2, 3, 8].map((period) => [`period ${period}`, filled(601).map((_, i) => i % period)])),
  'every distance in the window': withFewValues(noise(900)),
  'a far match': concatBytes([noise(40, 2), filled(9000), noise(40, 2)]),
  'all of VRAM': concatBytes([mixed(2000), filled(12384, 3), mixed(2000)]),
}

const streams = new Map()
/** Four routines share each stream. */
function streamOf(codec, bytes) {
  const key = `${codec} ${Buffer.from(bytes).toString('base64')}`
  if (!streams.has(key)) streams.set(key, packChecked(codec, bytes, { effort: 'fast' }).bytes)
  return streams.get(key)
}

describe.skipIf(missing('sdasz80', 'sdldz80')).each(routines)('$name', (routine) => {
  const { codec, to, lines } = routine
  const field = (name) => lines.find((line) => line.startsWith(`; ${name}:`)).replace(/^.*?: */, '')
  let unpack: ReturnType<typeof unpackerFor>
  beforeAll(() => {
    unpack = unpackerFor(routine)
  })

  /** Checks that it writes these bytes and no others. */
  function expectUnpacks(bytes, address, stream = streamOf(codec, bytes), place = {}) {
    const result = unpack(stream, address, place)
    for (const memory of ['vram', 'ram']) {
      expect(sameBytes(result[memory], memoryWith(memory, memory === to ? [[address, bytes]] : [])), memory).toBe(true)
    }
    return result
  }

  it.each(Object.entries(inputs))('unpacks %s', (_, bytes) => {
    expectUnpacks(bytes, Math.min(0x12fd, 0x4000 - bytes.length))
  })

  it('unpacks any data to any address', () => {
    const data = fc.tuple(anyData(), fc.constantFrom(256, 22, 5)).map(([bytes, count]) => withFewValues(bytes, count))
    const property = fc.property(data, fc.nat(0x3800), (bytes, address) => void expectUnpacks(bytes, address))
    fc.assert(property, { seed: 80, numRuns: 90 })
  })

  it('has the size, the stack use and the clobbered registers that it states', () => {
    const { stack, changed } = expectUnpacks(withFewValues(mixed(3000)), 0x0123)
    expect(unpack.bytes).toBe(routine.bytes)
    expect(`${stack} bytes`).toBe(field('Stack'))
    expect(field('Clobbers').split(', ')).toEqual(expect.arrayContaining(changed))
  })

  it.runIf(codec.startsWith('dan0'))('unpacks tables that steal from each other', () => {
    const texts = ['DANCE', 'ARCADE', 'CASCADE', '\0\0RACE\0CAR', 'DECADENCE DANCED A CADENCE'].map(fromText)
    const tables = [...texts, mixed(400, 5)].map((bytes) => ({ codec, bytes, alone: streamOf(codec, bytes) }))
    const [pool] = poolTables(tables, { effort: 'fast', maxSize: 0x4000 })
    expect(pool.members.some(({ stealsFrom }) => stealsFrom.length > 0)).toBe(true)
    for (const member of pool.members) expectUnpacks(tables[member.table].bytes, 0x01fe, pool.bytes, member)
  })
})
