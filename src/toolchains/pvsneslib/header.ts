// The declarations of assets.h, for 816-tcc.
import { listRules, listRunTimeMacros } from '../../emit/65816/macros.ts'
import { declareDescriptors } from '../../emit/header.ts'
import { listMacros, type Macro, type PartMacro, spellPartMacros } from '../../emit/macros.ts'
import { descriptorLabel } from '../../link/calls.ts'
import { allParts, type LinkedPart, type Program } from '../../link/program.ts'
import { placeLabels } from '../../link/symbols.ts'
import type { Settings } from '../../request/settings.ts'

const descriptorType = ({ prefix }: Settings) => `${prefix}retropack_descriptor`

const nameMacroParameters = ({ unpacks }: Macro) => (unpacks === 'part' ? 'address' : 'address, chunk')

export function emitTccDeclarations(program: Program): string[] {
  const { settings } = program
  const type = descriptorType(settings)
  const paste = `${settings.prefix}retropack_paste`
  return [
    `typedef struct { unsigned char opaque; } ${type};`,
    '',
    ...allParts(program).flatMap(declarePart),
    ...declareDescriptors(program, type),
    '',
    '/* A VRAM address counts words, and a CGRAM address counts colours. Both need forced blank, as after setScreenOff.',
    '   The functions return 1, or 0 when the part does not suit the call and nothing was written.',
    ...listRules(settings).map((line) => `   ${line}`),
    '*/',
    ...listRunTimeMacros(program).map((macro) => declareFunction(macro, settings)),
    '',
    "/* The same by a part's name, so that a call which does not suit the part is an error when it is compiled. */",
    ...listMacros(settings).map((macro) => {
      const rest = nameMacroParameters(macro)
      return `#define ${macro.name}(part, ${rest}) ${paste}(part, ${macro.suffix})(${rest})`
    }),
    '',
    '/* The rest is how they do it. */',
    `#define ${paste}(part, suffix) part##suffix`,
    ...spellPartMacros(program, definePartMacro),
  ]
}

/**
 * What a part's name stands for in C. Unless the part is plain bytes in one place, that is a name which nothing
 * declares, since 816-tcc only warns of a pointer of the wrong type, and not even that after a cast.
 */
function expandName({ label, codec, pieces, dataOnly }: LinkedPart): string {
  if (dataOnly || (codec === 'store' && pieces.length === 1)) return label
  return `${label}_is_${codec === 'store' ? 'in_pieces' : 'packed'}_so_unpack_it`
}

/** Bytes are not const, because the library's functions would warn of that. */
function declarePart(part: LinkedPart): string[] {
  const { label, codec, pointers, dataOnly } = part
  const name = expandName(part)
  const readable = dataOnly || codec === 'store' ? placeLabels(part) : []
  const pieceLabels = readable.map(({ name }) => name).filter((name) => name !== label)
  return [
    name === label ? `extern unsigned char ${pointers ? '*' : ''}${label}[];` : `#define ${label} ${name}`,
    ...pieceLabels.map((pieceLabel) => `extern unsigned char ${pieceLabel}[];`),
  ]
}

function declareFunction(macro: Macro, settings: Settings): string {
  const parameters = [
    `const ${descriptorType(settings)} *descriptor`,
    macro.to === 'ram' ? 'void *address' : 'unsigned short address',
    ...(macro.unpacks === 'part' ? [] : ['unsigned short chunk']),
  ]
  return `unsigned short ${macro.routine}(${parameters.join(', ')});`
}

/** The compiler has no other way to print a reason than as a name that it does not know. */
function definePartMacro(macro: PartMacro): string {
  const { part } = macro
  const refusal =
    macro.refusal ?? (part.hasDescriptor ? undefined : `${part.label} has no descriptor. Remove descriptors=false`)
  const rest = nameMacroParameters(macro)
  const call = `${macro.routine}(${descriptorLabel(part)}, ${rest})`
  return `#define ${expandName(part)}${macro.suffix}(${rest}) ${refusal?.match(/\w+/g)?.join('_') ?? call}`
}
