import { limits } from '../../limits.ts'
import type { Machine } from '../target.ts'

export const riscosMachine: Machine = {
  canUnpack: ({ codec, facts, interleave }) => codec !== 'sdd1' && !interleave && !facts.backwards,
  depackersFor: () => [],
  regionFor: () => ({ name: 'data', bankSize: 2 ** 30, banks: 1, align: 4 }),
  largestStream: () => limits.streamBytes,
}
