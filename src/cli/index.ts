import { version } from '../../package.json'
import { UsageError } from '../errors.ts'
import { reportFailure } from '../pipeline/failure.ts'
import { codecChoices } from '../request/query.ts'
import { nearest } from '../request/suggest.ts'
import { formatList } from '../request/wording.ts'
import { buildCommand } from './build.ts'
import { type Command, columns, formatHelp, parseFlags } from './flags.ts'
import { initCommand } from './init.ts'
import { removeSingleQuotes } from './quotes.ts'
import { packCommand, unpackCommand } from './streams.ts'
import { watchCommand } from './watch.ts'

export const commands: Record<string, Command> = {
  init: initCommand,
  build: buildCommand,
  watch: watchCommand,
  pack: packCommand,
  unpack: unpackCommand,
}

const inputHelp = `An input is a file or a glob with a query, in double quotes, or a build script that imports such files:

  import './art/title.png?sdd1'
  import './art/font.png?as=tiles&bpp=2&zx0'

Without inputs, those of retropack.config.ts are built, or else assets.ts. A query names one codec:
${formatList(codecChoices)}. Its commonest other parameters are

${columns([
  ['as=', 'snes: bg, tiles, sprites, mode7; coleco: screen, bg, tiles, sprites; riscos: sprite, pixels; or bytes'],
  ['bpp=', 'bits for each pixel'],
  ['name=', "the stem of the labels (default the file's name)"],
  ['transparent=', 'a colour, as rrggbb, that means see-through'],
])}

Then assemble and link build/assets/assets.s, include assets.inc or assets.h in your own source, and
write, for example, "unpack_vram title_tiles, $0000". Open build/assets/report.html to see the result.
Every parameter is in node_modules/unplugin-retropack/docs/queries.md, beside the rest of the manual.`

function overview(): string {
  return [
    `retropack ${version}: art and data to packed bytes for the SNES, the ColecoVision and RISC OS`,
    `Commands:\n${columns(Object.entries(commands).map(([name, { usage, summary }]) => [`${name} ${usage}`, summary]))}`,
    `Try:\n  retropack init ${initCommand.examples[0]}\n  retropack build ${buildCommand.examples[0]}`,
    inputHelp,
    '"retropack COMMAND --help" lists the flags. Exit codes: 0 done, 1 bad asset or over budget, 2 bad usage.',
  ].join('\n\n')
}

async function run([name, ...args]: string[]): Promise<void> {
  if (name === undefined) throw new UsageError(overview())
  if (name === '--version' || name === '-v') return console.log(version)
  if (['help', '--help', '-h'].includes(name))
    return args.length > 0 ? run([args[0], '--help']) : console.log(overview())
  if (!Object.hasOwn(commands, name)) {
    const hint = name.startsWith('-')
      ? 'The command comes first.'
      : `Did you mean ${nearest(name, Object.keys(commands))}?`
    throw new UsageError(`there is no command "${name}"\n  ${hint} See retropack --help.`)
  }
  const command = commands[name]
  if (args.includes('--help') || args.includes('-h')) {
    return console.log(formatHelp(name, command) + (command.usage.includes('input') ? `\n\n${inputHelp}` : ''))
  }
  const { words, given } = parseFlags(name, command, removeSingleQuotes(args))
  await command.run(words, given)
}

/** Runs a command line, and gives its exit code. */
export function main(args: string[]): Promise<number> {
  return run(args).then(() => 0, reportFailure)
}
