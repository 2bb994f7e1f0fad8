import type { Codec } from '../codec.ts'

export const squeeze = {} as Codec
