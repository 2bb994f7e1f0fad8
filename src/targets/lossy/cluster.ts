// Groups similar tiles for `maxTiles`, by the pairwise nearest neighbour method: the two clusters whose merging adds
// the least squared error are merged, again and again (Equitz, "A new vector quantization clustering algorithm", 1989).
// Vectors are taken in one at a time and only so many clusters are kept, so time grows in step with their number.

/**
 * With this many clusters more than are wanted, the cheapest pair is merged before another vector is taken in. It only
 * bounds the time: half as many give the same scores on the `fit-coleco` pictures.
 */
const SPARE_CLUSTERS = 768

export interface Vector {
  values: Float32Array
  /** How many times it occurs. */
  weight: number
  /** Only vectors of one group are merged, such as the tiles of one bank. */
  group: number
}

export interface Cluster extends Vector {
  /** Places in the list of vectors. `values` is their weighted mean. */
  members: number[]
}

/** A class, so that all nodes have one shape, which makes the search several times quicker. */
class Node implements Cluster {
  values: Float32Array
  weight: number
  group: number
  members: number[]
  /** The sum of `values`. Two nodes whose sums are far apart cannot be near. */
  sum: number
  nearest: Node | undefined = undefined
  cost = Number.POSITIVE_INFINITY

  constructor({ values, weight, group }: Vector, place: number) {
    this.values = values
    this.weight = weight
    this.group = group
    this.members = [place]
    this.sum = addUp(values)
  }
}

const addUp = (values: Float32Array) => values.reduce((sum, value) => sum + value, 0)

/** Ward's cost of merging two clusters, or infinity as soon as it is known to reach `limit`. */
function mergeCost(a: Node, b: Node, limit: number): number {
  const factor = (a.weight * b.weight) / (a.weight + b.weight)
  const most = limit / factor
  const first = a.values
  const second = b.values
  const gap = a.sum - b.sum
  if (gap * gap > most * first.length) return Number.POSITIVE_INFINITY
  let distance = 0
  for (let at = 0; at < first.length; at++) {
    const difference = first[at] - second[at]
    distance += difference * difference
    if (distance >= most) return Number.POSITIVE_INFINITY
  }
  return distance * factor
}

/** Finds a node's nearest neighbour, and makes it the nearest of others where it is. */
function link(node: Node, nodes: Node[]): void {
  node.nearest = undefined
  node.cost = Number.POSITIVE_INFINITY
  for (const other of nodes) {
    if (other === node || other.group !== node.group) continue
    const cost = mergeCost(node, other, Math.max(node.cost, other.cost))
    if (cost < node.cost) {
      node.nearest = other
      node.cost = cost
    }
    if (cost < other.cost) {
      other.nearest = node
      other.cost = cost
    }
  }
}

function mergeCheapest(candidates: Node[], nodes: Node[]): void {
  const kept = candidates.reduce((best, node) => (node.cost < best.cost ? node : best))
  const gone = kept.nearest
  if (!gone) throw new Error('more groups than clusters were asked for; this is a bug in retropack')
  const weight = kept.weight + gone.weight
  kept.values = kept.values.map((value, at) => (value * kept.weight + gone.values[at] * gone.weight) / weight)
  kept.weight = weight
  kept.sum = addUp(kept.values)
  for (const member of gone.members) kept.members.push(member)
  nodes.splice(nodes.indexOf(gone), 1)
  for (const node of nodes.filter(({ nearest }) => nearest === kept || nearest === gone)) link(node, nodes)
}

/** At most `total` clusters, which must allow one for each group, and at most `perGroup` in any group. */
export function clusterVectors(vectors: Vector[], total: number, perGroup = total): Cluster[] {
  const nodes: Node[] = []
  for (const [place, vector] of vectors.entries()) {
    const node = new Node(vector, place)
    link(node, nodes)
    if (nodes.push(node) > total + SPARE_CLUSTERS) mergeCheapest(nodes, nodes)
  }
  for (const group of new Set(nodes.map((node) => node.group))) {
    const listGroup = () => nodes.filter((node) => node.group === group)
    while (listGroup().length > perGroup) mergeCheapest(listGroup(), nodes)
  }
  while (nodes.length > total) mergeCheapest(nodes, nodes)
  return nodes
}

/** The member that is nearest to a cluster's mean, as a place in `vectors`. Of equals it is the first. */
export function findTypicalMember({ members, values }: Cluster, vectors: Vector[]): number {
  const distances = members.map((member) =>
    vectors[member].values.reduce((sum, value, at) => sum + (value - values[at]) * (value - values[at]), 0),
  )
  return members[distances.reduce((best, distance, i) => (distance < distances[best] ? i : best), 0)]
}
