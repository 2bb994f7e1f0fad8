import { dataView } from '../codecs/bytes.ts'
import type { Block, LinkedAsset, Program } from '../link/program.ts'
import { listConstants, listGroupConstants } from '../link/symbols.ts'

/** The few things that every assembler can say, each in its own way. */
export interface Syntax {
  comment(text: string): string
  constant(name: string, value: number): string
  /** Defines a label that other files can see. */
  label(name: string): string
  /** The directives for bytes and for 16-bit words, such as `.byte` and `.word`. */
  bytes: string
  words: string
  /** What goes in front of hexadecimal digits. */
  hex: string
  /** The low 16 bits of an address, where the assembler would refuse a wider one as a word. */
  low?(address: string): string
  /** A 24-bit address, as data, on a machine that has them. */
  far?(value: string): string
}

const hexPairs = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'))

export const banner = 'Made by retropack. The next build overwrites this file.'

/** A whole file, under the banner. */
export const joinLines = (lines: string[], { comment }: Pick<Syntax, 'comment'>): string =>
  [comment(banner), ...lines, ''].join('\n')

export const indent = (lines: string[]): string[] => lines.map((line) => `    ${line}`)

export const spellPointer = (address: string, { words, low }: Syntax): string => `${words} ${low?.(address) ?? address}`

/** The user's text, made unable to end a comment or begin anything else, in any assembler and in C. */
function commentSafe(text: string): string {
  return text.replace(/[^\w .,/&=+()!?-]|\?(?=\?)/g, '_')
}

const originComment = (asset: LinkedAsset): string => commentSafe(`${asset.source}?${asset.query}`)

/** Every asset's constants, under a comment that names its file, and then every group's. */
export function constantLines(program: Program, syntax: Pick<Syntax, 'comment' | 'constant'>): string[] {
  const section = (title: string, constants: [string, number][]) => [
    '',
    syntax.comment(title),
    ...constants.map(([name, value]) => syntax.constant(name, value)),
  ]
  return [
    ...program.assets.flatMap((asset) => section(originComment(asset), listConstants(asset))),
    ...program.groups.flatMap((group) => section(`The group ${group.label}`, listGroupConstants(group))),
  ]
}

/**
 * A block with its labels and pointers. The bytes are written out because assemblers disagree on where an included
 * binary is looked for, and so that `assets.s` is the only file that a Makefile has to know.
 */
export function blockLines(block: Block, syntax: Syntax): string[] {
  const pointers = new Set(block.pointers)
  const farPointers = new Set(block.farPointers)
  const labels = new Map<number, string[]>()
  for (const { name, offset } of block.labels) labels.set(offset, [...(labels.get(offset) ?? []), name])

  const lines = [syntax.label(block.label)]
  const { bytes } = block
  const breaks = [...labels.keys(), ...pointers, ...farPointers, bytes.length].sort((a, b) => a - b)
  for (let at = 0, next = 0; ; ) {
    for (const name of labels.get(at) ?? []) lines.push(syntax.label(name))
    if (at >= bytes.length) return lines
    if (pointers.has(at)) {
      lines.push(`    ${spellPointer(`${block.label}+${dataView(bytes).getUint16(at, true)}`, syntax)}`)
      at += 2
      continue
    }
    if (farPointers.has(at) && syntax.far) {
      lines.push(`    ${syntax.far(`${block.label}+${dataView(bytes).getUint32(at, true)}`)}`, `    ${syntax.bytes} 0`)
      at += 4
      continue
    }
    while (breaks[next] <= at) next++
    lines.push(formatByteRows(bytes, at, breaks[next], syntax))
    at = breaks[next]
  }
}

/** Each group's tables of pointers to descriptors. `spellEntry` gives the directives for one pointer. */
export function groupTableLines({ groups }: Program, { label }: Syntax, spellEntry: (name: string) => string[]) {
  const tables = groups.flatMap(({ tables }) => tables)
  return tables.flatMap((table) => ['', label(table.label), ...indent(table.descriptors.flatMap(spellEntry))])
}

/** In a watch, most streams are the very arrays of the last build. */
const written = new WeakMap<Uint8Array, Map<string, string>>()

function formatByteRows(bytes: Uint8Array, start: number, end: number, { bytes: directive, hex }: Syntax): string {
  const known = written.get(bytes) ?? new Map<string, string>()
  written.set(bytes, known)
  const key = [start, end, directive, hex].join()
  const rows = known.get(key) ?? format()
  known.set(key, rows)
  return rows

  function format(): string {
    const lines: string[] = []
    for (let at = start; at < end; at += 16) {
      const row = Array.from(bytes.subarray(at, Math.min(at + 16, end)), (byte) => hexPairs[byte])
      lines.push(`    ${directive} ${hex}${row.join(`,${hex}`)}`)
    }
    return lines.join('\n')
  }
}
