import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { emitSources } from '../../../src/emit/index.ts'
import { bsnes } from '../../machines/snes.ts'
import { mixed, noise } from '../../support/data.ts'
import { scratch } from '../../support/folders.ts'
import { missing, run } from '../../support/tools.ts'
import { assemble, assemblers, invocation, segments } from '../../targets/snes/depackers/cartridge.ts'
import { kindsOfPart, stepsForKinds } from '../../targets/snes/depackers/cases.ts'
import { cartridgeFor, runSteps } from '../../targets/snes/depackers/driver.ts'
import { programOf } from '../../targets/snes/depackers/program.ts'

const queries = ['store', 'sdd1', 'zx0', 'rle', 'dan0alt', 'dan0', '3r']
const as = (assembler, program) => ({ ...program, settings: { ...program.settings, assembler } })
const CODE = 0x10000

describe.skipIf(missing('ca65', 'ld65', '64tass', bsnes))('65816 dialects', () => {
  describe.each(assemblers.slice(1))('%s', (assembler) => {
    it.each([
      { cartridge: 'sdd1', depacker: 'small' },
      { cartridge: 'lorom', depacker: 'fast', prefix: 'gfx_' },
      { cartridge: 'hirom', depacker: 'small' },
    ])('gives what ca65 gives, and it runs: %j', (options) => {
      const headers = [0, 4, 15].map((header) => ({ query: `sdd1&header=${header}`, bytes: mixed(99) }))
      const items = queries.flatMap((query) => kindsOfPart(`${query}&group=all`))
      const program = programOf([...items, ...headers], { segments, assembler, ...options })
      const byMacro = queries.flatMap((_, i) => stepsForKinds(6 * i))
      const steps = byMacro.map((step, i) => ({ ...step, runTime: i % 3 === 0 }))
      const rom = cartridgeFor(program, steps)
      // WLA-DX chooses its own places, and with asar the chip's streams have LoROM addresses.
      if (assembler === '64tass' || (assembler === 'asar' && options.cartridge !== 'sdd1')) {
        expect(Buffer.compare(rom, cartridgeFor(as('ca65', program), steps))).toBe(0)
      } else {
        runSteps(program, steps, { rom })
      }
    })
  })

  it('emits exactly the bytes that it counts, for any mix of parts', () => {
    const item = fc.record({
      kind: fc.nat(5),
      query: fc.constantFrom(...queries, 'sdd1&header=1', 'sdd1&header=6', 'sdd1&header=13'),
      to: fc.constantFrom('vram', 'ram', 'both', 'both&group=all', 'vram&group=all', 'ram&descriptors'),
    })
    const options = fc.record({
      cartridge: fc.constantFrom('sdd1', 'lorom'),
      depacker: fc.constantFrom('small', 'fast'),
      guard: fc.constantFrom(undefined, { enter: 'hush', leave: 'resume' }),
    })
    const check = (items, options) => {
      const parts = items.map(({ kind, query, to }) => kindsOfPart(`${query}&to=${to}`)[kind])
      const program = programOf(parts, { segments, ...options })
      const labels = { hush: 0x7e2000, resume: 0x7e2001 }
      const rom = assemble(program, [], labels)
      expect(rom.codeBytes).toBe(program.footprints.reduce((sum, { bytes }) => sum + bytes, 0))
      const code = (image) => Buffer.from(image.subarray(CODE, CODE + 0x8000)).toString('hex')
      expect(code(assemble(as('64tass', program), [], labels))).toBe(code(rom))
    }
    fc.assert(fc.property(fc.array(item, { minLength: 1, maxLength: 3 }), options, check), { seed: 2, numRuns: 30 })
  })

  it.each([
    ['ca65', ['assets.s']],
    ['64tass', ['-q', '--flat', 'assets.s']],
  ])('%s assembles assets.s on its own', (assembler, args) => {
    const program = programOf(queries.flatMap(kindsOfPart), { assembler, cartridge: 'sdd1' })
    const source = emitSources(program).get('assets.s')
    run(assembler, args, { cwd: scratch({ 'assets.s': source }) })
    for (const field of ['In: ', 'Changes: ', 'Stack: ', 'Size: ', 'This routine may go into any game']) {
      expect(source.split(`\n; ${field}`)).toHaveLength(
        program.footprints.filter(({ name }) => name !== 'chunk-tables').length + 1,
      )
    }
  })

  describe.each(assemblers)('the macros of %s', (assembler) => {
    const items = [
      { query: 'rle&dataOnly', bytes: mixed(64) },
      { query: 'rle&to=vram', bytes: mixed(600) },
      { query: 'zx0', bytes: mixed(600) },
      { query: 'rle&to=ram', bytes: mixed(64) },
    ]
    const attempt = (macro, part, address, options = {}) =>
      assemble(programOf(items, { segments, assembler, ...options }), [invocation(assembler, macro, part, address)])

    it.each([
      ['unpack_vram', 'p0_data', 'p0_data is dataOnly'],
      ['unpack_ram', 'p1_data', 'p1_data was built with to=vram. Use to=both'],
      ['unpack_cgram', 'p3_data', 'p3_data was built with to=ram'],
      ['unpack_cgram', 'p1_data', 'p1_data takes 600 bytes, but CGRAM has room for 512'],
      ['unpack_vram_chunk', 'p1_data', 'p1_data has no chunks'],
      ['unpack_vram', 'p9_data', 'p9_data'],
    ])('refuse %s %s', (macro, part, message) => {
      expect(() => attempt(macro, part, 0)).toThrow(message)
    })

    // WLA-DX has no assertion that waits for the linker.
    it.skipIf(assembler === 'wla-dx').each([
      ['unpack_vram', 0x7f00, 'does not fit VRAM'],
      ['unpack_ram', 0x7fff00, 'does not fit WRAM'],
      ['unpack_ram', 0x001f00, 'does not fit WRAM'],
      ['unpack_ram', 0x700000, 'does not fit WRAM'],
    ])('refuse %s at %i', (macro, address, message) => {
      expect(() => attempt(macro, 'p2_data', address)).toThrow(`p2_data ${message}`)
    })

    it.each(['vram', 'cgram'])('name the run-time routine when a variable is given as a %s address', (to) => {
      const program = programOf([{ query: 'rle', bytes: mixed(2) }], { segments, assembler })
      const use = [invocation(assembler, `unpack_${to}`, 'p0_data', 'where')]
      expect(() => assemble(program, use, { where: 0x7e2000 })).toThrow(`call unpack_to_${to}`)
      // In low RAM only its being a label gives it away, which asar cannot ask, nor ca65 of an import.
      if (assembler === 'asar') return
      const inLowRam = () =>
        assembler === 'ca65' ? assemble(program, ['where: .res 2', ...use]) : assemble(program, use, { where: 0x10 })
      expect(inLowRam).toThrow('takes the place of this label')
    })

    it('take a constant as the address without a word, in any scope', () => {
      const use = (address) => invocation(assembler, 'unpack_vram', 'p0_data', address)
      const define = (name, value) => (assembler === 'wla-dx' ? `.define ${name} ${value}` : `${name} = ${value}`)
      const uses = [use('PLACE'), use('NEXT'), use('PLACE+1')]
      const scoped = { ca65: ['.proc load', ...uses, '.endproc'], '64tass': ['load .block', ...uses, '.bend'] }
      const script = [define('PLACE', '$1000'), define('NEXT', 'PLACE+2'), ...uses, ...(scoped[assembler] ?? [])]
      expect(() => assemble(programOf([items[1]], { segments, assembler }), script)).not.toThrow()
    })

    it('take an asset whose name is the start of their own', () => {
      const names = ['rp', 'unpack'].map((name) => ({ query: `zx0&descriptors&name=${name}`, bytes: mixed(64) }))
      const steps = [0, 1].map((part) => ({ part, to: 'vram', address: 0x100 }))
      runSteps(programOf(names, { segments, assembler }), steps)
    })

    it('find the data that shares a segment with the code', () => {
      const shared = {
        segments: { code: 'DEPACK', data: ['DEPACK', 'PACKED'] },
        capacity: { DEPACK: 3000, PACKED: 9000 },
      }
      const parts = [1, 2, 3].map((seed) => ({ query: 'zx0', bytes: noise(1200, seed) }))
      const program = programOf(parts, { assembler, ...shared })
      expect(program.banks.map(({ segment }) => segment)).toEqual(['DEPACK', 'PACKED'])
      runSteps(
        program,
        [0, 1, 2].map((part) => ({ part, to: 'vram', address: 0x100 })),
      )
    })

    it("take the game's own labels as the address and the buffer", () => {
      const program = programOf([items[2]], { segments, assembler, buffer: 'spare' })
      const labels = { spare: 0x7f4000, level: 0x7f8000, small: 0x000600 }
      const steps = [
        { part: 0, to: 'vram', address: 0x100 },
        { part: 0, to: 'ram', address: labels.level + 2, written: 'level+2' },
        { part: 0, to: 'ram', address: labels.small, written: 'small' },
      ]
      const rom = cartridgeFor(program, steps, labels)
      runSteps({ ...program, settings: { ...program.settings, buffer: labels.spare } }, steps, { rom })
    })
  })

  describe('linking with ca65', () => {
    function link(query, options, start) {
      const source = emitSources(programOf([{ query, bytes: noise(600) }], options)).get('assets.s')
      const config = `MEMORY { A: start = $808000, size = $8000; B: start = ${start}, size = $10000; }
SEGMENTS { CODE: load = A; RODATA: load = B, optional = yes; SDD1: load = B, optional = yes; }`
      const cwd = scratch({ 'assets.s': source, 'game.cfg': config })
      run('ca65', ['assets.s'], { cwd })
      run('ld65', ['-C', 'game.cfg', 'assets.o'], { cwd })
    }

    it('keeps chip streams in banks $C0 and up, and within a megabyte', () => {
      link('sdd1', { cartridge: 'sdd1' }, '$c0ff00')
      expect(() => link('sdd1', { cartridge: 'sdd1' }, '$818000')).toThrow(
        'p0_data in SDD1 must be linked in banks $C0',
      )
      expect(() => link('sdd1', { cartridge: 'sdd1' }, '$cfff00')).toThrow('crosses a megabyte')
    })

    it('keeps other streams within a bank', () => {
      link('rle', {}, '$81f000')
      expect(() => link('rle', {}, '$81ff00')).toThrow('p0_data in RODATA crosses a bank')
    })
  })
})
