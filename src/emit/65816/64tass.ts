import { indent } from '../lines.ts'
import { type Assembler, usualSyntax } from './assembler.ts'

export const tass64: Assembler = {
  ...usualSyntax,
  far: (value) => `.long ${value}`,
  low: (address) => `<>(${address})`,
  local: '_',
  instruction({ mnemonic, operand, width, ambiguous, absolute }) {
    const forced = width === 3 ? '@l ' : absolute ? '@w ' : ''
    return `${mnemonic} ${ambiguous ? forced : ''}${operand}`
  },
  widths: { '.a8': '.as', '.a16': '.al', '.i8': '.xs', '.i16': '.xl' },
  preamble: [
    '    .cpu "65816"',
    '    .dpage 0',
    '    .databank 0',
    '.if * == 0 ; assembled on its own',
    '* = $c00000',
    '.endif',
  ],
  once: (name, lines) => [`${name} :?= 0`, `${name} += 1`, `.if ${name} == 1`, ...lines, '.endif'],
  segment: (name, named, lines) => (named ? [`.section ${name}`, ...lines, '.send'] : lines),
  macro: (name, parameters, body) => [
    `${name} .macro ${parameters.join(', ')}`,
    ...indent(body(...parameters.map((parameter) => `\\{${parameter}}`))),
    '.endm',
  ],
  invoke: (name, values) => `#${name} ${values.join(', ')}`,
  invokeFor: (part, suffix, value) => [`#${part}${suffix} ${value}`],
  warnIfLabel: (argument, message) => [`.cwarn type(${argument}) == code, "${message}"`],
  assertAtMost: (left, right, message) => `.cerror (${left}) > (${right}), "${message}"`,
}
