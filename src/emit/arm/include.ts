import { type Call, chunkTableLabel, type Operand } from '../../link/calls.ts'
import type { Program } from '../../link/program.ts'
import type { Settings } from '../../request/settings.ts'
import { constantLines, indent, type Syntax } from '../lines.ts'
import { listMacros, macroSuffix, type PartMacro, spellPartMacros } from '../macros.ts'

const registers = [
  ...Array.from({ length: 15 }, (_, n) => [`r${n}`, `R${n}`]).flat(),
  ...'a1 a2 a3 a4 v1 v2 v3 v4 v5 v6 sb sl fp ip sp lr'.split(' '),
]

const macro = (head: string, body: string[]) => [`.macro ${head}`, ...indent(body), '.endm']

/** `assets.inc` */
export function emitArmInclude(program: Program, syntax: Syntax): string[] {
  const { settings } = program
  const { prefix } = settings
  const guard = `${prefix}retropack_assets_inc`
  return [
    `.ifndef ${guard}`,
    syntax.constant(guard, 1),
    ...constantLines(program, syntax),
    '',
    ...publicMacros(settings, syntax),
    '',
    syntax.comment('What those are made of. These names may change in any release.'),
    ...loadMacros(prefix),
    ...spellPartMacros(program, (own) => macro(own.name, armMacroBody(own, settings))),
    '',
    '.endif',
  ]
}

const usage = [
  'These unpack a part, whatever its codec. The destination is a register or an address.',
  'They leave r0 at the end of the output. They need a stack, and clobber r1-r3, r12, lr and the flags.',
  'With _chunk, one chunk goes to its place in the part, and with _chunk_at to the destination itself.',
  'The index is a register or a number, and the destination must then not be lr.',
]

function publicMacros(settings: Settings, { comment }: Syntax): string[] {
  const load = (register: string, operand: string) => `${settings.prefix}retropack_operand ${register}, \\${operand}`
  const macros = listMacros(settings).flatMap(({ name, suffix, unpacks }) => {
    const body = [load('r1', 'destination'), `\\part\\()${suffix}`]
    if (unpacks === 'part') return macro(`${name} part, destination`, body)
    return macro(`${name} part, destination, index`, [load('lr', 'index'), ...body])
  })
  return [...usage.map(comment), ...macros]
}

// A value lies beside its load, because a literal pool may be out of reach in a file that also holds data.
const loadMacros = (prefix: string) => [
  ...macro(`${prefix}retropack_value register, value`, [
    'ldr \\register, [pc]',
    'b .Lpast\\@',
    '.4byte \\value',
    '.Lpast\\@:',
  ]),
  ...macro(`${prefix}retropack_match operand, name`, [
    '.ifc "\\operand","\\name"',
    `.set ${prefix}retropack_is_register, 1`,
    '.endif',
  ]),
  // A line for each name, because vasm does not put a macro's arguments into an .irp block.
  ...macro(`${prefix}retropack_operand register, operand`, [
    `.set ${prefix}retropack_is_register, 0`,
    ...registers.map((name) => `${prefix}retropack_match \\operand, ${name}`),
    `.if ${prefix}retropack_is_register`,
    'mov \\register, \\operand',
    '.else',
    `${prefix}retropack_value \\register, \\operand`,
    '.endif',
  ]),
]

/** A part's own macros find the destination in r1 and a chunk's index in lr. */
function armMacroBody({ part, calls, refusal, unpacks, to }: PartMacro, settings: Settings): string[] {
  if (refusal) return [`.error "${refusal}"`]
  const load = (register: string, value: Operand) => `${settings.prefix}retropack_value ${register}, ${value}`
  const branch = ({ depacker }: Call) => `bl ${settings.prefix}unpack_${depacker.entry}`
  if (!part.chunk) {
    return calls.flatMap((call, index) => [
      ...(index > 0 ? ['mov r1, r0'] : []),
      load('r0', call.source),
      ...(call.argument === undefined ? [] : [load('r2', call.argument)]),
      branch(call),
    ])
  }

  const table = chunkTableLabel(part)
  const hasArgument = calls[0].argument !== undefined
  const entry = hasArgument ? '{r0, r2}' : '{r0}'
  const shift = hasArgument ? 3 : 2
  if (unpacks === 'chunk_at') {
    return [load('r3', table), `add r3, r3, lr, lsl #${shift}`, `ldmia r3, ${entry}`, branch(calls[0])]
  }
  if (unpacks === 'chunk') {
    return [load('r0', part.chunk), 'mla r1, r0, lr, r1', part.label + macroSuffix('chunk_at', to)]
  }
  return [
    ...['stmfd sp!, {r4, r5}', load('r4', table), load('r5', calls.length)],
    ...['.Lchunk\\@:', `ldmia r4!, ${entry}`, branch(calls[0]), 'mov r1, r0', 'subs r5, r5, #1', 'bne .Lchunk\\@'],
    'ldmfd sp!, {r4, r5}',
  ]
}
