import type { Parameter } from './kinds.ts'

export const coleco = {} satisfies Record<string, Parameter<unknown>>
