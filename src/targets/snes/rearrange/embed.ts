// Numbers things so that those which are often side by side differ in few bits. It serves colours and tiles alike.

/** How often each two of `size` things are side by side. */
export class Neighbours {
  readonly size: number
  readonly counts: Int32Array

  constructor(size: number) {
    this.size = size
    this.counts = new Int32Array(size * size)
  }

  add(a: number, b: number) {
    if (a === b) return
    this.counts[a * this.size + b]++
    this.counts[b * this.size + a]++
  }

  meetsAny(thing: number): boolean {
    return this.counts.subarray(thing * this.size, (thing + 1) * this.size).some((count) => count > 0)
  }
}

export interface Annealing {
  steps: number
  /** The starting temperature, as a share of what an average thing contributes for one bit. */
  heat: number
  /** What a difference in each bit costs, from the lowest. */
  weights: number[]
  random(bound: number): number
}

const STAGES = 48
const COOLING = 0.94

class Embedding {
  /** Each thing's number, and the reverse. */
  readonly numbers: Int32Array
  private readonly things: Int32Array
  private readonly neighbours: Neighbours
  private readonly weights: Int32Array
  private readonly isFree: Uint8Array
  /** By thing, the others that it meets. */
  private readonly links: Uint16Array[]
  /** Pairs of a free thing and one that it meets, the frequent ones several times. */
  private readonly pairs: number[] = []
  /** By thing and bit: how many more of its meetings are with a 0 there than with a 1. */
  private readonly pulls: Int32Array
  readonly meanLoad: number

  constructor(neighbours: Neighbours, free: number[], weights: number[]) {
    const { size, counts } = neighbours
    this.neighbours = neighbours
    this.weights = Int32Array.from(weights)
    this.numbers = Int32Array.from({ length: size }, (_, thing) => thing)
    this.things = this.numbers.slice()
    this.isFree = new Uint8Array(1 << weights.length)
    for (const thing of free) this.isFree[thing] = 1
    this.pulls = new Int32Array(size * weights.length)
    let load = 0
    this.links = Array.from(this.numbers, (thing) => {
      const others: number[] = []
      for (let other = 0; other < size; other++) if (counts[thing * size + other] > 0) others.push(other)
      for (const other of others) {
        const count = counts[thing * size + other]
        load += count
        for (let bit = 0; bit < weights.length; bit++) this.pulls[bit * size + thing] += signOf(other, bit) * count
        for (let left = count * this.isFree[thing]; left > 0; left >>= 2) this.pairs.push((thing << 16) | other)
      }
      return Uint16Array.from(others)
    })
    this.meanLoad = load / Math.max(1, this.links.filter((others) => others.length > 0).length)
  }

  /** Each step offers a thing a number one bit away from that of a neighbour: far likelier to help than any other. */
  wander(steps: number, temperature: number, random: Annealing['random']) {
    const { pairs, numbers, things, isFree } = this
    for (let step = 0; step < steps && pairs.length > 0; step++) {
      const pair = pairs[random(pairs.length)]
      const luck = random(1 << 30)
      const wanted = numbers[pair & 0xffff] ^ (1 << (luck % this.weights.length))
      if (!isFree[wanted]) continue
      // Each further leading zero is half as likely, which gives Boltzmann's rule without calling Math.exp.
      const allowance = temperature * (Math.clz32(luck) - 1.75)
      const a = pair >> 16
      const b = things[wanted]
      if (this.costOfSwap(a, b) < allowance) this.swap(a, b)
    }
  }

  private costOfSwap(a: number, b: number): number {
    const { numbers, pulls, weights } = this
    const { size, counts } = this.neighbours
    const mutual = 2 * counts[a * size + b]
    let cost = 0
    for (let bits = numbers[a] ^ numbers[b]; bits !== 0; bits &= bits - 1) {
      const bit = 31 - Math.clz32(bits & -bits)
      cost += weights[bit] * (signOf(numbers[a], bit) * (pulls[bit * size + a] - pulls[bit * size + b]) + mutual)
    }
    return cost
  }

  private swap(a: number, b: number) {
    const { numbers, things } = this
    const ofA = numbers[a]
    this.renumber(a, numbers[b])
    this.renumber(b, ofA)
    things[numbers[a]] = a
    things[ofA] = b
  }

  private renumber(thing: number, number: number) {
    const { pulls } = this
    const { size, counts } = this.neighbours
    const others = this.links[thing]
    for (let bits = this.numbers[thing] ^ number; bits !== 0; bits &= bits - 1) {
      const bit = 31 - Math.clz32(bits & -bits)
      const change = 2 * signOf(number, bit)
      for (let i = 0; i < others.length; i++) pulls[bit * size + others[i]] += change * counts[thing * size + others[i]]
    }
    this.numbers[thing] = number
  }
}

export function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555)
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24
}

const signOf = (number: number, bit: number) => 1 - 2 * ((number >> bit) & 1)

/** A new number for each thing, by simulated annealing. Only the `free` ones trade numbers. */
export function embed(neighbours: Neighbours, free: number[], { steps, heat, weights, random }: Annealing): Int32Array {
  const embedding = new Embedding(neighbours, free, weights)
  let temperature = (heat * embedding.meanLoad * weights.reduce((sum, weight) => sum + weight)) / weights.length
  for (let stage = 1; stage <= STAGES; stage++, temperature *= COOLING) {
    embedding.wander(Math.ceil(steps / STAGES), stage < STAGES ? temperature : 0, random)
  }
  return embedding.numbers
}
