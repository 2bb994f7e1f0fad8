import type { Syntax } from '../lines.ts'

/** One instruction, with how many bytes its operand takes. */
interface Instruction {
  mnemonic: string
  /** As ca65 has it, but without `a:` or `f:`. */
  operand: string
  width: number
  /** Whether the assembler might otherwise choose another width. */
  ambiguous: boolean
  /** Whether the source asks for a 16-bit address by `a:`. */
  absolute: boolean
}

/** All that differs between 65816 assemblers. Expressions are written with full brackets, which suits them all. */
export interface Assembler extends Syntax {
  constant(name: string, value: number | string): string
  far(value: string): string
  /** All 24 bits of a macro's argument, where using it plainly would lose some. */
  whole?(argument: string): string
  /** What goes in front of a label that lasts until the next ordinary one. */
  local: string
  instruction(instruction: Instruction): string
  /** ca65's `.a8`, `.a16`, `.i8` and `.i16`, if the assembler needs them. */
  widths?: Record<string, string>
  /** The start of `assets.s`. */
  preamble: string[]
  /** Makes `assets.inc` harmless to include again. */
  once(name: string, lines: string[]): string[]
  /** Makes a label of `assets.s` known to the file that includes `assets.inc`. */
  extern?(name: string): string
  /** Makes one of the game's labels known to `assets.s`. */
  importFromGame?(name: string): string
  /** Puts the lines in a segment. `named` says that the name is not merely the default. */
  segment(name: string, named: boolean, lines: string[], stem: string): string[]
  /** `body` is given the way to write each parameter. */
  macro(name: string, parameters: string[], body: (...parameters: string[]) => string[]): string[]
  invoke(name: string, values: string[]): string
  /** Invokes the macro whose name is a parameter and then `suffix`. */
  invokeFor(parameter: string, suffix: string, value: string): string[]
  error(message: string): string
  /** Warns if a macro's argument is the name of a label. Absent if the assembler cannot tell that from a constant. */
  warnIfLabel?(argument: string, message: string): string[]
  /** Stops the build unless `left <= right` once addresses are known. Absent if the assembler cannot wait for them. */
  assertAtMost?(left: string, right: string, message: string): string
}

export const hex = (value: number, digits = 4): string => `$${value.toString(16).padStart(digits, '0')}`
export const comment = (text: string): string => `; ${text}`.trimEnd()

/** What most of the assemblers say alike. */
export const usualSyntax = {
  comment,
  constant: (name, value) => `${name} = ${value}`,
  label: (name) => `${name}:`,
  bytes: '.byte',
  hex: '$',
  words: '.word',
  invoke: (name, values) => `${name} ${values.join(', ')}`,
  error: (message) => `.error "${message}"`,
} satisfies Partial<Assembler>

/** WLA-DX and asar both take the operand's width as `.b`, `.w` or `.l`. */
export function withSuffix({ mnemonic, operand, width, ambiguous }: Instruction): string {
  return `${mnemonic}${ambiguous ? `.${'bwl'[width - 1]}` : ''} ${operand}`
}
