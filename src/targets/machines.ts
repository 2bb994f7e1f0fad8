import type { CodecName, PackOptions } from '../codecs/codec.ts'
import type { Settings, TargetName } from '../request/settings.ts'
import { colecoMachine } from './coleco/machine.ts'
import { riscosMachine } from './riscos/machine.ts'
import { snesMachine } from './snes/machine.ts'
import type { Machine, Use } from './target.ts'

export const machines: Record<TargetName, Machine> = { snes: snesMachine, coleco: colecoMachine, riscos: riscosMachine }

/** Whether there is a depacker for the codec's plainest stream, or for one that differs from it as given. */
export function hasDepacker(codec: CodecName, settings: Settings, differences: Partial<Use> = {}): boolean {
  const facts = codec === '3r' ? ({ bits: 8 } as const) : {}
  return machines[settings.target].canUnpack({ codec, facts, size: 64, to: settings.to, ...differences }, settings)
}

/** What must be asked of a codec for its streams to suit the machine's depacker. */
export function limitsFor(codec: CodecName, settings: Settings): PackOptions {
  const bytesOnly =
    codec === '3r' && hasDepacker(codec, settings) && !hasDepacker(codec, settings, { facts: { bits: 16 } })
  return bytesOnly ? { bits: 8, shape: undefined } : {}
}
