import type { Converter } from '../target.ts'

export const riscosConverter = {} as Converter
