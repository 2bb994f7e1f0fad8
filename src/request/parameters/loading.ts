import { colour, type Parameter, text } from './kinds.ts'

/** Parameters that choose what is taken from a file. */
export const loading = {
  transparent: colour,
  layer: text,
  tag: text,
} satisfies Record<string, Parameter<unknown>>
