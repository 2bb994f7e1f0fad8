import type { TargetName } from '../request/settings.ts'
import { colecoConverter } from './coleco/converter.ts'
import { riscosConverter } from './riscos/converter.ts'
import { snesConverter } from './snes/converter.ts'
import type { Converter } from './target.ts'

export const converters: Record<TargetName, Converter> = {
  snes: snesConverter,
  coleco: colecoConverter,
  riscos: riscosConverter,
}
