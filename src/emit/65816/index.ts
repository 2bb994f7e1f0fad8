import type { Dialect } from '../dialect.ts'

export const dialects65816 = {} as Record<'ca65' | '64tass' | 'wla-dx' | 'asar', Dialect>
