import type { BackEnd } from '../back-end.ts'
import { emitArmDeclarations } from './declarations.ts'
import { emitArmInclude } from './include.ts'
import { type ArmSyntax, emitArmSource } from './source.ts'

const gas: ArmSyntax = {
  comment: (text) => `@ ${text}`,
  constant: (name, value) => `.equ ${name}, ${value}`,
  label: (name) => `    .global ${name}\n${name}:`,
  bytes: '.byte',
  words: '.2byte',
  hex: '0x',
  attributes: 'ax',
}

/** vasm's standard syntax module, as in `vasmarm_std`. */
const vasm: ArmSyntax = {
  ...gas,
  comment: (text) => `; ${text}`,
  attributes: 'acrx',
}

export const backEndArm: BackEnd<ArmSyntax> = {
  assemblers: { gas, vasm },
  include: emitArmInclude,
  source: emitArmSource,
  declarations: emitArmDeclarations,
}
