import type { Settings } from '../../request/settings.ts'
import derived from '../../targets/snes/depackers/derived.json' with { type: 'json' }
import { idlePageLabel, ramPlace } from '../../targets/snes/depackers/table.ts'
import type { SnesRoutine } from '../../targets/snes/routines.ts'
import { type Assembler, hex } from './assembler.ts'
import { routineLabel } from './fields.ts'

/** Every name that the depackers define. They all get the stem, since most assemblers have one scope for the game. */
const constants = derived.symbols.flatMap((line) => /^(\w+) =/.exec(line)?.[1] ?? [])
const labels = Object.values(derived.routines).flatMap((rows) => rows.flatMap((row) => /\|(\w+):/.exec(row)?.[1] ?? []))
const names = new Set([...constants, ...labels])

const CHANNEL_REGISTERS = ['DMAP', 'BBAD', 'A1T', 'A1B', 'DAS']

/** Mnemonics that come in one width only. */
const oneWidth = /^(b(?!it)..|j..|pea|rep|sep|mvn)$/
const COMMENT_COLUMN = 32

/** The ca65 source of the depackers, in another assembler's words and with the game's prefix. */
export class Translator {
  readonly #assembler: Assembler
  readonly #settings: Settings
  /** The names that stand for a label from outside the depackers. */
  readonly #gameLabels: Map<string, string>
  readonly #replacements: Map<string, string>

  constructor(assembler: Assembler, settings: Settings) {
    this.#assembler = assembler
    this.#settings = settings
    const { guard } = settings
    const idlePage = idlePageLabel(settings)
    const outside = guard
      ? { guard_enter: guard.enter, guard_leave: guard.leave }
      : { nmi_handler: 'nmi_handler', idle_page: idlePage }
    const workspace = ramPlace('workspace', settings)
    const isLabel = typeof workspace === 'string'
    this.#gameLabels = new Map(Object.entries({ ...outside, ...(isLabel && { WORKSPACE: workspace }) }))
    this.#replacements = new Map([
      ...this.#gameLabels,
      ['IDLE_PAGE_HIGH', `$7f00|((${idlePage}>>8)&$ff)`],
      ['WORKSPACE', isLabel ? `($ff00&(${workspace}+$ff))` : hex((workspace + 0xff) & 0xff00, 4)],
    ])
  }

  /** The labels that these routines use and do not define. */
  listGameLabels(routines: SnesRoutine[]): string[] {
    return [...listWords(routines)].flatMap((word) => this.#gameLabels.get(word) ?? [])
  }

  /** The constants that these routines use, under the comments that head their groups. */
  constants(routines: SnesRoutine[]): string[] {
    const used = listWords(routines)
    const groups = derived.symbols.join('\n').split('\n\n')
    return groups.flatMap((group) => {
      const [heading, ...rows] = group.split('\n')
      const lines = rows.flatMap((row) => {
        const [name, value] = stripComment(row).split(' = ')
        if (!used.has(name) || this.#replacements.has(name)) return []
        return keepComment(row, this.#assembler.constant(this.#rename(name), this.#forChannel(name, value)))
      })
      return lines.length > 0 ? ['', heading, ...lines] : []
    })
  }

  #forChannel(name: string, value: string): string {
    const { dmaChannel = 0 } = this.#settings
    if (name === 'CHANNEL') return hex(1 << dmaChannel, 2)
    return CHANNEL_REGISTERS.includes(name) ? hex(Number.parseInt(value.slice(1), 16) + 0x10 * dmaChannel) : value
  }

  /** `exported` are the labels that the game and its macros call. */
  routine({ lines, sizes, bytes }: SnesRoutine, exported: Set<string>): string[] {
    const translated = lines.flatMap((line, index) => this.#line(line, sizes[index], exported))
    // A header ends with its stack use, which may take a second line.
    const stack = translated.findIndex((line) => line.startsWith('; Stack:'))
    const end = translated.findIndex((line, at) => at > stack && !line.startsWith(';  '))
    const notice = [`; Size:    ${bytes} bytes`, '; This routine may go into any game, on any terms.']
    return translated.toSpliced(end, 0, ...notice)
  }

  #line(text: string, size: number, exported: Set<string>): string[] {
    const code = stripComment(text)
    if (code === '') return [text.replace('DMA channel 0', `DMA channel ${this.#settings.dmaChannel ?? 0}`)]
    if (code.endsWith(':')) {
      const name = code.slice(0, -1)
      return [keepComment(text, exported.has(name) ? this.#assembler.label(this.#rename(name)) : this.#rename(code))]
    }
    const statement = this.#statement(code, size)
    return statement ? [keepComment(text, `    ${statement}`)] : []
  }

  #statement(code: string, size: number): string | undefined {
    const [, mnemonic, rest] = /^(\S+) ?(.*)$/.exec(code) as string[]
    if (mnemonic === '.byte') return `${this.#assembler.bytes} ${rest}`
    if (mnemonic.startsWith('.')) return this.#assembler.widths?.[mnemonic]
    if (size === 1) return code
    const lowWord = /^#\.loword\((.*)\)$/.exec(rest)?.[1]
    const renamed = this.#rename(lowWord ?? rest.replace(/^[af]:/, ''))
    const operand = lowWord ? `#${this.#assembler.low?.(renamed) ?? renamed}` : renamed
    const ambiguous = !oneWidth.test(mnemonic)
    return this.#assembler.instruction({
      mnemonic,
      operand,
      width: size - 1,
      ambiguous,
      absolute: rest.startsWith('a:'),
    })
  }

  #rename(code: string): string {
    return code.replace(/[@$]?\w+/g, (word) => {
      if (word.startsWith('@')) return this.#assembler.local + word.slice(1)
      return this.#replacements.get(word) ?? (names.has(word) ? routineLabel(word, this.#settings) : word)
    })
  }
}

const stripComment = (text: string) => text.replace(/;.*/, '').trim()

const listWords = (routines: SnesRoutine[]) =>
  new Set(routines.flatMap(({ lines }) => lines.flatMap((line) => stripComment(line).match(/@?\w+/g) ?? [])))

function keepComment(text: string, code: string): string {
  const remark = /;.*/.exec(text)
  return remark ? `${code.padEnd(COMMENT_COLUMN - 1)} ${remark[0]}` : code
}
