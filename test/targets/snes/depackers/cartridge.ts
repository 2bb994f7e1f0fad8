// Test cartridges: the driver in bank 0, a script in bank 1, the depackers in bank 2 and the data from bank 4 on.
import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { backEnd65816 } from '../../../../src/emit/65816/index.ts'
import { scratch } from '../../../support/folders.ts'
import { run } from '../../../support/tools.ts'

export const ROM_SIZE = 0x80000
/** Every assembler is told where things go through these names. */
export const segments = { code: 'DEPACK', data: 'PACKED', sdd1: 'CHIP' }
/** Debian has neither WLA-DX nor asar, so they are tested only where someone has built them. */
export const isBuilt = (command) => !spawnSync(command, ['--version']).error
export const assemblers = [
  'ca65',
  '64tass',
  ...(isBuilt('wla-65816') ? ['wla-dx'] : []),
  ...(isBuilt('asar') ? ['asar'] : []),
]

const hex = (value) => `$${value.toString(16)}`

/** Where each segment lies in the file and in the address space. */
function placesOf(program) {
  const hirom = program.settings.cartridge === 'hirom'
  const place = (name, offset, size, linear = hirom) => ({
    ...{ name, offset, size },
    address: linear ? 0xc00000 + offset : 0x808000 + offset * 2,
  })
  const banks = program.banks.map((bank) => {
    const name = bank.segment
    const { bankSize } = bank.region
    if (bank.region.name === 'data') return place(name, 0x20000 + bank.index * bankSize, bankSize)
    // Unaligned where it may be, so that the chip's streams cross 64 KB.
    return bankSize > 0x8000
      ? place(name, 0x5ff00, 0x20000, true)
      : place(name, 0x60000 + bank.index * bankSize, bankSize)
  })
  const script = { name: 'SCRIPT', offset: hirom ? 0x18000 : 0x8000, size: 0x8000, address: 0x818000 }
  return [script, place(segments.code, 0x10000, 0x8000), ...banks.filter(({ name }) => name !== segments.code)]
}

const linkerConfig = (places, labels) => `
SYMBOLS { ${labels.map(([name, address]) => `${name}: type = export, addrsize = absolute, value = ${address};`).join('\n')} }
MEMORY { ${places.map(({ name, address, size }) => `${name}: start = ${address}, size = ${size}, file = "${name}.out";`).join('\n')} }
SEGMENTS { ${places.map(({ name }) => `${name}: load = ${name}, optional = yes;`).join('\n')} }`

/** Each takes the script's lines and returns the ROM, without bank 0. */
const toolchains = {
  ca65({ script, places, files, labels }) {
    const game = ['.include "assets.inc"', '.include "assets.inc"', '.segment "SCRIPT"', ...script]
    game.unshift('.p816', ...labels.map(([name]) => `.import ${name}`))
    const cwd = scratch({ ...files, 'game.s': game.join('\n'), 'game.cfg': linkerConfig(places, labels) })
    for (const name of ['game', 'assets']) quietly('ca65', [`${name}.s`], cwd)
    quietly('ld65', ['-C', 'game.cfg', 'game.o', 'assets.o'], cwd)
    const rom = new Uint8Array(ROM_SIZE)
    for (const { name, offset } of places) rom.set(readFileSync(join(cwd, `${name}.out`)), offset)
    return Object.assign(rom, { codeBytes: readFileSync(join(cwd, `${segments.code}.out`)).length })
  },

  '64tass'({ script, places, files, labels }) {
    const game = [
      ...['.include "assets.inc"', '.include "assets.inc"'],
      ...places.flatMap(({ name, offset, address }) => [
        `* = ${offset}`,
        `.logical ${address}`,
        `.dsection ${name}`,
        '.here',
      ]),
      ...['.section SCRIPT', ...script, '.send', '.include "assets.s"'],
      ...labels.flatMap(([name, address]) => [`.virtual ${address}`, `${name} .fill 1`, '.endv']),
    ]
    const cwd = scratch({ ...files, 'game.s': game.join('\n') })
    quietly('64tass', ['-q', '--m65816', '-Wno-wrap-pc', '--flat', '-o', 'game.sfc', 'game.s'], cwd)
    return padded(cwd)
  },

  asar({ script, places, files, labels, hirom }) {
    const game = [
      ...[hirom ? 'hirom' : 'lorom', 'incsrc "assets.inc"', 'incsrc "assets.inc"'],
      ...places.map(({ name, address }) => `${name} = ${hex(address)}`),
      ...['org SCRIPT', ...script, 'incsrc "assets.s"'],
      ...labels.flatMap(([name, address]) => [`base ${hex(address)}`, `${name}:`, 'base off']),
    ]
    const cwd = scratch({ ...files, 'game.s': game.join('\n') })
    quietly('asar', ['--fix-checksum=off', 'game.s', 'game.sfc'], cwd)
    return padded(cwd)
  },

  // Its linker chooses the places, so all that must not move is filled first.
  'wla-dx'({ script, files, labels, hirom }) {
    const [size, slot, base] = hirom ? [0x10000, 0, '$c0'] : [0x8000, 0x8000, '$80']
    const game = [
      ...['.memorymap', 'defaultslot 0', `slotsize ${size}`, `slot 0 ${slot}`, 'slotsize $10000', 'slot 1 0', '.endme'],
      ...[`.rombanksize ${size}`, `.rombanks ${ROM_SIZE / size}`],
      ...labels.flatMap(([name, address]) => [
        `.ramsection "${name}" bank ${address >> 16} slot 1 orga ${address & 0xffff} force`,
        ...[`${name} db`, '.ends'],
      ]),
      `.base ${base}`,
      ...['.include "assets.inc"', '.include "assets.inc"', '.bank 0', '.org 0', `.dsw ${size / 2}, 0`],
      ...['.bank 1', '.orga $8000', ...script, '.include "assets.s"'],
    ]
    const cwd = scratch({ ...files, 'game.s': `${game.join('\n')}\n`, 'game.link': '[objects]\ngame.o\n' })
    quietly('wla-65816', ['-o', 'game.o', 'game.s'], cwd)
    quietly('wlalink', ['game.link', 'game.sfc'], cwd)
    return padded(cwd)
  },
}

/** A warning is a failure too. */
function quietly(command, args, cwd) {
  const output = run('sh', ['-c', '"$@" 2>&1', 'sh', command, ...args], { cwd })
  if (output.trim()) throw new Error(`${command} said:\n${output}`)
}

function padded(folder) {
  const rom = new Uint8Array(ROM_SIZE)
  rom.set(readFileSync(join(folder, 'game.sfc')))
  return rom
}

/** A macro's use, as a game would write it. */
export function invocation(assembler, name, part, address) {
  const values = `${part}, ${typeof address === 'number' ? hex(address) : address}`
  return { '64tass': `    #${name} ${values}`, asar: `    %${name}(${values})` }[assembler] ?? `    ${name} ${values}`
}

/** Assembles the script with the program's include and source. `labels` are the game's own, in RAM. */
export function assemble(program, script, labels = {}) {
  const { assembler, cartridge } = program.settings
  const { assemblers, include, source } = backEnd65816
  const emit = (file) => `${file(program, assemblers[assembler]).join('\n')}\n`
  const files = { 'assets.inc': emit(include), 'assets.s': emit(source) }
  const places = placesOf(program)
  return toolchains[assembler]({ script, places, files, labels: Object.entries(labels), hirom: cartridge === 'hirom' })
}

let driver = null

/** Adds bank 0 and the header. */
export function withDriver(rom, cartridge) {
  driver ??= assembleDriver()
  const at = cartridge === 'hirom' ? 0x8000 : 0
  const [mode, chip] = { lorom: [0x30, 0], hirom: [0x31, 0], sdd1: [0x32, 0x43] }[cartridge]
  rom.set(driver, at)
  rom.set([...Buffer.from('TEST'.padEnd(21)), mode, chip, 9, 0, 1, 0, 0, 0xff, 0xff, 0, 0], at + 0x7fc0)
  return rom
}

function assembleDriver() {
  const config = `MEMORY { ROM: start = $808000, size = $8000; }
SEGMENTS { CODE: load = ROM; VECTORS: load = ROM, start = $80ffe0; }`
  const cwd = scratch({ 'driver.cfg': config, 'driver.s': readFileSync(new URL('driver.s', import.meta.url)) })
  run('ca65', ['driver.s'], { cwd })
  run('ld65', ['-C', 'driver.cfg', '-o', 'driver.bin', 'driver.o'], { cwd })
  return readFileSync(join(cwd, 'driver.bin'))
}
