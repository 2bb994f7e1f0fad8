// Chooses one palette for a set of weighted colours: the k-means problem. Lloyd's step moves each colour to the mean
// of what it shows, and swaps get out of the poor optima where that stops (Lattanzi and Sohler, "A better k-means++
// algorithm via local search", 2019).
import { CHOSEN, EMPTY, isUsable, type SlotPalette } from './painting.ts'

/** More than the squared distance between any two colours. */
const FAR = 4 * 255 * 255
/** A new colour is the best of this many. Half or twice this moves the `fit-indexed` pictures by under 0.1 dB. */
const CANDIDATES = 3

export class Quantiser {
  /** Makes a channel one that the machine has. */
  round: (value: number) => number = (value) => value
  readonly #random: (bound: number) => number
  readonly #points: Float64Array
  readonly #weights: Float64Array
  /** For each point, its nearest and second nearest slots, and its squared distances from them. */
  readonly #first: Int16Array
  readonly #second: Int16Array
  readonly #firstErrors: Float64Array
  readonly #secondErrors: Float64Array
  /** The running total of the points' weighted errors, by which candidates are drawn. */
  readonly #totals: Float64Array
  #count = 0
  #palette!: SlotPalette
  #usable: number[] = []

  constructor(mostPoints: number, random: (bound: number) => number) {
    this.#random = random
    this.#points = new Float64Array(3 * mostPoints)
    this.#weights = new Float64Array(mostPoints)
    this.#first = new Int16Array(mostPoints)
    this.#second = new Int16Array(mostPoints)
    this.#firstErrors = new Float64Array(mostPoints)
    this.#secondErrors = new Float64Array(mostPoints)
    this.#totals = new Float64Array(mostPoints)
  }

  /** Starts work on a palette, which the other methods change in place. Points of no weight are left out. */
  load(palette: SlotPalette, points: Float64Array, weights: Float64Array): void {
    this.#palette = palette
    this.#usable = [...palette.roles.keys()].filter((slot) => isUsable(palette.roles[slot]))
    let count = 0
    for (let point = 0; point < weights.length; point++) {
      if (weights[point] === 0) continue
      for (let channel = 0; channel < 3; channel++) this.#points[3 * count + channel] = points[3 * point + channel]
      this.#weights[count] = weights[point]
      this.#findNearest(count++)
    }
    this.#count = count
    this.#addUpErrors()
  }

  /** Fills empty slots until `size` colours can be used, or until another would gain nothing. */
  grow(size: number): void {
    const { roles } = this.#palette
    const losses = new Float64Array(roles.length)
    while (this.#usable.length < size && roles.includes(EMPTY)) {
      let best: number[] | undefined
      let most = 0
      for (let trial = 0; trial < CANDIDATES; trial++) {
        const colour = this.#drawCandidate()
        const gain = colour ? this.#weigh(colour, losses) : 0
        if (gain <= most) continue
        best = colour
        most = gain
      }
      if (!best) return
      const slot = roles.indexOf(EMPTY)
      roles[slot] = CHOSEN
      this.#usable.push(slot)
      this.#place(slot, best)
    }
  }

  /** Draws some colours, and puts each in the place of the one that would be missed least, if that is a gain. */
  trySwaps(trials: number): void {
    const { roles } = this.#palette
    const losses = new Float64Array(roles.length)
    for (let trial = 0; trial < trials; trial++) {
      const colour = this.#drawCandidate()
      if (!colour) return
      let least = this.#weigh(colour, losses)
      let replaced = -1
      for (const slot of this.#usable) {
        if (roles[slot] !== CHOSEN || losses[slot] >= least) continue
        least = losses[slot]
        replaced = slot
      }
      if (replaced >= 0) this.#place(replaced, colour)
    }
  }

  /** Lloyd's step, which ends the work on a palette. A colour that shows nothing is taken out. */
  moveToMeans(): void {
    const { colours, roles } = this.#palette
    const points = this.#points
    const sums = new Float64Array(4 * roles.length)
    for (let point = 0; point < this.#count; point++) {
      const at = 4 * this.#first[point]
      if (at < 0) continue
      const weight = this.#weights[point]
      sums[at] += weight * points[3 * point]
      sums[at + 1] += weight * points[3 * point + 1]
      sums[at + 2] += weight * points[3 * point + 2]
      sums[at + 3] += weight
    }
    for (const slot of this.#usable) {
      if (roles[slot] !== CHOSEN) continue
      const weight = sums[4 * slot + 3]
      if (weight === 0) roles[slot] = EMPTY
      else
        for (let channel = 0; channel < 3; channel++)
          colours[3 * slot + channel] = this.round(sums[4 * slot + channel] / weight)
    }
  }

  #findNearest(point: number): void {
    const { colours } = this.#palette
    const usable = this.#usable
    const red = this.#points[3 * point]
    const green = this.#points[3 * point + 1]
    const blue = this.#points[3 * point + 2]
    let first = -1
    let second = -1
    let firstError = FAR
    let secondError = FAR
    for (let i = 0; i < usable.length; i++) {
      const slot = usable[i]
      const error = measureDistance(colours, slot, red, green, blue)
      if (error >= secondError) continue
      const isNearest = error < firstError
      second = isNearest ? first : slot
      secondError = isNearest ? firstError : error
      if (!isNearest) continue
      first = slot
      firstError = error
    }
    this.#first[point] = first
    this.#second[point] = second
    this.#firstErrors[point] = firstError
    this.#secondErrors[point] = secondError
  }

  #addUpErrors(): void {
    let total = 0
    for (let point = 0; point < this.#count; point++) {
      total += this.#weights[point] * this.#firstErrors[point]
      this.#totals[point] = total
    }
  }

  /** A point's colour, drawn with a chance in step with its error. */
  #drawCandidate(): number[] | undefined {
    const total = this.#totals[this.#count - 1]
    if (!(total > 0)) return undefined
    const wanted = (total * this.#random(1 << 24)) / (1 << 24)
    let low = 0
    for (let high = this.#count - 1; low < high; ) {
      const middle = (low + high) >> 1
      if (this.#totals[middle] > wanted) high = middle
      else low = middle + 1
    }
    return [0, 1, 2].map((channel) => this.round(this.#points[3 * low + channel]))
  }

  /** The error that adding a colour would save. `losses` gets the error that removing each slot would then add. */
  #weigh([red, green, blue]: number[], losses: Float64Array): number {
    const points = this.#points
    const weights = this.#weights
    const first = this.#first
    const firstErrors = this.#firstErrors
    const secondErrors = this.#secondErrors
    let gain = 0
    losses.fill(0)
    for (let point = 0; point < this.#count; point++) {
      const error = measureDistance(points, point, red, green, blue)
      const now = firstErrors[point]
      if (error < now) gain += weights[point] * (now - error)
      else losses[first[point]] += weights[point] * (Math.min(error, secondErrors[point]) - now)
    }
    return gain
  }

  #place(slot: number, colour: number[]): void {
    const [red, green, blue] = colour
    this.#palette.colours.set(colour, 3 * slot)
    for (let point = 0; point < this.#count; point++) {
      if (this.#first[point] === slot || this.#second[point] === slot) {
        this.#findNearest(point)
        continue
      }
      const error = measureDistance(this.#points, point, red, green, blue)
      if (error >= this.#secondErrors[point]) continue
      const isNearest = error < this.#firstErrors[point]
      this.#second[point] = isNearest ? this.#first[point] : slot
      this.#secondErrors[point] = isNearest ? this.#firstErrors[point] : error
      if (!isNearest) continue
      this.#first[point] = slot
      this.#firstErrors[point] = error
    }
    this.#addUpErrors()
  }
}

function measureDistance(colours: Float64Array, index: number, red: number, green: number, blue: number): number {
  const redGap = colours[3 * index] - red
  const greenGap = colours[3 * index + 1] - green
  const blueGap = colours[3 * index + 2] - blue
  return redGap * redGap + greenGap * greenGap + blueGap * blueGap
}
