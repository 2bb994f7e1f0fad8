import type { TargetName } from '../request/settings.ts'
import { colecoMachine } from './coleco/machine.ts'
import { riscosMachine } from './riscos/machine.ts'
import { snesMachine } from './snes/machine.ts'
import type { Machine } from './target.ts'

export const machines: Record<TargetName, Machine> = { snes: snesMachine, coleco: colecoMachine, riscos: riscosMachine }
