import type { CodecName } from '../../../codecs/codec.ts'
import type { Settings } from '../../../request/settings.ts'
import type { Depacker } from '../../target.ts'
import derived from './derived.json' with { type: 'json' }

export const destinations = ['vram', 'ram'] as const
export type Destination = (typeof destinations)[number]

export interface Routine extends Depacker {
  codec: CodecName
  to: Destination
  /** Absent where one routine is both. */
  variant?: Settings['depacker']
  /** The hand-written source, for sdas. */
  lines: string[]
}

export const routines = derived as Routine[]

/** Every routine takes a stream in HL and a destination in DE. These also take, in BC, a size or a second pointer. */
export const needsBc = (codec: CodecName): boolean => codec === 'store' || codec === 'dan0'
