import type { Machine } from '../target.ts'

export const riscosMachine = {} as Machine
