import { buildChunkTable, type Call, chunkTableLabel, type Operand } from '../../link/calls.ts'
import { chunkedParts, describedParts, type LinkedPart, type Program } from '../../link/program.ts'
import { listLabels } from '../../link/symbols.ts'
import type { Settings } from '../../request/settings.ts'
import { listZ80Routines } from '../../targets/coleco/routines.ts'
import { declareBytes, declareDescriptors, defineGeneralMacros } from '../header.ts'
import { type Macro, macroSuffix, type PartMacro, spellPartMacros } from '../macros.ts'
import { messageAsName, type Z80Assembler } from './assemblers.ts'
import { type BankNumbers, listBankConstants, numberBanks, spellSelectAddress } from './megacart.ts'
import { checkArray } from './room.ts'
import { entryLabel } from './routines.ts'
import { listDescriptorMacros } from './tables.ts'

/** The labels, the routines and the macros of `assets.h`, for SDCC. */
export function emitZ80Declarations(program: Program, assembler: Z80Assembler): string[] {
  if (!assembler.links) return ['/* For the labels and the macros in C, choose the assembler sdas. */']
  const { settings } = program
  const banks = numberBanks(program)
  const nameParameters = ({ unpacks }: Macro) => (unpacks === 'part' ? 'address' : 'index, address')
  const definePartMacro = (macro: PartMacro) => {
    const { name, refusal } = macro
    const body = refusal
      ? `${messageAsName(refusal)} = 0`
      : checkArray(cMacroBody(macro, banks, settings), macro, settings)
    return `#define ${name}(${nameParameters(macro)}) ${body}`
  }
  return [
    ...listBankConstants(program).map(([name, value]) => `#define ${name} ${value}`),
    ...listLabels(program).map(declareBytes),
    ...chunkedParts(program).map((part) => declareChunkTable(part, settings)),
    ...declareDescriptorType(program),
    '',
    '/* The NMI handler must leave the VDP alone while these use it. */',
    ...defineGeneralMacros(program, nameParameters),
    ...listDescriptorMacros(program).map((macro) => wrapDescriptorRoutine(macro, settings.prefix)),
    '',
    '/* The rest is how they do it. */',
    ...declareRoutines(listPrototypes(program), settings.prefix),
    ...spellPartMacros(program, definePartMacro),
  ]
}

function declareChunkTable(part: LinkedPart, settings: Settings): string {
  const bank = settings.cartridge === 'megacart' ? 'unsigned char select; ' : ''
  const extra = buildChunkTable(part, settings)[0].argument === undefined ? '' : 'unsigned int extra; '
  return `extern const struct { ${bank}${extra}const unsigned char *stream; } ${chunkTableLabel(part)}[];`
}

function declareDescriptorType(program: Program): string[] {
  const type = `${program.settings.prefix}retropack_descriptor`
  if (describedParts(program).length === 0) return []
  return [`typedef struct { unsigned char byte; } ${type};`, ...declareDescriptors(program, type)]
}

/** A macro of the routine's own name lets the address be a number or a pointer, and serves older compilers. */
function wrapDescriptorRoutine({ routine: name, unpacks }: Macro, prefix: string): string {
  const takesChunk = unpacks !== 'part'
  const chunk = takesChunk ? ', chunk' : ''
  const call = `${prefix}retropack_call${takesChunk ? 3 : 2}`
  return `#define ${name}(descriptor, address${chunk}) ${call}(${name}, descriptor, (unsigned int)(address)${chunk})`
}

interface Prototype {
  name: string
  returns: string
  parameters: string[]
}

const listParameters = (first: string, third?: string | false) => [
  first,
  'unsigned int address',
  ...(third ? [`unsigned int ${third}`] : []),
]

function listPrototypes(program: Program): Prototype[] {
  const { uses, settings } = program
  const descriptor = `const ${settings.prefix}retropack_descriptor *descriptor`
  const entries = listZ80Routines(uses, settings).flatMap(({ entries }) => entries)
  return [
    ...entries.map(({ depacker, to }) => ({
      name: entryLabel(depacker, to, settings.prefix),
      returns: 'void',
      parameters: listParameters('const unsigned char *stream', depacker.argument && 'extra'),
    })),
    ...listDescriptorMacros(program).map(({ routine, unpacks }) => ({
      name: routine,
      returns: 'unsigned char',
      parameters: listParameters(descriptor, unpacks !== 'part' && 'chunk'),
    })),
  ]
}

/**
 * The routines take registers, as SDCC passes them from 4.2 on. Saying so makes them work whatever the game's own
 * convention is. Older compilers know only the stack, and go through a few bytes that load the registers.
 */
function declareRoutines(routines: Prototype[], prefix: string): string[] {
  const counts = [...new Set(routines.map(({ parameters }) => parameters.length))]
  const passedOn = (count: number) => listParameters('const void *stream', count === 3 && 'extra').join(', ')
  // The brackets around a name keep a macro of that name from expanding.
  const prototypes = (convention: string) =>
    routines.map(({ name, returns, parameters }) => `${returns} (${name})(${parameters.join(', ')})${convention};`)
  const call = `${prefix}retropack_call`
  return [
    '#ifdef __SDCCCALL',
    ...prototypes(' __sdcccall(1)'),
    '#else',
    ...prototypes(''),
    '#endif',
    '#if defined __SDCC && !defined __SDCCCALL',
    ...counts.flatMap((count) => [
      `static unsigned char ${call}${count}(const void *routine, ${passedOn(count)}) __z88dk_callee __naked {`,
      `  (void)routine; (void)stream; (void)address;${count === 3 ? ' (void)extra;' : ''}`,
      '  __asm__("pop af\\n pop iy\\n pop hl\\n pop de\\n push af\\n jp (iy)");',
      '}',
      `#define ${call}${count}(routine, ...) ${call}${count}((const void *)routine, __VA_ARGS__)`,
    ]),
    '#else',
    ...counts.map((count) => `#define ${call}${count}(routine, ...) routine(__VA_ARGS__)`),
    '#endif',
  ]
}

function cMacroBody({ part, calls, to, unpacks }: PartMacro, banks: BankNumbers, settings: Settings): string {
  const { label, chunk, pieces } = part
  const { prefix, cartridge } = settings
  const invoke = ({ depacker }: Call, stream: string, address: string, extra?: Operand) =>
    depacker.argument
      ? `${prefix}retropack_call3(${entryLabel(depacker, to, prefix)}, ${stream}, ${address}, (unsigned int)${extra})`
      : `${prefix}retropack_call2(${entryLabel(depacker, to, prefix)}, ${stream}, ${address})`
  const select = (address: string) => (cartridge === 'megacart' ? [`(void)*(volatile char *)(${address})`] : [])
  const address = '(unsigned int)(address)'

  // Arguments go into variables, so that each is evaluated once. No label or game's variable ends in two underscores.
  if (!chunk) {
    const statements = (base: string) =>
      calls.flatMap((call) => [
        ...select(spellSelectAddress(banks.get(call.piece.block) ?? 0)),
        invoke(call, call.source, call.piece.start ? `${base} + ${call.piece.start}u` : base, call.argument),
      ])
    const [only, ...more] = statements(address)
    return more.length === 0 ? only : block([`unsigned int to__ = ${address}`, ...statements('to__')])
  }
  const at = label + macroSuffix('chunk_at', to)
  if (unpacks === 'chunk') return block(['unsigned int k__ = (index)', `${at}(k__, ${address} + k__ * ${chunk}u)`])
  if (unpacks === 'part') {
    const loop = `for (i__ = 0; i__ != ${pieces.length}; i__++, next__ += ${chunk}u) ${at}(i__, next__)`
    return block([`unsigned int i__, next__ = ${address}`, loop])
  }
  const entry = `${chunkTableLabel(part)}[n__]`
  return block([
    `unsigned int n__ = (index), to__ = ${address}`,
    ...select(`0xff00 | ${entry}.select`),
    invoke(calls[0], `${entry}.stream`, 'to__', `${entry}.extra`),
  ])
}

const block = (statements: string[]) => `do { ${statements.join('; ')}; } while (0)`
