// Builds a BASIC program with CVBasic and gasm80, or with a stand-in for both that knows a few statements.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { isOnPath } from '../../src/cli/tools.ts'
import { assemblers } from '../../src/emit/z80/assemblers.ts'
import { routineLines } from '../../src/emit/z80/routines.ts'
import { gasm80AsPasmo, runGasm80 } from '../emit/z80/games.ts'
import { routines } from '../machines/z80-depackers.ts'
import { run } from '../support/tools.ts'

/** CVBASIC_LIBRARY is the folder with cvbasic_prologue.asm. */
export const hasCvbasic = Boolean(process.env.CVBASIC_LIBRARY) && isOnPath('cvbasic') && isOnPath('gasm80')

/** The ROM, and the address of a symbol such as `cvb_a`. */
export function compileBasic({ root, read }, lines, flags = []) {
  writeFileSync(join(root, 'game.bas'), `${lines.join('\n')}\n`)
  run('cvbasic', [...flags, 'game.bas', 'game.asm', process.env.CVBASIC_LIBRARY], { cwd: root })
  runGasm80(['game.asm', '-o', 'game.rom', '-s', 'game.sym'], root)
  const findSymbol = (name) => Number(`0x${new RegExp(`^${name}:\\s+equ (\\w+)h`, 'im').exec(read('game.sym'))[1]}`)
  return { rom: new Uint8Array(readFileSync(join(root, 'game.rom'))), findSymbol }
}

/** Like the real runtime, its NMI handler moves the VDP's address in every frame, unless nmi_off has put that off. */
const runtime = `
VDP equ 0xbe
VDPR equ 0xbe
mode equ 0x7000
    org 0x8000
    db 0x55,0xaa
    ds 8
    dw start
    ds 21
    push af
    ld a,(mode)
    or a
    jr z,handle
    ld a,2
    ld (mode),a
    pop af
    retn
handle:
    out (0xbf),a
    ld a,0x5b
    out (0xbf),a
    in a,(0xbf)
    pop af
    retn
nmi_off:
    push af
    ld a,1
    ld (mode),a
    pop af
    ret
nmi_on:
    push af
    push hl
    ld hl,mode
    res 0,(hl)
    ld a,(hl)
    ld (hl),0
    pop hl
    or a
    ld a,0
    jr nz,handle
    pop af
    ret
unpack:
    call nmi_off
    call standin_retropack_pletter_vram
    jp nmi_on
start:
    xor a
    ld (mode),a
    ld a,0xe0
    out (0xbf),a
    ld a,0x81
    out (0xbf),a
    in a,(0xbf)`

const pletter = routines.find(({ codec }) => codec === 'pletter')

function translateExpression(expression, register) {
  const [, table, index] = /^#(\w+)\((\d+)\)$/.exec(expression) ?? []
  if (table) return `    ld ${register},(cvb_#${table}+${2 * index})`
  return `    ld ${register},${expression.replace(/VARPTR (\w+)\(0\)/, 'cvb_$1')}`
}

function translateStatement(line, read) {
  const [, keyword, rest] = /^(\w*) ?(.*)/.exec(line)
  if (keyword === '') return []
  if (keyword === 'ASM') return [rest.replace(/^(if|endif)/, '    $1')]
  if (keyword === 'INCLUDE')
    return read(JSON.parse(rest))
      .split('\n')
      .flatMap((line) => translateStatement(line, read))
  if (keyword === 'WHILE') return ['    jr $']
  if (keyword === 'DIM') return [`array_${rest.split('(')[0]} equ 0x7100`]
  if (keyword === 'DEFINE') {
    const [address, , label] = rest.replace('VRAM PLETTER ', '').split(',')
    return [`    ld de,${address}`, `    ld hl,cvb_${label}`, '    call unpack']
  }
  const [, name, list] = /^CALL (\w+)\((.*)\)$/.exec(line)
  return [...list.split(', ').map((value, i) => translateExpression(value, ['hl', 'de', 'bc'][i])), `    call ${name}`]
}

/** `edit` may change the assembly text first. */
export function compileWithStandIn({ root, read }, lines, edit = (text) => text) {
  const routine = routineLines(
    [pletter],
    { prefix: 'standin_', ports: { data: 0xbe, control: 0xbf } },
    assemblers.pasmo,
  )
  const text = [runtime, ...lines.flatMap((line) => translateStatement(line, read)), ...routine, ''].join('\n')
  writeFileSync(join(root, 'game.asm'), edit(gasm80AsPasmo(text)))
  run('pasmo', ['game.asm', 'game.rom'], { cwd: root })
  const rom = new Uint8Array(0x8000)
  rom.set(readFileSync(join(root, 'game.rom')))
  return { rom }
}
