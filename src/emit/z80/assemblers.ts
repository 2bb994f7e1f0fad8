import type { Syntax } from '../lines.ts'

/** One Z80 assembler's way of saying things. */
export interface Assembler extends Syntax {
  /** Whether it makes objects for SDCC's linker. If not, the game includes `assets.s` where it wants the bytes. */
  links: boolean
  /** The directive for 16-bit words. */
  words: string
  /** Translates an instruction from sdas, in which we write them all. */
  instruction(line: string): string
  /** `body` is given a label that is new in each expansion. */
  macro(name: string, parameters: string[], body: (local: string) => string[]): string[]
  /** In a macro: its parameter with `suffix` joined on. */
  join(parameter: string, suffix: string): string
  /** In a macro: its parameter as an operand, which brackets around it must not turn into a read of memory. */
  value(parameter: string): string
  error(message: string): string
  /** Makes `lines` safe to include twice. */
  once(guard: string, lines: string[]): string[]
  /** The opening of a block that is assembled only if the command line defines `name`. */
  ifGiven?(name: string): string
}

/** For tools that cannot print a message: a name that is never defined, which they show when they complain of it. */
export const messageAsName = (message: string): string => message.replace(/\W+/g, '_').replace(/_$/, '')

const common = { comment: (text: string) => `; ${text}`, hex: '0x' }

const sdas: Assembler = {
  ...common,
  links: true,
  bytes: '.db',
  words: '.dw',
  constant: (name, value) => `${name} = ${value}`,
  // C's names begin with an underscore.
  label: (name) => `${name}::\n_${name}::`,
  pointer: (label, offset) => `.dw ${label}+${offset}`,
  instruction: (line) => line,
  macro(name, parameters, body) {
    const lines = body('again')
    const local = lines.includes('again:') ? ['?again'] : []
    // It cannot ask whether a name is defined, so a second inclusion has to replace the first one's macros.
    return [`.mdelete ${name}`, `.macro ${name} ${[...parameters, ...local].join(', ')}`.trim(), ...lines, '.endm']
  },
  join: (parameter, suffix) => `${parameter}'${suffix}`,
  value: (parameter) => parameter,
  error: (message) => `    .dw ${messageAsName(message)}`,
  once: (_guard, lines) => lines,
}

const zilog = {
  ...common,
  links: false,
  bytes: 'db',
  words: 'dw',
  constant: (name: string, value: number) => `${name} equ ${value}`,
  label: (name: string) => `${name}:`,
  pointer: (label: string, offset: number) => `dw ${label}+${offset}`,
  instruction: (line: string) =>
    line.replace('#', '').replace(/(-?)(\d+)\(iy\)/, (_, sign, offset) => `(iy${sign || '+'}${offset})`),
  value: (parameter: string) => `0+(${parameter})`,
}

const pasmo: Assembler = {
  ...zilog,
  macro(name, parameters, body) {
    const lines = body('again')
    const local = lines.includes('again:') ? ['    local again'] : []
    return [`    macro ${[name, ...parameters].join(', ')}`, ...local, ...lines, '    endm']
  },
  join: (parameter, suffix) => `${parameter} ## ${suffix}`,
  error: (message) => `    .error ${message}`,
  once: (guard, lines) => [`    if not defined ${guard}`, `${guard} equ 1`, ...lines, '    endif'],
  ifGiven: (name) => `    if defined ${name}`,
}

const sjasmplus: Assembler = {
  ...zilog,
  macro: (name, parameters, body) => [
    `    macro ${name} ${parameters.join(', ')}`.trimEnd(),
    ...body('.again'),
    '    endm',
  ],
  // It replaces a parameter wherever underscores set it apart.
  join: (parameter, suffix) => parameter + suffix,
  error: (message) => `    assert 0, ${message}`,
  once: (guard, lines) => [`    ifndef ${guard}`, `    define ${guard}`, ...lines, '    endif'],
  ifGiven: (name) => `    ifdef ${name}`,
}

export const assemblers = { sdas, pasmo, sjasmplus }
