import { colour, either, oneOf, type Parameter } from './kinds.ts'

export const snes = {
  map: { ...oneOf('screens', 'rows'), targets: ['snes'], as: ['bg', 'mode7'] },
  backdrop: { ...either(colour, oneOf('auto')), targets: ['snes'] },
} satisfies Record<string, Parameter<unknown>>
