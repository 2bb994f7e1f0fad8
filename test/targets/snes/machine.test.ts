import { describe, expect, it } from 'vitest'
import { depackersAt } from '../../../src/emit/65816/machine-code.ts'
import { allBlocks, allParts } from '../../../src/link/program.ts'
import { resolveSettings } from '../../../src/request/options.ts'
import { canUnpack, describeSupport, listFootprints } from '../../../src/targets/machines.ts'
import { snesMachine } from '../../../src/targets/snes/machine.ts'
import { bsnes } from '../../machines/snes.ts'
import { missing } from '../../support/tools.ts'
import { ROM_SIZE, withDriver } from './depackers/cartridge.ts'
import { kindsOfPart, stepsForKinds } from './depackers/cases.ts'
import { AFTER, BEFORE, runSteps } from './depackers/driver.ts'
import { programOf } from './depackers/program.ts'

const settings = (options = {}) => resolveSettings({ target: 'snes', cartridge: 'lorom', ...options })
const use = (codec, more = {}) => ({ codec, facts: {}, start: 0, size: 2048, to: 'both', ...more })
const namesFor = (uses, options) =>
  listFootprints({ unpacked: uses.map((one) => [one]), tabled: [] }, settings(options)).map(({ name }) => name)

describe('the SNES as a machine', () => {
  it.each([
    use('squeeze'),
    use('zx0', { facts: { classic: true } }),
    use('zx0', { facts: { backwards: true } }),
    use('3r', { facts: { bits: 16 } }),
    use('3r', { facts: { bits: 8, filter: 'second-differences' } }),
    use('rle', { interleave: 2, size: 2047 }),
    use('rle', { interleave: 2, size: 512 }),
    use('sdd1', { interleave: 2, size: 0x10000 }),
  ])('cannot unpack %j', (stream) => {
    expect(canUnpack(stream, settings())).toBe(false)
  })

  it('brings in only the routines in use', () => {
    expect(namesFor([])).toEqual([])
    expect(namesFor([use('zx0', { to: 'ram' })])).toEqual(['call', 'zx0-small'])
    expect(namesFor([use('sdd1')], { cartridge: 'sdd1' })).toEqual(['call', 'open', 'dma', 'sdd1-chip'])
    expect(namesFor([use('sdd1')])).toEqual(['call', 'open', 'port', 'sdd1-software'])
  })

  it('unpacks ZX0 to WRAM in 185 bytes or fewer, all told', () => {
    const routines = snesMachine.listRoutines([[use('zx0', { to: 'ram' })]], settings())
    expect(routines.reduce((sum, { bytes }) => sum + bytes, 0)).toBeLessThanOrEqual(185)
  })

  it('mentions the default buffer only when it is used', () => {
    expect(snesMachine.notesOn([use('zx0')], settings())[0]).toContain('$7F0000 to $7F07FF')
    expect(snesMachine.notesOn([use('zx0')], settings({ buffer: 'scratch' }))).toEqual([])
    expect(snesMachine.notesOn([use('zx0', { to: 'ram' }), use('rle', { interleave: 2 })], settings())).toEqual([])
  })

  it.each(['buffer', 'workspace'])('refuses a %s outside WRAM', (option) => {
    for (const place of [0x2000, 0x7dffff, 0x800000]) {
      expect(() => programOf([], { [option]: place })).toThrow(`the ${option} 0x${place.toString(16)} is not in WRAM`)
    }
    for (const place of [0x7e0000, 0x7fffff, 'scratch']) expect(programOf([], { [option]: place }).assets).toEqual([])
  })

  it('cuts ZX0 streams to the room that the buffer has', () => {
    expect(describeSupport('zx0', settings({ buffer: 0x7fe000 })).largestStream).toBe(0x2000)
  })
})

describe.skipIf(missing('ca65', 'ld65', bsnes))('the depackers as machine code', () => {
  it.each(['sdd1', 'lorom'])('run wherever they are put (%s)', (cartridge) => {
    const queries = ['store', 'sdd1', 'zx0', 'rle', 'dan0alt', 'dan0', '3r']
    const program = programOf(queries.flatMap(kindsOfPart), { cartridge })
    const rom = new Uint8Array(ROM_SIZE)
    const addresses = new Map()
    let at = 0x20000
    for (const block of allBlocks(program)) {
      const start =
        block.label.match(/^p([6-9]|1[01])_/) && cartridge === 'sdd1' ? 0xc00000 + at : 0x848000 + at - 0x20000
      rom.set(block.bytes, at)
      const view = new DataView(rom.buffer, at)
      for (const pointer of block.pointers) view.setUint16(pointer, view.getUint16(pointer, true) + start, true)
      for (const { name, offset } of block.labels) addresses.set(name, start + offset)
      at += block.bytes.length
    }
    const { bytes, call } = depackersAt(0x8281f3, program.settings)
    rom.set(bytes, 0x101f3)

    const jsl = (address) => [0x22, address & 255, (address >> 8) & 255, address >> 16]
    const steps = queries
      .flatMap((_, i) => stepsForKinds(6 * i))
      .filter(({ chunk, address }) => chunk === undefined && address < 0x800000)
    const script = steps.flatMap(({ part, to, address }) => [
      ...jsl(BEFORE),
      ...allParts(program)[part].pieces.flatMap((piece) =>
        call(allParts(program)[part], piece, to, address, (label) => addresses.get(label)),
      ),
      ...jsl(AFTER),
    ])
    rom.set(script, 0x8000)
    expect(runSteps(program, steps, { rom: withDriver(rom, cartridge) })).toHaveLength(steps.length)
  })
})
