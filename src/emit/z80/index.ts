import type { Dialect } from '../dialect.ts'

export const dialectsZ80 = {} as Record<'sdas' | 'pasmo' | 'sjasmplus', Dialect>
