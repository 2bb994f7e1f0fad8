import type { Parameter } from './kinds.ts'

export const riscos = {} satisfies Record<string, Parameter<unknown>>
