import { limits } from '../../limits.ts'
import type { Machine } from '../target.ts'
import { isFlat, routines, routinesFor, takesThird, workspaceFor } from './routines.ts'

export const riscosMachine: Machine = {
  canUnpack: ({ codec, facts, interleave }) => codec !== 'sdd1' && !interleave && !facts.backwards,

  depackersFor(uses, settings) {
    const tables = uses.reduce((sum, use) => sum + (use.chunked ? (takesThird(use) ? 8 : 4) : 0), 0)
    return [
      ...routinesFor(uses).map((name) => ({ name, bytes: routines[name].bytes })),
      { name: 'chunk-tables', bytes: tables },
      { name: 'squeeze-workspace', bytes: isFlat(settings) ? workspaceFor(uses) : 0 },
    ].filter(({ bytes }) => bytes > 0)
  },

  // Memory is flat, so there is one bank with no end in sight.
  regionFor: () => ({ name: 'data', bankSize: 2 ** 30, banks: 1, align: 4 }),
  largestStream: () => limits.streamBytes,

  notesOn(uses, { prefix }) {
    const workspace = workspaceFor(uses)
    if (workspace === 0) return []
    return [`squeeze keeps its tables in ${workspace} bytes of RAM, at ${prefix}unpack_workspace`]
  },
}
