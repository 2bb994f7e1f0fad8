import { type Call, chunkTableLabel, listCalls } from '../../link/calls.ts'
import { allParts, chunkedParts, describedParts, type LinkedPart, type Program } from '../../link/program.ts'
import { listLabels } from '../../link/symbols.ts'
import { declareBytes, declareDescriptors, defineGeneralMacros } from '../header.ts'
import { indent } from '../lines.ts'
import { listMacros, type PartMacro, spellPartMacros } from '../macros.ts'

/** A program is a file of its own, and no part of the game. */
const isProgram = (part: LinkedPart): boolean => Boolean(part.pieces[0].facts.executable)

/** The labels, the depackers, and `unpack_ram`, which hides them. */
export function emitArmDeclarations(program: Program): string[] {
  const { prefix } = program.settings
  const assets = program.assets.map((asset) => ({ ...asset, parts: asset.parts.filter((part) => !isProgram(part)) }))
  const calls = allParts({ assets }).flatMap((part) => listCalls(part, program.settings))
  const blocks = calls.flatMap(({ depacker, piece }) => (depacker.argument === 'block' ? piece.block.label : []))
  return [
    '#ifdef __cplusplus',
    'extern "C" {',
    '#endif',
    '',
    ...[...listLabels({ assets }), ...new Set(blocks)].map(declareBytes),
    ...chunkedParts({ assets }).map((part) => `extern const void *const ${chunkTableLabel(part)}[];`),
    '',
    ...new Set(calls.map((call) => declareRoutine(call, prefix))),
    '',
    '/* Unpack a part, one chunk to its place in the part, or one chunk to the very address. All give the end of the output. */',
    ...defineGeneralMacros(program, ({ unpacks }) => (unpacks === 'part' ? 'destination' : 'destination, index')),
    ...spellPartMacros(program, (macro) => (macro.refusal ? [] : defineFunction(macro, prefix))),
    ...declareDescriptorRoutines(program),
    '',
    '#ifdef __cplusplus',
    '}',
    '#endif',
  ]
}

function declareDescriptorRoutines(program: Program): string[] {
  const { prefix } = program.settings
  if (describedParts(program).length === 0) return []
  const type = `struct ${prefix}retropack_descriptor`
  const common = `const ${type} *descriptor, void *destination`
  return [
    '',
    '/* The same for a part that is chosen while the game runs. They give 0 if there is no such chunk. */',
    `${type} { const void *opaque[4]; };`,
    ...declareDescriptors(program, type),
    ...listMacros(program.settings).map(
      ({ routine, unpacks }) => `void *${routine}(${common}${unpacks === 'part' ? '' : ', unsigned index'});`,
    ),
  ]
}

function declareRoutine({ depacker: { entry, argument } }: Call, prefix: string): string {
  const more = !argument ? '' : argument === 'size' ? ', unsigned long size' : ', const void *data'
  return `void *${prefix}unpack_${entry}(const void *source, void *destination${more});`
}

function defineFunction(macro: PartMacro, prefix: string): string[] {
  const index = macro.unpacks === 'part' ? '' : ', unsigned index'
  const body = macro.part.chunk ? spellChunkCalls(macro, prefix) : spellWholeCalls(macro, prefix)
  // __inline is the spelling that GCC, Clang and Norcroft all take, in C89 too.
  return [`static __inline void *${macro.name}(void *destination${index}) {`, ...indent(body), '}']
}

function spellWholeCalls({ calls }: PartMacro, prefix: string): string[] {
  return calls.map(({ depacker, source, argument }, index) => {
    const result = index === calls.length - 1 ? 'return' : 'destination ='
    return `${result} ${prefix}unpack_${depacker.entry}(${source}, destination${argument === undefined ? '' : `, ${argument}`});`
  })
}

function spellChunkCalls({ part, calls: [{ depacker }], unpacks }: PartMacro, prefix: string): string[] {
  const { label, chunk, pieces } = part
  if (unpacks === 'chunk')
    return [`return ${label}_chunk_at_ram((unsigned char *)destination + ${chunk} * index, index);`]
  if (unpacks === 'part') {
    const call = `${label}_chunk_to_ram(destination, index);`
    return ['unsigned index;', `for (index = 0; index != ${pieces.length - 1}; index++) ${call}`, `return ${call}`]
  }
  const more = depacker.argument ? `, ${depacker.argument === 'size' ? '(unsigned long)' : ''}entry[1]` : ''
  return [
    `const void *const *entry = ${chunkTableLabel(part)} + ${more && '2 * '}index;`,
    `return ${prefix}unpack_${depacker.entry}(entry[0], destination${more});`,
  ]
}
