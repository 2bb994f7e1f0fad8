import type { Effort } from '../../../codecs/codec.ts'
import type { Pricer } from '../../../codecs/pricer.ts'
import { seededRandom } from '../../../random.ts'
import type { Model } from '../model.ts'
import { chained } from './chain.ts'
import { annealColours, polishColours } from './colours.ts'
import { Judge } from './judge.ts'
import { byNeighbours, inBands } from './order.ts'
import { planFor, type Search, sampleOf } from './search.ts'
import { fillSpares } from './spares.ts'
import { woven } from './weave.ts'

const USUAL_BAND = 8

/** The same picture in bytes that `pricer` finds cheaper, within `model.freedom`. It leaves `model` as it is. */
export function rearrange(model: Model, pricer: Pricer, effort: Effort): Model {
  const judge = new Judge(pricer, model.format)
  const search = { judge, plan: planFor(effort, pricer), random: seededRandom(1) }
  // Colours are judged on tiles that already join up, as they will in the end.
  const joined = model.freedom.tileOrder ? inBands(model, USUAL_BAND) : model
  const coloured = model.freedom.colours ? withBestColours(joined, search) : joined
  settle(coloured, search)
  const orders = model.freedom.tileOrder ? bestOrders(coloured, search) : [coloured]
  return judge.best(orders.flatMap((order) => [order, woven(order, search)]))
}

function settle(model: Model, search: Search) {
  search.judge.settleOn(sampleOf(model, search.plan.settleBytes).map((tile) => model.tiles[tile]))
}

function withBestColours(model: Model, search: Search): Model {
  settle(model, search)
  const annealed = annealColours(model, search)
  if (search.plan.polishBytes === 0) return annealed
  settle(annealed, search)
  return fillSpares(polishColours(annealed, search), search)
}

/** The best order that follows the map, and one that follows the tiles. */
function bestOrders(model: Model, search: Search): Model[] {
  const { judge, plan } = search
  const banded = judge.bestOfAKind(plan.bands.map((height) => inBands(model, height)))
  const annealed = byNeighbours(banded, search)
  const mapped = annealed.length > 0 ? judge.best([banded, judge.bestOfAKind(annealed)]) : banded
  const chain = chained(banded, search)
  return chain === banded ? [mapped] : [mapped, chain]
}
