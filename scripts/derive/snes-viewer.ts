// The SNES viewer's machine code and the addresses that it exports, as ca65 makes them.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { scratch } from '../../test/support/folders.ts'
import { run } from '../../test/support/tools.ts'
import { inRepository } from './sources.ts'

const folder = 'src/emit/viewer/snes'
const layout = `
  MEMORY { ZP: start = 0, size = $100; RAM: start = $100, size = $1000; ROM: start = $8000, size = $1000, file = %O; }
  SEGMENTS { ZEROPAGE: load = ZP, type = zp; BSS: load = RAM, type = bss; CODE: load = ROM; }`

export default function derive() {
  const source = readFileSync(inRepository(`${folder}/viewer.s`))
  const cwd = scratch({ 'viewer.s': source, 'viewer.cfg': layout })
  run('ca65', ['viewer.s'], { cwd })
  run('ld65', ['-C', 'viewer.cfg', '-Ln', 'viewer.lbl', '-o', 'viewer.bin', 'viewer.o'], { cwd })
  const labels = [...readFileSync(join(cwd, 'viewer.lbl'), 'utf8').matchAll(/al (\w+) \.(\w+)/g)]
  const symbols = Object.fromEntries(labels.map(([, address, name]) => [name, Number.parseInt(address, 16)]))
  return { [`${folder}/derived.json`]: { symbols, hex: readFileSync(join(cwd, 'viewer.bin'), 'hex') } }
}
