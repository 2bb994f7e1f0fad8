import type { Machine } from '../target.ts'

export const colecoMachine = {} as Machine
