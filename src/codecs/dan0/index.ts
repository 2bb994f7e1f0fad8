import type { Codec } from '../codec.ts'

export const dan0 = {} as Codec
export const dan0alt = {} as Codec
