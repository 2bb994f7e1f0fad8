// For a target that can choose among a few bytes at each place: the codec lists the ways to write the next byte and
// says how promising each is, and the target keeps those that suit it.

/** Scores are whole numbers of these parts of a bit. */
export const SCALE = 4

/** What one place of a table may hold. */
export interface Choice {
  /** 256 flags: whether it may hold each byte. */
  allowed: Uint8Array
  /** The few allowed bytes that are worth writing out for their own sake, the most usual first. */
  likely: number[]
  /** Whether those are all that it allows. */
  narrow: boolean
}

/** One way to code the start of a table. */
export interface Path {
  readonly byte: number
  readonly previous: Path | undefined
  /** The bits so far, less what they are expected to save later, times `SCALE`. */
  readonly score: number
  /** Equal for paths whose futures cost much the same. */
  readonly key: number
}

export interface Pathfinder<P extends Path = Path> {
  readonly start: P
  /** How far behind the best, in bits, a path can be and still win. */
  readonly margin: number
  /** Moves on to the place `at`, given the best path up to it. */
  moveTo(at: number, best: P): void
  /** The ways to add a byte to a path, with each likely byte among them. Others that score over `limit` may be left out. */
  branches(path: P, limit: number): P[]
}

/** Folds a number into a key. */
export function mix(key: number, value: number): number {
  const mixed = Math.imul(key ^ value, 0x2f0b4c47) + 0x3c6ef372
  return mixed ^ (mixed >>> 15)
}
