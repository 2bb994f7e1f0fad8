import { indent } from '../lines.ts'
import { type Assembler, usualSyntax, withSuffix } from './assembler.ts'

export const asar: Assembler = {
  ...usualSyntax,
  bytes: 'db',
  words: 'dw',
  far: (value) => `dl ${value}`,
  local: '.',
  // It takes a sum of labels for a long address, which pea cannot have.
  instruction: (line) => withSuffix({ ...line, ambiguous: line.ambiguous || line.mnemonic === 'pea' }),
  preamble: [],
  once: (_, lines) => ['includeonce', ...lines],
  segment: (name, named, lines) => (named ? ['pushpc', `org ${name}`, ...lines, 'pullpc'] : lines),
  macro: (name, parameters, body) => [
    `macro ${name}(${parameters.join(', ')})`,
    ...indent(body(...parameters.map((parameter) => `<${parameter}>`))),
    'endmacro',
  ],
  invoke: (name, values) => `%${name}(${values.join(', ')})`,
  invokeFor: (part, suffix, value) => [`%${part}${suffix}(${value})`],
  error: (message) => `error "${message}"`,
  assertAtMost: (left, right, message) => `assert (${left}) <= (${right}), "${message}"`,
}
