import type { Codec } from '../codec.ts'

export const sdd1 = {} as Codec
