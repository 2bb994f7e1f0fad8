import type { Codec } from '../codec.ts'

export const zx0 = {} as Codec
