// How hard the parser looks for matches at each effort.
import type { Effort } from '../codec.ts'
import { MAX_OFFSET } from './format.ts'

export interface SearchLimits {
  /** Intervals are found by their next few bytes. These are the numbers of bytes to try. */
  widths: number[]
  /** For each width, how many of the nearest intervals to open that begin here, and that began earlier. */
  depth: number
  lateDepth: number
  /** Past this many, an interval is opened only if no nearer offset agrees with more of the next bytes than it does. */
  unfilteredDepth: number
  /** How far past the end of a promising interval to look for the next at its offset. */
  gap: number
  /** No intervals are opened while one with more than this many bytes to go is open. */
  skipLength: number
  /** While more intervals than this have been opened for each byte so far, the search is shallow. */
  intervalsPerByte: number
}

/** Set by trial, for size against time, on the screens and large inputs of docs/benchmarks.md (`--only codecs`). */
// biome-ignore format: the depths on one line, and the rest on another
const limitsByEffort: Record<Effort | 'exhaustive', SearchLimits> = {
  fast: {
    widths: [2, 5], depth: 4, lateDepth: 2, unfilteredDepth: MAX_OFFSET,
    gap: 8, skipLength: 32, intervalsPerByte: Infinity,
  },
  normal: {
    widths: [2, 3, 6], depth: 300, lateDepth: 16, unfilteredDepth: 4,
    gap: 64, skipLength: 128, intervalsPerByte: 100,
  },
  max: {
    widths: [2, 3, 6], depth: 1500, lateDepth: 64, unfilteredDepth: MAX_OFFSET,
    gap: 128, skipLength: 1024, intervalsPerByte: 500,
  },
  exhaustive: {
    widths: [1], depth: MAX_OFFSET, lateDepth: 0, unfilteredDepth: MAX_OFFSET,
    gap: 0, skipLength: Infinity, intervalsPerByte: Infinity,
  },
}
/** At `effort=max`, an input of up to this many bytes gets the optimal parse. */
const EXHAUSTIVE_UP_TO = 0x10000
/** The depth while the search is over `intervalsPerByte`. */
export const SHALLOW_DEPTH = 8
/** `intervalsPerByte` is reckoned as if this many bytes had gone before, so that it does not limit small inputs. */
export const FREE_BYTES = 0x4000

export const chooseSearchLimits = (effort: Effort, size: number) =>
  limitsByEffort[effort === 'max' && size <= EXHAUSTIVE_UP_TO ? 'exhaustive' : effort]
