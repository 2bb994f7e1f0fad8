import { parseArgs } from 'node:util'
import { UsageError } from '../errors.ts'
import { nearest } from '../request/suggest.ts'

export interface Flag {
  /** What the help calls its value. A flag without one is a switch. */
  value?: string
  short?: string
  help: string
}

/** The flags that were given: a switch is `true`. */
export type Given = Record<string, string | true | undefined>

export interface Command {
  /** What follows the command's name. Each `<word>` is required. */
  usage: string
  summary: string
  flags: Record<string, Flag>
  examples: string[]
  run(words: string[], given: Given): Promise<void>
}

const spelling = (flag: string, value?: string) => `--${flag}${value ? ` ${value}` : ''}`

export function parseFlags(name: string, command: Command, args: string[]): { words: string[]; given: Given } {
  const flags = Object.entries(command.flags)
  const options = Object.fromEntries(
    flags.map(([flag, { value, short }]) => [
      flag,
      { type: value ? 'string' : 'boolean', ...(short && { short }) } as const,
    ]),
  )
  const { values, positionals, tokens } = parseArgs({ args, options, strict: false, tokens: true })
  for (const token of tokens.filter((token) => token.kind === 'option')) {
    if (!Object.hasOwn(options, token.name)) {
      const hint = flags.length > 0 ? `Did you mean --${nearest(token.name, Object.keys(options))}? ` : ''
      throw new UsageError(`retropack ${name} has no flag ${token.rawName}\n  ${hint}See retropack ${name} --help.`)
    }
    const { value, help } = command.flags[token.name]
    const isGiven = token.value !== undefined && (token.inlineValue || !token.value.startsWith('--'))
    if (isGiven !== Boolean(value)) {
      throw new UsageError(
        `${token.rawName} ${value ? 'needs a' : 'takes no'} value\n  ${spelling(token.name, value)}: ${help}`,
      )
    }
  }
  checkArgumentCount(name, command, positionals.length)
  return { words: positionals, given: values as Given }
}

function checkArgumentCount(name: string, { usage }: Command, count: number): void {
  const isTooFew = count < (usage.match(/</g)?.length ?? 0)
  if (!isTooFew && (usage.includes('...') || count <= usage.split(' ').length)) return
  throw new UsageError(
    `retropack ${name} has too ${isTooFew ? 'few' : 'many'} arguments\n  Usage: retropack ${name} ${usage}`,
  )
}

/** A flag's whole number, in decimal, `0x...` or `$...`. Other text is passed on, for the option's own check. */
export function parseNumberFlag<T>(text: T): number | T {
  return typeof text === 'string' && /^(\d+|(0x|\$)[\da-f]+)$/i.test(text) ? Number(text.replace('$', '0x')) : text
}

const HELP_WIDTH = 120

/** Breaks a text between words, for a column that has `margin` characters to its left. */
function wrap(text: string, margin = 0): string {
  const lines = text.match(new RegExp(`\\S.{0,${HELP_WIDTH - margin - 1}}(?= |$)|\\S+`, 'g')) ?? []
  return lines.join(`\n${' '.repeat(margin)}`)
}

export function columns(rows: string[][]): string {
  const width = Math.max(...rows.map(([left]) => left.length))
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${wrap(right, width + 4)}`).join('\n')
}

export function formatHelp(name: string, { usage, summary, flags, examples }: Command): string {
  const rows = Object.entries(flags).map(([flag, { value, short, help }]) => [
    `${short ? `-${short}, ` : '    '}${spelling(flag, value)}`,
    help,
  ])
  return [
    `Usage: retropack ${name} ${usage}`,
    wrap(summary),
    ...(rows.length > 0 ? [`Flags:\n${columns(rows)}`] : []),
    `Examples:\n${examples.map((example) => `  retropack ${name} ${example}`).join('\n')}`,
  ].join('\n\n')
}
