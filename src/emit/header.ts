import { descriptorLabel } from '../link/calls.ts'
import { describedParts, type Program } from '../link/program.ts'
import { constantLines, joinLines } from './lines.ts'
import { listMacros, type Macro } from './macros.ts'

const c = {
  comment: (text: string) => `/* ${text} */`,
  constant: (name: string, value: number) => `#define ${name} ${value}`,
}

export const declareBytes = (label: string): string => `extern const unsigned char ${label}[];`

/** Every descriptor as an array of `type`, and the groups' tables of them. */
export const declareDescriptors = (program: Program, type: string): string[] => [
  ...describedParts(program).map((part) => `extern const ${type} ${descriptorLabel(part)}[];`),
  ...program.groups.flatMap(({ tables }) => tables.map(({ label }) => `extern const ${type} *const ${label}[];`)),
]

/** The general macros, each of which hands over to the part's own. `nameParameters` gives those after the part. */
export const defineGeneralMacros = ({ settings }: Program, nameParameters: (macro: Macro) => string): string[] =>
  listMacros(settings).map((macro) => {
    const parameters = nameParameters(macro)
    return `#define ${macro.name}(part, ${parameters}) part##${macro.suffix}(${parameters})`
  })

/** `assets.h` */
export function emitCHeader(program: Program, declarations: string[]): string {
  const guard = `${program.settings.prefix.toUpperCase()}RETROPACK_ASSETS_H`
  const lines = [...constantLines(program, c), '', ...declarations, '']
  return joinLines([`#ifndef ${guard}`, `#define ${guard}`, ...lines, '#endif'], c)
}
