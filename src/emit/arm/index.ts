import type { Dialect } from '../dialect.ts'
import { declarationsOf } from './declarations.ts'
import { includeOf } from './include.ts'
import { type ArmSyntax, sourceOf } from './source.ts'

const gas: ArmSyntax = {
  comment: (text) => `@ ${text}`,
  constant: (name, value) => `.equ ${name}, ${value}`,
  label: (name) => `    .global ${name}\n${name}:`,
  bytes: '.byte',
  hex: '0x',
  pointer: (label, offset) => `.2byte ${label}+${offset}`,
  attributes: 'ax',
}

/** vasm's standard syntax module, as in `vasmarm_std`. */
const vasm: ArmSyntax = {
  ...gas,
  comment: (text) => `; ${text}`,
  attributes: 'acrx',
}

const dialectOf = (syntax: ArmSyntax): Dialect => ({
  include: (program) => includeOf(program, syntax),
  source: (program) => sourceOf(program, syntax),
  declarations: declarationsOf,
})

export const dialectsArm = { gas: dialectOf(gas), vasm: dialectOf(vasm) }
