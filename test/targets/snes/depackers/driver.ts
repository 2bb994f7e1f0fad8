// The host's side of driver.s: it runs one macro after another, and checks all that each may and may not do.
import { deepStrictEqual, ok } from 'node:assert'
import { partsOf } from '../../../../src/link/program.ts'
import { seededRandom } from '../../../../src/random.ts'
import { bootSnes } from '../../../machines/snes.ts'
import { noise } from '../../../support/data.ts'
import { assemble, invocation, withDriver } from './cartridge.ts'

const [READY, FRAMES, GIVEN, FOUND, STARTED, ENDED] = [0, 4, 0x10, 0x20, 0x30, 0x34]
/** Below FREE, WRAM is the driver's. The stack's room is far more than any depacker takes. */
const [COLOURS, FREE, STACK, STACK_TOP] = [0x200, 0x400, 0x1e00, 0x1ff8]
export const [BEFORE, AFTER] = [0x808000, 0x808003]

/** A step is `{ part, to, address, written?, chunk? }`: `part` is an index, and `written` the address's source text. */
export function cartridgeFor(program, steps, labels = {}) {
  const { assembler, prefix, cartridge } = program.settings
  const parts = partsOf(program)
  const script = steps.flatMap(({ part, to, address, written = address, chunk }) => [
    `    jsl $${BEFORE.toString(16)}`,
    invocation(assembler, `${prefix}unpack_${to}${chunk === undefined ? '' : '_chunk'}`, parts[part].label, written),
    `    jsl $${AFTER.toString(16)}`,
  ])
  return withDriver(assemble(program, script, labels), cartridge)
}

/**
 * Throws unless every step writes the right bytes, no others, and keeps the registers. Returns the stack that each
 * took, which is exact with `interrupts` off, and with `timed` its master clocks.
 */
export function runSteps(
  program,
  steps,
  { rom = cartridgeFor(program, steps), interrupts = true, timed = false, core } = {},
) {
  const snes = bootSnes(rom, core)
  const { wram, vram } = snes
  const random = seededRandom(steps.length)
  const wait = () => snes.runUntil(() => wram[READY] === 0x80)
  wait()
  wram.set(noise(wram.length - STACK_TOP, 2), STACK_TOP)
  vram.set(noise(vram.length, 3))

  return steps.map((step) => {
    const part = partsOf(program)[step.part]
    const given = registersFor(step, random)
    wram.set(given, GIVEN)
    wram.fill(0xa5, STACK, STACK_TOP - 8)
    const wanted = { ram: wram.slice(), vram: vram.slice(), cgram: wram.slice(COLOURS, FREE) }
    write(wanted, part, step, program.settings)
    wram.set([0, interrupts ? 0x80 : 0, Number(timed)], READY)
    wait()

    const title = `${part.label} (${part.codec}, ${part.bytes.length} bytes) to ${step.to} ${step.address.toString(16)}`
    compare(`${title}: WRAM`, wram, wanted.ram, STACK_TOP)
    compare(`${title}: low WRAM`, wram.subarray(0, STACK), wanted.ram.subarray(0, STACK), FREE)
    compare(`${title}: VRAM`, vram, wanted.vram)
    // Colours have 15 bits, and the sixteenth reads as anything.
    const colours = (bytes) => bytes.map((byte, at) => (at & 1 ? byte & 0x7f : byte))
    compare(`${title}: CGRAM`, colours(wram.subarray(COLOURS, FREE)), colours(wanted.cgram))
    deepStrictEqual(
      [...wram.subarray(FOUND, FOUND + 12)],
      [...given, (STACK_TOP - 4) & 255, STACK_TOP >> 8],
      `${title}: registers`,
    )
    const stack = STACK_TOP - STACK - wram.subarray(STACK).findIndex((byte) => byte !== 0xa5)
    return { stack, clocks: clocksIn(wram) }
  })
}

/** Any values, widths and flags, decimal mode included, as driver.s lays them out. */
function registersFor({ chunk }, random) {
  const bytes = Array.from({ length: 10 }, () => random(256))
  if (chunk !== undefined) bytes.splice(2, 2, chunk & 255, chunk >> 8)
  if (chunk > 255) bytes[9] &= ~0x10
  if (bytes[9] & 0x10) bytes[3] = bytes[5] = 0
  return bytes
}

function write(memories, part, { to, address, chunk }, { buffer = 0x7f0000 }) {
  const pieces = chunk === undefined ? part.pieces : [part.pieces[chunk]]
  for (const { start, size, interleave } of pieces) {
    for (let i = start; i < start + size; i++) {
      if (to === 'ram')
        memories.ram[(address >> 17 === 0x3f ? address & 0x1ffff : address & 0x1fff) + i] = part.bytes[i]
      else if (to === 'vram' && part.lane)
        memories.vram[(address + i) * 2 + Number(part.lane === 'high')] = part.bytes[i]
      else memories[to][address * 2 + i] = part.bytes[i]
      if (part.codec !== 'zx0' || to === 'ram') continue
      memories.ram[(buffer & 0x1ffff) + (interleave ? (i >> 1) + ((i & 1) * size) / 2 : i - start)] = part.bytes[i]
    }
  }
}

function compare(title, found, wanted, from = 0) {
  if (Buffer.compare(found.subarray(from), wanted.subarray(from)) === 0) return
  const at = found.findIndex((byte, index) => index >= from && byte !== wanted[index])
  ok(false, `${title} has ${found[at]} at ${at.toString(16)}, and not ${wanted[at]}`)
}

/** A frame is 262 lines of 1,364 master clocks, and the interrupt that counts them comes at line 225. */
function clocksIn(wram) {
  const word = (at) => wram[at] | (wram[at + 1] << 8)
  const beam = (at) => (((word(at + 2) & 511) + 262 - 225) % 262) * 1364 + (word(at) & 511) * 4
  return word(FRAMES) * 262 * 1364 + beam(ENDED) - beam(STARTED)
}
