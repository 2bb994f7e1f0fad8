import { literalBits } from './format.ts'

/** More than the bits of any length: a start that is this far behind the cheapest can never catch up. */
const HOPELESS = 50

/** The places where a literal block might begin, kept to the few that could be the cheapest way to some later one. */
export class LiteralStarts {
  /** Where the block that `cheapestTo` last priced begins. */
  start = 0
  private readonly starts = new Int32Array(HOPELESS + 1)
  /** The bits spent before each start, less 8 for each byte before it. Later starts have larger ones. */
  private readonly handicaps = new Int32Array(HOPELESS + 1)
  private count = 0

  add(start: number, bits: number) {
    const handicap = bits - 8 * start
    while (this.count > 0 && this.handicaps[this.count - 1] >= handicap) this.count--
    if (this.count > 0 && handicap - this.handicaps[0] > HOPELESS) return
    this.starts[this.count] = start
    this.handicaps[this.count++] = handicap
  }

  /** The fewest bits that reach `end` with a literal block. */
  cheapestTo(end: number): number {
    let least = 2 ** 30 - 1
    for (let i = 0; i < this.count; i++) {
      const start = this.starts[i]
      const bits = this.handicaps[i] + 8 * start + literalBits(end - start)
      if (bits < least) {
        least = bits
        this.start = start
      }
    }
    return least
  }
}
