import { indent } from '../lines.ts'
import { type Assembler, usualSyntax } from './assembler.ts'

export const ca65: Assembler = {
  ...usualSyntax,
  label: (name) => `.global ${name}: far\n${name}:`,
  far: (value) => `.faraddr ${value}`,
  low: (address) => `.loword(${address})`,
  local: '@',
  instruction({ mnemonic, operand, width, ambiguous, absolute }) {
    // A label that the include calls far would make jsr and jmp long.
    if (/^j(sr|mp)$/.test(mnemonic) && !operand.startsWith('@')) return `${mnemonic} .loword(${operand})`
    const forced = width === 3 ? 'f:' : absolute ? 'a:' : ''
    return `${mnemonic} ${ambiguous ? forced : ''}${operand}`
  },
  widths: { '.a8': '.a8', '.a16': '.a16', '.i8': '.i8', '.i16': '.i16' },
  preamble: ['.p816'],
  once: (name, lines) => [`.ifndef ${name}`, `${name} = 1`, '.p816', ...lines, '.endif'],
  extern: (name) => `.global ${name}: far`,
  importFromGame: (name) => `.global ${name}`,
  segment: (name, _, lines) => ['.pushseg', `.segment "${name}"`, ...lines, '.popseg'],
  macro: (name, parameters, body) => [
    `.macro ${name} ${parameters.join(', ')}`,
    ...indent(body(...parameters)),
    '.endmacro',
  ],
  invokeFor: (part, suffix, value) => [
    `.if .definedmacro(.ident(.concat(.string(${part}), "${suffix}")))`,
    `    .ident(.concat(.string(${part}), "${suffix}")) ${value}`,
    '.else',
    `    .error .concat("no part is called ", .string(${part}))`,
    '.endif',
  ],
  // Only global names are asked about: inside a scope, ca65 does not yet know an outer constant's value.
  warnIfLabel: (argument, message) => [
    `.if .match({${argument}}, name)`,
    `    .if .defined(::${argument})`,
    `        .assert .const(::${argument}), warning, "${message}"`,
    '    .endif',
    '.endif',
  ],
  assertAtMost: (left, right, message) => `.assert ${left} <= ${right}, error, "${message}"`,
}
