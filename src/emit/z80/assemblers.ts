import { indent, type Syntax } from '../lines.ts'

/** One Z80 assembler's way of saying things. */
export interface Z80Assembler extends Syntax {
  /** Whether it makes objects for SDCC's linker. If not, the game includes `assets.s` where it wants the bytes. */
  links: boolean
  /** Translates an instruction from sdas, in which we write them all. */
  instruction(line: string): string
  /** Makes `lines` safe to include twice. */
  once(guard: string, lines: string[]): string[]
  /** The opening of a block that is assembled only if the command line defines `name`. */
  ifGiven?(name: string): string
  /** The opening of a block that is assembled only if `name` has this value. */
  ifEqual?(name: string, value: number): string
}

export interface MacroAssembler extends Z80Assembler {
  /** `body` is given a label that is new in each expansion. */
  macro(name: string, parameters: string[], body: (local: string) => string[]): string[]
  /** In a macro: its parameter with `suffix` joined on. */
  join(parameter: string, suffix: string): string
  /** In a macro: its parameter as an operand, which brackets around it must not turn into a read of memory. */
  value(parameter: string): string
  error(message: string): string
  /** In a macro: an error if the condition holds. It makes no code, and allows an address that is defined later. */
  refuseAddress(parameter: string, condition: AddressCondition): string[]
}

/** It holds if the expression `isZero` is 0, and in each pair of `exceeds` the first is over the second. */
interface AddressCondition {
  isZero: string
  exceeds: [value: string, limit: string | number][]
  /** A name that the check may define, again and again. */
  scratch: string
  message: string
}

const spellCondition = ({ isZero, exceeds }: AddressCondition) =>
  [`(${isZero}) = 0`, ...exceeds.map(([value, limit]) => `(${value}) > ${limit}`)]
    .map((term) => `(${term})`)
    .join(' && ')

/** For tools that cannot print a message: a name that is never defined, which they show when they complain of it. */
export const messageAsName = (message: string): string => message.replace(/\W+/g, '_').replace(/_$/, '')

const common = { comment: (text: string) => `; ${text}`, hex: '0x' }

const sdas: MacroAssembler = {
  ...common,
  links: true,
  bytes: '.db',
  words: '.dw',
  constant: (name, value) => `${name} = ${value}`,
  // C's names begin with an underscore.
  label: (name) => `${name}::\n_${name}::`,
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
  refuseAddress(parameter, { isZero, exceeds, scratch, message }) {
    // The type of an address that only the linker knows is not 0.
    const tests = [`.ifeq ${scratch}`, `.ifeq ${isZero}`, ...exceeds.map(([value, limit]) => `.ifgt ${value}-${limit}`)]
    const ends = tests.map(() => '.endif')
    return indent([`.ntyp ${scratch},${parameter}`, ...tests, `.dw ${messageAsName(message)}`, ...ends])
  },
  once: (_guard, lines) => lines,
}

const zilog = {
  ...common,
  links: false,
  bytes: 'db',
  words: 'dw',
  constant: (name: string, value: number) => `${name} equ ${value}`,
  label: (name: string) => `${name}:`,
  instruction: (line: string) =>
    line.replace('#', '').replace(/(-?)(\d+)\(iy\)/, (_, sign, offset) => `(iy${sign || '+'}${offset})`),
  value: (parameter: string) => `0+(${parameter})`,
  ifEqual: (name: string, value: number) => `    if ${name} = ${value}`,
}

const pasmo: MacroAssembler = {
  ...zilog,
  macro(name, parameters, body) {
    const lines = body('again')
    const local = lines.includes('again:') ? ['    local again'] : []
    return [`    macro ${[name, ...parameters].join(', ')}`, ...local, ...lines, '    endm']
  },
  join: (parameter, suffix) => `${parameter} ## ${suffix}`,
  error: (message) => `    .error ${message}`,
  // Its IF cannot wait for the second pass, but an undefined name counts only in the branch of ?: that is taken.
  refuseAddress: (_parameter, condition) => [
    `${condition.scratch} defl ${spellCondition(condition)} ? ${messageAsName(condition.message)} : 0`,
  ],
  once: (guard, lines) => [`    if not defined ${guard}`, `${guard} equ 1`, ...lines, '    endif'],
  ifGiven: (name) => `    if defined ${name}`,
}

const sjasmplus: MacroAssembler = {
  ...zilog,
  macro: (name, parameters, body) => [
    `    macro ${name} ${parameters.join(', ')}`.trimEnd(),
    ...body('.again'),
    '    endm',
  ],
  // It replaces a parameter wherever underscores set it apart.
  join: (parameter, suffix) => parameter + suffix,
  error: (message) => `    assert 0, ${message}`,
  refuseAddress: (_parameter, condition) => [`    assert !(${spellCondition(condition)}), ${condition.message}`],
  once: (guard, lines) => [`    ifndef ${guard}`, `    define ${guard}`, ...lines, '    endif'],
  ifGiven: (name) => `    ifdef ${name}`,
}

const gasm80: Z80Assembler = {
  ...zilog,
  constant: (name, value) => `${name}: equ ${value}`,
  once: (guard, lines) => [`    ifndef ${guard}`, `${guard}: equ 1`, ...lines, '    endif'],
  ifGiven: (name) => `    ifdef ${name}`,
  // It has no comparisons.
  ifEqual: (name, value) => `    if ${name}-${value}\n    else`,
}

export const assemblers = { sdas, pasmo, sjasmplus, gasm80 }

export const hasMacros = (assembler: Z80Assembler): assembler is MacroAssembler => 'macro' in assembler
