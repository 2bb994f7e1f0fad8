import type { Codec } from './codec.ts'

export const rle = {} as Codec
