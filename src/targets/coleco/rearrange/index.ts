import type { Effort } from '../../../codecs/codec.ts'
import type { Pricer } from '../../../codecs/pricer.ts'
import type { Part } from '../../target.ts'
import { type Background, partsOf } from '../background.ts'
import { plainTables } from '../tiles.ts'

export function rearrange(background: Background, _freeOrder: boolean, _pricer: Pricer, _effort: Effort): Part[] {
  return partsOf(background, plainTables(background.banks.flat()))
}
