import type { Converter } from '../target.ts'

export const colecoConverter = {} as Converter
