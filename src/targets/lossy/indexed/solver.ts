// Solves for the palettes' colours under the measure that dithering uses. That spreads them, so that their mixtures
// reach further (Puzicha and others, "On spatial quantization of color images", 2000).
import { type ErrorField, RADIUS } from './error-field.ts'
import { CHOSEN, roundChannel, SETTLED } from './painting.ts'

/** Sweeps of the Gauss-Seidel method. Half or twice as many give the same scores on the `fit-indexed` pictures. */
const SOLVER_SWEEPS = 8

/** Gives the chosen colours the values that are best for the slots as they are. */
export function solveColours(field: ErrorField): void {
  const { aims, slots, palettes, channelBits } = field.painting
  if (!palettes.some(({ roles }) => roles.includes(CHOSEN))) return
  const slotCount = palettes[0].roles.length
  const count = palettes.length * slotCount
  const entries = new Int16Array(aims.length).fill(-1)
  const slopes = new Float64Array(3 * count)
  for (let at = 0; at < aims.length; at++) {
    if (aims[at] === SETTLED) continue
    entries[at] = field.pixelPalettes[at] * slotCount + slots[at]
    for (let channel = 0; channel < 3; channel++) slopes[3 * entries[at] + channel] += field.gradient[3 * at + channel]
  }
  const overlaps = measureOverlaps(field, entries, count)
  for (let sweep = 0; sweep < SOLVER_SWEEPS; sweep++) {
    for (let entry = 0; entry < count; entry++) {
      const { colours, roles } = palettes[Math.floor(entry / slotCount)]
      const slot = entry % slotCount
      const own = 2 * overlaps[entry * count + entry]
      if (roles[slot] !== CHOSEN || own === 0) continue
      for (let channel = 0; channel < 3; channel++) {
        const old = colours[3 * slot + channel]
        const change = roundChannel(old - slopes[3 * entry + channel] / own, channelBits) - old
        if (change === 0) continue
        colours[3 * slot + channel] += change
        for (let other = 0; other < count; other++) {
          slopes[3 * other + channel] += change * (overlaps[entry * count + other] + overlaps[other * count + entry])
        }
      }
    }
  }
  field.refresh()
}

/** How much the pixels of each two palette entries blur into each other. This plus its transpose is the Hessian. */
function measureOverlaps(field: ErrorField, entries: Int16Array, count: number): Float64Array {
  const { width, height } = field.painting
  const overlaps = new Float64Array(count * count)
  const reach = field.blurWeight > 0 ? RADIUS : 0
  for (let down = 0; down <= reach; down++) {
    for (let across = down > 0 ? -reach : 0; across <= reach; across++) {
      const offset = down * width + across
      const isSelf = down === 0 && across === 0
      const weight = isSelf ? field.curvature / 2 : field.measureOverlap(across, down)
      for (let y = 0; y < height - down; y++) {
        const end = (y + 1) * width - Math.max(0, across)
        for (let at = y * width + Math.max(0, -across); at < end; at++) {
          if ((entries[at] | entries[at + offset]) >= 0) overlaps[entries[at] * count + entries[at + offset]] += weight
        }
      }
    }
  }
  return overlaps
}
