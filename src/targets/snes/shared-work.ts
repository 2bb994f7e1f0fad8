// Counts the work of the depacker routines that several codecs share, for predicting the time to unpack.
import type { Work } from '../../codecs/work.ts'
import type { Settings } from '../../request/settings.ts'
import type { Use } from '../depacker-table.ts'
import { snesTable } from './depackers/table.ts'

export const countSharedWork = (use: Use, uses: Use[], settings: Settings): Work => ({
  ...countPutWork(use, uses, settings),
  shuffleSteps: use.interleave ? countShuffleSteps(use.size) : 0,
})

/** shuffle.s follows the cycle of each odd place until it meets a lower one. How far that is varies with the size. */
function countShuffleSteps(size: number): number {
  let steps = 0
  for (let first = 1; 2 * first < size - 1; first += 2) {
    let place = first
    do {
      place = (2 * place) % (size - 1)
      steps++
    } while (place > first)
  }
  return steps
}

/** Every byte that goes through put.s is slower in a build that uses it for VRAM too, or for interleaved streams. */
function countPutWork(use: Use, uses: Use[], settings: Settings): Work {
  const goesThroughPut = (other: Use) => snesTable.findRow(other, 'vram', settings)?.files.includes('put')
  if (!goesThroughPut(use)) return {}
  const toVideo = uses.filter((other) => other.to !== 'ram' && goesThroughPut(other))
  return {
    videoPutBytes: toVideo.length > 0 ? use.size : 0,
    splitPutBytes: toVideo.some(({ interleave }) => interleave) ? use.size : 0,
  }
}
