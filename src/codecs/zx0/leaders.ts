/**
 * Among stretches whose offsets cost the same, finds the one that began earliest of those that reach a position.
 * It keeps a queue in which each stretch begins later and ends later than the one before.
 */
export class Leaders {
  /** The stretch that `moveTo` found. */
  start = 0
  offset = 0
  /** Start, end and offset of each. */
  private readonly queue: number[] = []
  private head = 0
  private lastEnd = 0

  offer(start: number, end: number, offset: number) {
    const { queue } = this
    if (end < this.lastEnd || (end === this.lastEnd && start >= queue[queue.length - 3])) return
    while (queue.length > this.head && queue[queue.length - 3] >= start) queue.length -= 3
    queue.push(start, end, offset)
    this.lastEnd = end
  }

  /** Whether any stretch reaches `end`, which may never go back. */
  moveTo(end: number): boolean {
    if (this.lastEnd < end) return false
    while (this.queue[this.head + 1] < end) this.head += 3
    this.start = this.queue[this.head]
    this.offset = this.queue[this.head + 2]
    return true
  }
}
