// What real cartridges and real games need, and an emulator would let pass.
import { describe, expect, it } from 'vitest'
import { concatBytes } from '../../../../src/codecs/bytes.ts'
import { emitSources } from '../../../../src/emit/index.ts'
import { bsnes } from '../../../machines/snes.ts'
import { filled, mixed, noise } from '../../../support/data.ts'
import { missing } from '../../../support/tools.ts'
import { assemble, segments } from './cartridge.ts'
import { disturbingHandler, kindsOfPart, stepsForKinds } from './cases.ts'
import { cartridgeFor, GIVEN, HANDLER, runSteps } from './driver.ts'
import { programOf } from './program.ts'

/** The driver leaves these bytes of WRAM alone, and does not compare them. */
const [LOG_LENGTH, LOG] = [0x40, 0x100]
const bothWays = (steps) => steps.flatMap((step) => [step, { ...step, runTime: true }])

/** Runs the steps with the depackers' one write to $4801 diverted to a routine that first notes the channel's size. */
function listChipTransfers(program, steps) {
  const channel = program.settings.dmaChannel ?? 0
  const rom = Buffer.from(cartridgeFor(program, steps))
  const start = rom.indexOf(Buffer.from([0x8d, 0x01, 0x48]), 0x10000)
  // pha, pla, sta $420b
  expect([...rom.subarray(start + 3, start + 8)]).toEqual([0x48, 0x68, 0x8d, 0x0b, 0x42])
  rom.set([0x20, 0x00, 0xff], start)
  const logger = [
    [0xae, LOG_LENGTH, 0], // ldx LOG_LENGTH
    [0xad, 0x05 + 16 * channel, 0x43, 0x9d, 0, LOG >> 8, 0xe8], // lda DAS, sta LOG,x, inx
    [0xad, 0x06 + 16 * channel, 0x43, 0x9d, 0, LOG >> 8, 0xe8],
    [0x8e, LOG_LENGTH, 0], // stx LOG_LENGTH
    [0xa9, 1 << channel, 0x8d, 0x01, 0x48, 0x60], // lda #bit, sta $4801, rts
  ]
  rom.set(logger.flat(), 0x17f00)
  let wram = null
  const prepare = (snes) => (wram = snes.wram.fill(0, LOG_LENGTH, LOG_LENGTH + 2))
  runSteps(program, steps, { rom, prepare })
  return [...new Uint16Array(wram.slice(LOG, LOG + wram[LOG_LENGTH]).buffer)]
}

describe.skipIf(missing('ca65', 'ld65', bsnes))('the S-DD1 chip', () => {
  const onChip = (items, options = {}) => programOf(items, { segments, cartridge: 'sdd1', ...options })
  const query = 'sdd1&header=0&group=all'
  const long = (size) => concatBytes([noise(100, size), filled(size - 200, 3), noise(100, size + 1)])

  it.each([
    [1, []],
    [2, [2]],
    [17, [16]],
    [511, [510]],
  ])('sends %i bytes as %j to every memory', (size, sizes) => {
    const steps = bothWays([
      { part: 0, to: 'vram', address: 0x1000 },
      { part: 0, to: 'cgram', address: 0 },
      { part: 0, to: 'ram', address: 0x7f0000 - size + 1 },
      { part: 1, to: 'vram', address: 0x2000 },
      { part: 2, to: 'vram', address: 0x3000 },
    ])
    const items = [undefined, 'low', 'high'].map((lane) => ({ query, bytes: noise(size), lane }))
    expect(listChipTransfers(onChip(items), steps)).toEqual(steps.flatMap(() => sizes))
  })

  it('never sends 65,536 bytes', () => {
    const program = onChip([65536, 65535, 65537].map((size) => ({ query, bytes: long(size) })))
    const steps = [
      ...bothWays([{ part: 0, to: 'vram', address: 0 }]),
      ...[0, 1, 2].map((part) => ({ part, to: 'ram', address: 0x7e2000 + part })),
    ]
    expect(listChipTransfers(program, steps)).toEqual(steps.map(() => 65534))
  })

  it('sends even chunks, whatever their size', () => {
    const program = onChip([
      { query: `${query}&chunk=100`, bytes: noise(251) },
      { query: `${query}&chunk=65536`, bytes: concatBytes([long(65536), long(65535), noise(34)]) },
    ])
    const chunks = [0, 1].flatMap((part) => [0, 1, 2].map((chunk) => ({ part, chunk, at: true })))
    const steps = bothWays(chunks.map((chunk) => ({ ...chunk, to: 'vram', address: 0 })))
    expect(listChipTransfers(program, steps)).toEqual([100, 100, 50, 65534, 65534, 32].flatMap((size) => [size, size]))
    expect(assemble(program, []).codeBytes).toBe(program.footprints.reduce((sum, { bytes }) => sum + bytes, 0))
  })

  it('sends an even share of an interleaved map, on the channel that is asked for', () => {
    const program = onChip([{ query, bytes: mixed(514), interleave: true }], { dmaChannel: 5 })
    const steps = bothWays([{ part: 0, to: 'vram', address: 0x100 }])
    expect(listChipTransfers(program, steps)).toEqual([514, 256, 514, 256])
    expect(emitSources(program).get('assets.inc')).toMatch(/DMA channel 5[\s\S]*HDMA reads wrong bytes from ROM/)
  })
})

describe.skipIf(missing('ca65', 'ld65', bsnes))("the game's interrupt", () => {
  const items = ['store', 'zx0', 'dan0alt', 'sdd1'].flatMap((query) => kindsOfPart(`${query}&group=all`))
  const steps = [0, 6, 12, 18]
    .flatMap((first) => stepsForKinds(first))
    .map((step, i) => ({ ...step, runTime: i % 4 < 2 }))
  const [DEPTH, SEEN] = [0x42, 0x44]
  // Each notes the D and DB that it was given, and spoils every other register.
  const guardRoutine = (name, change) => [
    ...[`.export ${name}`, `${name}:`, '.a16', '.i16', `lda f:${DEPTH}`, change, `sta f:${DEPTH}`],
    ...['tdc', `sta f:${SEEN}`, 'phb', 'phb', 'pla', `sta f:${SEEN + 2}`, 'ldx #$ffff', 'txy', 'sep #$39', 'rtl'],
  ]
  const guards = [...guardRoutine('hush', 'inc a'), ...guardRoutine('resume', 'dec a')]
  const guard = { enter: 'hush', leave: 'resume' }

  function runDisturbed(options, someSteps) {
    const program = programOf(items, { segments, dmaChannel: 3, ...options })
    const rom = cartridgeFor(program, someSteps, {}, guards)
    // lda f:DEPTH, beq to the handler, rtl
    rom.set([0xaf, DEPTH, 0, 0, 0xf0, 1, 0x6b, ...disturbingHandler], 0x7000)
    let wram = null
    const prepare = (snes) => {
      wram = snes.wram.fill(0, DEPTH, SEEN + 4)
      wram.set([0x00, 0xf0, 0x80], HANDLER)
    }
    runSteps(program, someSteps, { rom, prepare })
    return wram
  }

  it('spoils uploads that have no guard', () => {
    expect(() => runDisturbed({}, steps)).toThrow(/[VC]G?RAM has/)
  })

  it('is kept away by the guard, which is left as often as it is entered', () => {
    expect(runDisturbed({ guard }, steps)[DEPTH]).toBe(0)
  })

  it.each([false, true])("gives the guard the caller's D and DB, and only for video memory (%s)", (runTime) => {
    const wram = runDisturbed({ guard }, [{ part: 0, to: 'cgram', address: 0, runTime }])
    expect(wram.slice(SEEN, SEEN + 3)).toEqual(wram.slice(GIVEN + 6, GIVEN + 9))
    const toRam = runDisturbed({ guard }, [{ part: 0, to: 'ram', address: 0x7e2000, runTime }])
    expect([...toRam.slice(SEEN, SEEN + 3)]).toEqual([0, 0, 0])
  })
})
