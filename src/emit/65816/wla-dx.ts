import { indent } from '../lines.ts'
import { type Assembler, comment, usualSyntax, withSuffix } from './assembler.ts'

export const wlaDx: Assembler = {
  ...usualSyntax,
  constant: (name, value) => `.define ${name} ${value}`,
  bytes: '.db',
  words: '.dw',
  far: (value) => `.dl ${value}`,
  low: (address) => `(${address}) & $ffff`,
  // A sum such as `label+2` reaches a macro without its bank.
  whole: (argument) => `(bankbyte(${argument})<<16)|((${argument})&$ffff)`,
  local: '@',
  instruction: withSuffix,
  preamble: [comment("Include this after the game's memory map.")],
  once: (name, lines) => [`.ifndef ${name}`, `.define ${name} 1`, ...lines, '.endif'],
  // The linker places each section, and never across a bank. No two may have one name.
  segment: (name, named, lines, stem) => [`.section "${named ? '' : stem}${name}" superfree`, ...lines, '.ends'],
  macro: (name, parameters, body) => [
    `.macro ${name}`,
    ...indent(body(...parameters.map((_, index) => `\\${index + 1}`))),
    '.endm',
  ],
  invokeFor: (part, suffix, value) => [`${part}${suffix} ${value}`],
  error: (message) => `.fail "${message}"`,
  warnIfLabel: (argument, message) => [
    `.if ${argument.replace('\\', '\\?')} == ARG_LABEL`,
    `    .print "warning: ${message}\\n"`,
    '.endif',
  ],
}
