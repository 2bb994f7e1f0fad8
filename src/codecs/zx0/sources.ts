import type { Choice } from '../paths.ts'
import { offsetBits } from './format.ts'

const SUGGESTED = 10
/** Every offset up to this is looked at for each place, so it bounds the work. */
const REACH = 6144
/** The bits that a copy is taken to save for each byte, up to `LONG` of them. */
const SAVING = 3
const LONG = 400
/** Copies that begin with the same bytes compete for one of these, so that the offsets suggested differ in effect. */
const KINDS = 32
/** Runs, and the tile before. */
const ALWAYS = [1, 2, 8]

/** Suggests where to copy from, when it is not yet known which of their allowed bytes the next places will hold. */
export class Sources {
  offsets: number[] = []
  private readonly allowed: Uint8Array[]
  private readonly echoes: Int32Array
  private readonly bytes: Uint8Array
  /** For each offset, the place that a copy from it was last seen to reach. */
  private readonly ends = new Int32Array(REACH + 1)
  /** For each kind, the merit of its best copy, with the offset in the low 16 bits. */
  private readonly kinds = new Int32Array(KINDS)

  /** `bytes` is kept up to date by the caller, as far as the current place. */
  constructor(choices: Choice[], echoes: Int32Array, bytes: Uint8Array) {
    this.allowed = choices.map((choice) => choice.allowed)
    this.echoes = echoes
    this.bytes = bytes
  }

  moveTo(at: number) {
    const { allowed, bytes, kinds } = this
    if (at + 1 >= allowed.length) return
    const [first, second] = [allowed[at], allowed[at + 1]]
    // Little changes in a stretch of equal choices.
    if (first === allowed[at - 1] && first === second && at % 4 !== 0 && this.echoes[at] === this.echoes[at - 1]) return
    kinds.fill(0)
    for (let offset = Math.min(at, REACH); offset > 2; offset--) {
      const from = at - offset
      if ((first[bytes[from]] & second[bytes[from + 1]]) === 0) continue
      const length = this.lengthOf(offset, at)
      const opening = (bytes[from] << 16) | (bytes[from + 1] << 8) | (length > 2 ? bytes[from + 2] : 0)
      const kind = Math.imul(opening, 0x2f0b4c47) >>> 27
      const merit = ((32 + SAVING * length - offsetBits(offset)) << 16) | (0xffff - offset)
      if (merit > kinds[kind]) kinds[kind] = merit
    }
    const best = kinds.sort().subarray(KINDS - SUGGESTED)
    const found = Array.from(best.filter(Boolean), (merit) => 0xffff - (merit & 0xffff))
    this.offsets = [...new Set([...ALWAYS, this.echoes[at] || 1, ...found])]
  }

  /** How long a copy could be, up to `LONG`. */
  lengthOf(offset: number, at: number): number {
    const { ends } = this
    if (ends[offset] <= at) ends[offset] = this.endOf(at, offset)
    return Math.min(ends[offset] - at, LONG)
  }

  private endOf(at: number, offset: number): number {
    const { allowed, bytes } = this
    let end = at
    for (let from = at - offset; end < allowed.length && allowed[end][bytes[from]] === 1; end++) {
      from = from + 1 === at ? at - offset : from + 1
    }
    return end
  }
}
