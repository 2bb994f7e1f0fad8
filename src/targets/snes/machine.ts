import type { Machine } from '../target.ts'

export const snesMachine = {} as Machine
