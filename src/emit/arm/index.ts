import type { Dialect } from '../dialect.ts'

export const dialectsArm = {} as Record<'gas' | 'vasm', Dialect>
