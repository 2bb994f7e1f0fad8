// Painting in which each pixel is judged on its own.
import { bayerThreshold } from '../ordered.ts'
import { ColourFinder } from './finder.ts'
import {
  ANY_PALETTE,
  CHOSEN,
  countTiedPixels,
  findCorner,
  listCellOffsets,
  type Painting,
  roundChannel,
  SETTLED,
  setTiedSlots,
  spreadPalettes,
} from './painting.ts'

/** The error of a cell in its nearest colours, or any figure over `limit` if it is that much. */
export function measureCell(
  aims: Int32Array,
  corner: number,
  offsets: Int32Array,
  finder: ColourFinder,
  limit = Number.POSITIVE_INFINITY,
): number {
  let error = 0
  for (let i = 0; i < offsets.length && error <= limit; i++) {
    const aim = aims[corner + offsets[i]]
    if (aim === SETTLED) continue
    finder.findRgb(aim)
    error += finder.error
  }
  return error
}

/** Gives each cell the palette that shows it with the least error. Equal cells get the same one. */
export function chooseCellPalettes(painting: Painting): void {
  const { aims, palettes, cellPalettes, requiredPalettes } = painting
  if (palettes.length === 1) return
  const finders = palettes.map((palette) => new ColourFinder(palette))
  const offsets = listCellOffsets(painting)
  for (let cell = 0; cell < cellPalettes.length; cell++) {
    if (requiredPalettes[cell] !== ANY_PALETTE) {
      cellPalettes[cell] = requiredPalettes[cell]
      continue
    }
    const corner = findCorner(painting, cell)
    const current = cellPalettes[cell]
    let least = measureCell(aims, corner, offsets, finders[current])
    for (let palette = 0; palette < finders.length; palette++) {
      if (palette === current) continue
      const error = measureCell(aims, corner, offsets, finders[palette], least)
      if (error > least || (error === least && palette > cellPalettes[cell])) continue
      least = error
      cellPalettes[cell] = palette
    }
  }
}

/** Each pixel takes its nearest colour, whatever it is tied to. */
export function paintNearest(painting: Painting): void {
  const { aims, slots, palettes } = painting
  const finders = palettes.map((palette) => new ColourFinder(palette))
  const pixelPalettes = spreadPalettes(painting)
  for (let at = 0; at < aims.length; at++) {
    if (aims[at] !== SETTLED) slots[at] = finders[pixelPalettes[at]].findRgb(aims[at])
  }
}

/** Moves each chosen colour to the mean of the pixels that have it. */
export function moveColoursToMeans(painting: Painting): void {
  const { aims, slots, palettes, channelBits } = painting
  const pixelPalettes = spreadPalettes(painting)
  const sums = palettes.map(({ roles }) => new Float64Array(4 * roles.length))
  for (let at = 0; at < aims.length; at++) {
    const aim = aims[at]
    if (aim === SETTLED) continue
    const own = sums[pixelPalettes[at]]
    const to = 4 * slots[at]
    own[to] += aim >> 16
    own[to + 1] += (aim >> 8) & 255
    own[to + 2] += aim & 255
    own[to + 3]++
  }
  for (const [number, { colours, roles }] of palettes.entries()) {
    for (let slot = 0; slot < roles.length; slot++) {
      const count = sums[number][4 * slot + 3]
      if (roles[slot] !== CHOSEN || count === 0) continue
      for (let channel = 0; channel < 3; channel++) {
        colours[3 * slot + channel] = roundChannel(sums[number][4 * slot + channel] / count, channelBits)
      }
    }
  }
}

const PATTERN_SIDE = 4
const PATTERN_SIZE = PATTERN_SIDE * PATTERN_SIDE
/**
 * How much of the error so far each colour of a mixture makes up for. More brings in far colours, which sparkle. On the
 * `fit-indexed` pictures, twice this loses 0.9 dB of plain PSNR and gains under 0.05 dB when blurred.
 */
const FEEDBACK = 0.3

/**
 * Ordered dithering for any palette, by Knoll's pattern dithering (US patent 6,606,166, expired). For each pixel it
 * lists 16 colours whose mean is near the aim, sorts them by brightness, and lets Bayer's matrix pick one.
 */
export function paintOrdered(painting: Painting): void {
  const { aims, ties, width, palettes } = painting
  const finders = palettes.map((palette) => new ColourFinder(palette))
  const pixelPalettes = spreadPalettes(painting)
  const tiedCounts = countTiedPixels(painting)
  const mixture = new Int32Array(PATTERN_SIZE)
  const mean = new Float64Array(3)
  for (let at = 0; at < aims.length; at++) {
    if (tiedCounts[at] === 0) continue
    const palette = pixelPalettes[at]
    let count = 0
    mean.fill(0)
    for (let i = 0, other = at; i < tiedCounts[at]; i++, other = ties[other]) {
      if (pixelPalettes[other] !== palette) break
      count++
      for (let channel = 0; channel < 3; channel++) mean[channel] += (aims[other] >> (16 - 8 * channel)) & 255
    }
    // A mixture is for one palette, so a pixel that is shown in several keeps its slot.
    if (count < tiedCounts[at]) continue
    mixColours(mixture, finders[palette], palettes[palette].colours, mean[0] / count, mean[1] / count, mean[2] / count)
    const rank = Math.floor(PATTERN_SIZE * bayerThreshold(at % width, Math.floor(at / width), PATTERN_SIDE))
    setTiedSlots(painting, at, mixture[rank] & 255)
  }
}

/** Fills `mixture` with slots in order of brightness, which is held above each slot's 8 bits. */
function mixColours(
  mixture: Int32Array,
  finder: ColourFinder,
  colours: Float64Array,
  red: number,
  green: number,
  blue: number,
): void {
  let wantedRed = red
  let wantedGreen = green
  let wantedBlue = blue
  for (let count = 0; count < mixture.length; count++) {
    const slot = finder.find(wantedRed, wantedGreen, wantedBlue)
    wantedRed += FEEDBACK * (red - colours[3 * slot])
    wantedGreen += FEEDBACK * (green - colours[3 * slot + 1])
    wantedBlue += FEEDBACK * (blue - colours[3 * slot + 2])
    const key = ((3 * colours[3 * slot] + 6 * colours[3 * slot + 1] + colours[3 * slot + 2]) << 8) | slot
    let place = count
    for (; place > 0 && mixture[place - 1] > key; place--) mixture[place] = mixture[place - 1]
    mixture[place] = key
  }
}
