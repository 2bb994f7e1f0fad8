import type { CodecName } from '../../codecs/codec.ts'
import type { Settings } from '../../request/settings.ts'
import type { Routine } from '../../targets/coleco/depackers/index.ts'
import type { Assembler } from './assemblers.ts'

const COMMENT_COLUMN = 48

const formats: Partial<Record<CodecName, [title: string, author?: string]>> = {
  store: ['Stored bytes'],
  rle: ['RLE', 'Marcel de Kogel'],
  dan0alt: ['DAN0alt', 'Amy Bienvenu (NewColeco)'],
  dan0: ['DAN0', 'Amy Bienvenu (NewColeco)'],
  zx0: ['ZX0', 'Einar Saukas'],
}

/** The same for the small and the fast routine. */
export const entryOf = ({ codec, to }: Pick<Routine, 'codec' | 'to'>, prefix: string): string =>
  `${prefix}retropack_${codec}_${to}`

/** The routines' source, with the constants that it uses. */
export function routineLines(
  routines: Routine[],
  { prefix, ports }: Pick<Settings, 'prefix' | 'ports'>,
  assembler: Assembler,
): string[] {
  const names = { VDP_DATA: `${prefix}retropack_vdp_data`, VDP_CONTROL: `${prefix}retropack_vdp_control` }
  const constants = [
    assembler.constant(names.VDP_DATA, ports.data),
    assembler.constant(names.VDP_CONTROL, ports.control),
  ]
  return [
    ...(routines.some(({ to }) => to === 'vram') ? ['', ...constants] : []),
    ...routines.flatMap((routine) => [
      '',
      ...headerOf(routine).map(assembler.comment),
      ...translate(routine.lines, entryOf(routine, prefix), names, assembler),
    ]),
  ]
}

function headerOf({ codec, to, variant, bytes }: Routine): string[] {
  const [title, author] = formats[codec] ?? []
  return [
    `${title} to ${to.toUpperCase()}${variant ? ` (${variant})` : ''}. This routine may go into any game, with no conditions.`,
    ...(author ? [`Please credit ${author} for the format.`] : []),
    `Size:     ${bytes} bytes`,
  ]
}

/** Gives the routine's labels names of their own, and puts its lines into the assembler's dialect. */
function translate(lines: string[], entry: string, constants: Record<string, string>, assembler: Assembler): string[] {
  const names = new Map(Object.entries(constants))
  for (const line of lines) {
    const label = /^(\w+):/.exec(line)?.[1]
    if (label) names.set(label, `${entry}_${label}`)
  }
  const entries: Record<string, string> = {
    'entry::': !assembler.links ? `${entry}:` : names.has('c_entry') ? `${entry}::` : assembler.label(entry),
    'c_entry::': assembler.links ? `_${entry}::` : `${entry}_from_c:`,
  }
  return lines.map((line) => {
    const [text, comment] = line.split(/ *(;.*)/)
    const code = entries[text] ?? assembler.instruction(text.replace(/\w+/g, (word) => names.get(word) ?? word))
    return code && comment ? `${code} `.padEnd(COMMENT_COLUMN) + comment : code || line
  })
}
