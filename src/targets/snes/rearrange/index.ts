import type { Effort } from '../../../codecs/codec.ts'
import type { Pricer } from '../../../codecs/pricer.ts'
import { seededRandom } from '../../../random.ts'
import type { Model } from '../model.ts'
import { chained } from './chain.ts'
import { annealColours, polishColours } from './colours.ts'
import { Judge } from './judge.ts'
import { byNeighbours, inBands, polishOrder } from './order.ts'
import { planFor, type Search } from './search.ts'
import { fillSpares } from './spares.ts'
import { woven } from './weave.ts'

/** The band height that suits most pictures. */
const USUAL_BAND = 8

/** The same picture in bytes that `pricer` finds cheaper, within `model.freedom`. It leaves `model` as it is. */
export function rearrange(model: Model, pricer: Pricer, effort: Effort): Model {
  const plan = planFor(effort, pricer)
  const judge = new Judge(pricer, model.format, plan.settleBytes)
  const search = { judge, plan, random: seededRandom(1) }
  const { colours, tileOrder } = model.freedom

  // Colours are judged on tiles that already join up, as they will in the end.
  const joined = tileOrder ? inBands(model, USUAL_BAND) : model
  judge.settleOn(joined.tiles)
  const coloured = colours ? withBestColours(joined, search) : joined
  const orders = tileOrder ? bestOrders(coloured, search) : [coloured]
  return judge.best(orders.flatMap((order) => [order, woven(order, search)]))
}

function withBestColours(model: Model, search: Search): Model {
  const annealed = annealColours(model, search)
  if (search.plan.polishBytes === 0) return annealed
  search.judge.settleOn(annealed.tiles)
  return fillSpares(polishColours(annealed, search), search)
}

/** The best order that follows the map, and one that follows the tiles. */
function bestOrders(model: Model, search: Search): Model[] {
  const { judge, plan } = search
  const banded = judge.best([model, ...plan.bands.map((height) => inBands(model, height))])
  const annealed = judge.best([banded, ...byNeighbours(banded, search)])
  const mapped = annealed === banded ? banded : judge.best([annealed, polishOrder(annealed, search)])
  const chain = chained(banded, search)
  return chain === banded ? [mapped] : [mapped, chain]
}
