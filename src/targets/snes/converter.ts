import type { Converter } from '../target.ts'

export const snesConverter = {} as Converter
