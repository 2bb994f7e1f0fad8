import { buildOnce } from '../pipeline/once.ts'
import type { Command } from './flags.ts'
import { optionFlags, readOptions } from './options.ts'

export const buildCommand: Command = {
  usage: '[input...]',
  summary: 'Convert, pack and link assets, and write their includes and depackers.',
  flags: optionFlags,
  examples: ['"art/*.png?auto" --target snes --viewer', 'assets.ts "levels/*.bin?dan0alt" -t coleco --run make'],
  async run(words, given) {
    const configFiles: string[] = []
    await buildOnce(await readOptions(words, given, configFiles), configFiles)
  },
}
