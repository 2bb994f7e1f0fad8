import { pictures } from './general.ts'
import { colour, integer, oneOf, type Parameter, several, text } from './kinds.ts'

/** Parameters that choose what is taken from a file. */
export const loading = {
  transparent: { ...colour, as: pictures },
  layer: text,
  tag: text,
  sprite: several(text),
  firstTile: { ...integer(0, 8191), as: ['level'] },
  bytesPerCell: { ...oneOf(1, 2), as: ['level'] },
} satisfies Record<string, Parameter<unknown>>
