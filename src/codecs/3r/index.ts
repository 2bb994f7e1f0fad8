import type { Codec } from '../codec.ts'

export const threeR = {} as Codec
