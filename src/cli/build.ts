import { Builder } from '../build/builder.ts'
import { emptyListing, resolveInputs } from '../build/inputs.ts'
import type { Command } from './flags.ts'
import { optionFlags, optionsOf } from './options.ts'

export const build: Command = {
  usage: '[input...]',
  summary: 'Convert, pack and link assets, and write their includes and depackers.',
  flags: optionFlags,
  examples: ["'art/*.png?auto' --target snes --viewer", "assets.ts 'levels/*.bin?dan0alt' -t coleco --run make"],
  async run(words, given) {
    const listing = emptyListing()
    const options = await optionsOf(words, given, listing.files)
    const builder = new Builder(options)
    try {
      await resolveInputs(options.inputs, builder, listing)
      await builder.build(listing.ids, listing.files)
    } finally {
      await builder.close()
    }
  },
}
