import { type Choice, mix, type Path, type Pathfinder, SCALE } from '../paths.ts'
import { gammaBits, offsetBits } from './format.ts'
import { Sources } from './sources.ts'

/** A copy is credited, in parts of a bit, for each of the next few bytes that it could also supply. */
const LOOK_AHEAD = 7
const CREDIT = 10
/** One that passes them all is credited this for each doubling of its length. */
const LONG_CREDIT = 20
/** What a literal is charged for not being the usual byte, since later copies are more likely to want that one. */
const ODDITY = 12
/** Bytes further back than this are read from the best path, which the others seldom differ from for so long. */
const OWN_HISTORY = 128
/** A beam no wider than this has no room for paths that leave a copy while it still has far to go. */
const CROWDED = 24

type Block = 'literals' | 'repeat' | 'match'

interface BlockPath extends Path {
  previous: BlockPath | undefined
  /** The score without any credit. */
  cost: number
  /** The last match's offset. */
  offset: number
  block: Block
  /** Of the block so far. */
  length: number
}

/** Paths through ZX0's blocks. A copy's bytes depend on the path's own past, and it lasts while they are allowed. */
export class MatchPathfinder implements Pathfinder<BlockPath> {
  readonly margin = 48
  readonly start: BlockPath = {
    byte: -1,
    previous: undefined,
    score: 0,
    key: 0,
    cost: 0,
    offset: 1,
    block: 'match',
    length: 2,
  }
  private readonly choices: Choice[]
  /** The best path, place by place. */
  private readonly best: BlockPath[] = []
  /** The bytes of the path being extended, which are the best path's up to `ownFrom`. */
  private readonly bytes: Uint8Array
  private readonly sources: Sources
  private readonly isCrowded: boolean
  private ownFrom = 0
  private at = 0

  constructor(choices: Choice[], echoes: Int32Array, width: number) {
    this.isCrowded = width <= CROWDED
    this.choices = choices
    this.bytes = new Uint8Array(choices.length + 1)
    this.sources = new Sources(choices, echoes, this.bytes)
  }

  moveTo(at: number, best: BlockPath) {
    this.forgetOwn()
    for (let place = at - 1, path = best; place >= 0 && this.best[place] !== path; place--) {
      this.best[place] = path
      this.bytes[place] = path.byte
      path = path.previous as BlockPath
    }
    this.at = at
    this.ownFrom = at
    this.sources.moveTo(at)
  }

  branches(path: BlockPath, limit: number): BlockPath[] {
    this.adopt(path)
    const { cost, offset, block, length } = path
    const branches: BlockPath[] = []
    const fit = this.fit(offset)
    if (fit > 0 && block === 'literals') {
      branches.push(this.copy(path, cost + 2 * SCALE, offset, 'repeat', 1, fit))
    } else if (fit > 0) {
      const stated = block === 'match' ? length - 1 : length
      branches.push(this.copy(path, cost + growth(stated), offset, block, length + 1, fit))
    }
    this.addLiterals(path, branches)
    if (isUnfinished(path) || (this.isCrowded && block !== 'literals' && fit > LOOK_AHEAD)) return branches
    for (const other of this.sources.offsets) {
      const total = cost + SCALE * (offsetBits(other) + 1)
      if (other === offset || total - CREDIT * LOOK_AHEAD - 4 * LONG_CREDIT > limit) continue
      const otherFit = this.fit(other)
      if (otherFit > 1) branches.push(this.copy(path, total, other, 'match', 1, otherFit))
    }
    return branches
  }

  private addLiterals(path: BlockPath, branches: BlockPath[]) {
    const { offset } = path
    const length = path.block === 'literals' ? path.length + 1 : 1
    // A match cannot end after one byte. The path goes on, far behind, only so that a search never runs out of them.
    const opening = isUnfinished(path) ? this.margin : 2
    const usualCost = path.cost + 8 * SCALE + (length === 1 ? SCALE * opening : growth(path.length))
    const { likely } = this.choices[this.at]
    for (const byte of likely) {
      const cost = byte === likely[0] ? usualCost : usualCost + ODDITY
      const key = mix(mix(offset, Math.clz32(length)), byte)
      branches.push({ byte, previous: path, score: cost, key, cost, offset, block: 'literals', length })
    }
  }

  private copy(
    previous: BlockPath,
    cost: number,
    offset: number,
    block: Block,
    length: number,
    fit: number,
  ): BlockPath {
    const byte = this.bytes[this.at - offset]
    const key = mix(mix(offset, block === 'match' && length === 1 ? 1 : 0), byte)
    const doublings = fit > LOOK_AHEAD ? 32 - Math.clz32(this.sources.lengthOf(offset, this.at) >> 4) : 0
    return {
      byte,
      previous,
      score: cost - CREDIT * (fit - 1) - LONG_CREDIT * doublings,
      key,
      cost,
      offset,
      block,
      length,
    }
  }

  /** How many bytes, up to a few, can be copied from `offset` back. */
  private fit(offset: number): number {
    const { at, bytes, choices } = this
    const most = offset > at ? 0 : Math.min(LOOK_AHEAD + 1, choices.length - at)
    let length = 0
    for (; length < most; length++) {
      const byte = bytes[at + length - offset]
      if (choices[at + length].allowed[byte] === 0) break
      bytes[at + length] = byte
    }
    return length
  }

  private adopt(path: BlockPath) {
    this.forgetOwn()
    let place = this.at - 1
    for (let step = path; place >= 0 && this.best[place] !== step && this.at - place <= OWN_HISTORY; place--) {
      this.bytes[place] = step.byte
      step = step.previous as BlockPath
    }
    this.ownFrom = place + 1
  }

  private forgetOwn() {
    for (let place = this.ownFrom; place < this.at; place++) this.bytes[place] = this.best[place].byte
  }
}

const isUnfinished = ({ block, length }: BlockPath) => block === 'match' && length === 1

/** What it costs to state a length that is one more. */
const growth = (length: number) => (length > 0 ? SCALE * (gammaBits(length + 1) - gammaBits(length)) : 0)
