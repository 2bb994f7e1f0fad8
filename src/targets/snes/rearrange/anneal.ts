// Numbers the nodes of a weighted graph so that neighbours differ in few bits. The nodes are colours or tiles, and an
// edge's weight is how often the two are side by side. The cost to minimise is
//
//   sum over edges (a, b) of count(a, b) * weighted Hamming distance(number(a), number(b))
//
// This is a quadratic assignment problem, known as index assignment or pseudo-Gray coding (Zeger and Gersho,
// "Pseudo-Gray coding", 1990). It is solved by simulated annealing over swaps (Kirkpatrick, Gelatt and Vecchi,
// "Optimization by simulated annealing", 1983). A swap's cost is found in time proportional to the bits of a number.

/** A symmetric matrix of how often each two of `size` nodes are side by side. */
export class AdjacencyCounts {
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

  hasNeighbours(node: number): boolean {
    return this.counts.subarray(node * this.size, (node + 1) * this.size).some((count) => count > 0)
  }
}

export interface AnnealingOptions {
  steps: number
  /** As a share of what an average node contributes to the cost for one bit. */
  startTemperature: number
  /** What a difference in each bit costs, from the lowest. */
  weights: number[]
  random(bound: number): number
}

/**
 * A geometric schedule that ends at about a twentieth of the starting temperature. On the SNES pictures of
 * docs/benchmarks.md, S-DD1 does 1.4% worse with half as many stages and 0.3% worse with twice as many.
 */
const STAGES = 48
const COOLING = 0.94

class Annealer {
  /** Each node's number, and the reverse. */
  readonly numbers: Int32Array
  private readonly nodes: Int32Array
  private readonly adjacency: AdjacencyCounts
  private readonly weights: Int32Array
  private readonly isFree: Uint8Array
  private readonly neighbourLists: Uint16Array[]
  /** Edges from a free node, for drawing at random. A heavy edge is listed several times. */
  private readonly pairs: number[] = []
  /**
   * By bit and node: the weight of its edges to numbers with a 0 in that bit, less that of those to numbers with a 1.
   */
  private readonly bitBalances: Int32Array
  readonly meanDegree: number

  constructor(adjacency: AdjacencyCounts, free: number[], weights: number[]) {
    const { size, counts } = adjacency
    this.adjacency = adjacency
    this.weights = Int32Array.from(weights)
    this.numbers = Int32Array.from({ length: size }, (_, node) => node)
    this.nodes = this.numbers.slice()
    this.isFree = new Uint8Array(1 << weights.length)
    for (const node of free) this.isFree[node] = 1
    this.bitBalances = new Int32Array(size * weights.length)
    let totalDegree = 0
    this.neighbourLists = Array.from(this.numbers, (node) => {
      const others: number[] = []
      for (let other = 0; other < size; other++) if (counts[node * size + other] > 0) others.push(other)
      for (const other of others) {
        const count = counts[node * size + other]
        totalDegree += count
        for (let bit = 0; bit < weights.length; bit++)
          this.bitBalances[bit * size + node] += bitSign(other, bit) * count
        for (let left = count * this.isFree[node]; left > 0; left >>= 2) this.pairs.push((node << 16) | other)
      }
      return Uint16Array.from(others)
    })
    this.meanDegree = totalDegree / Math.max(1, this.neighbourLists.filter((others) => others.length > 0).length)
  }

  /**
   * Each step proposes for a node a number one bit away from a neighbour's, which is far likelier to help than any
   * other.
   */
  runSteps(steps: number, temperature: number, random: AnnealingOptions['random']) {
    const { pairs, numbers, nodes, isFree } = this
    for (let step = 0; step < steps && pairs.length > 0; step++) {
      const pair = pairs[random(pairs.length)]
      const randomBits = random(1 << 30)
      const wanted = numbers[pair & 0xffff] ^ (1 << (randomBits % this.weights.length))
      if (!isFree[wanted]) continue
      // Each further leading zero is half as likely, which gives the Metropolis rule without calling Math.exp.
      const threshold = temperature * (Math.clz32(randomBits) - 1.75)
      const a = pair >> 16
      const b = nodes[wanted]
      if (this.swapCost(a, b) < threshold) this.swap(a, b)
    }
  }

  private swapCost(a: number, b: number): number {
    const { numbers, bitBalances, weights } = this
    const { size, counts } = this.adjacency
    const mutual = 2 * counts[a * size + b]
    let cost = 0
    for (let bits = numbers[a] ^ numbers[b]; bits !== 0; bits &= bits - 1) {
      const bit = 31 - Math.clz32(bits & -bits)
      cost +=
        weights[bit] * (bitSign(numbers[a], bit) * (bitBalances[bit * size + a] - bitBalances[bit * size + b]) + mutual)
    }
    return cost
  }

  private swap(a: number, b: number) {
    const { numbers, nodes } = this
    const oldNumber = numbers[a]
    this.renumber(a, numbers[b])
    this.renumber(b, oldNumber)
    nodes[numbers[a]] = a
    nodes[oldNumber] = b
  }

  private renumber(node: number, number: number) {
    const { bitBalances } = this
    const { size, counts } = this.adjacency
    const others = this.neighbourLists[node]
    for (let bits = this.numbers[node] ^ number; bits !== 0; bits &= bits - 1) {
      const bit = 31 - Math.clz32(bits & -bits)
      const change = 2 * bitSign(number, bit)
      for (let i = 0; i < others.length; i++)
        bitBalances[bit * size + others[i]] += change * counts[node * size + others[i]]
    }
    this.numbers[node] = number
  }
}

const bitSign = (number: number, bit: number) => 1 - 2 * ((number >> bit) & 1)

/** A new number for each node. Only the `free` ones trade numbers. */
export function annealNumbering(
  adjacency: AdjacencyCounts,
  free: number[],
  { steps, startTemperature, weights, random }: AnnealingOptions,
): Int32Array {
  const annealer = new Annealer(adjacency, free, weights)
  let temperature =
    (startTemperature * annealer.meanDegree * weights.reduce((sum, weight) => sum + weight)) / weights.length
  for (let stage = 1; stage <= STAGES; stage++, temperature *= COOLING) {
    annealer.runSteps(Math.ceil(steps / STAGES), stage < STAGES ? temperature : 0, random)
  }
  return annealer.numbers
}
