import type { Sheet } from './sheet.ts'

/** How many palette entries may change places. */
export const looseCount = ({ palette, freedom }: Sheet) => Math.max(0, palette.length - freedom.firstLooseEntry)

/** The sheet under a few palette orders, each of which suits some codec. */
export function* orders(sheet: Sheet): Generator<Sheet> {
  if (looseCount(sheet) < 2) return
  const { palette, freedom } = sheet
  const { counts, touches } = survey(sheet)
  const loose = [...palette.keys()].slice(freedom.firstLooseEntry)
  const commonestFirst = loose.toSorted((a, b) => counts[b] - counts[a])
  const brightness = (entry: number) =>
    3 * (palette[entry] >> 16) + 6 * ((palette[entry] >> 8) & 255) + (palette[entry] & 255)
  yield reordered(sheet, commonestFirst)
  yield reordered(
    sheet,
    loose.toSorted((a, b) => brightness(a) - brightness(b)),
  )
  yield reordered(sheet, chain(commonestFirst, touches))
}

/** Two loose entries change places. */
export function swapped(sheet: Sheet, random: (bound: number) => number): Sheet {
  const order = [...sheet.palette.keys()].slice(sheet.freedom.firstLooseEntry)
  const a = random(order.length)
  const b = (a + 1 + random(Math.min(order.length - 1, 8))) % order.length
  return reordered(sheet, order.with(a, order[b]).with(b, order[a]))
}

/** `order` lists the loose entries in their new places. */
function reordered(sheet: Sheet, order: number[]): Sheet {
  const entries = [...sheet.palette.keys()].slice(0, sheet.freedom.firstLooseEntry).concat(order)
  const places = new Uint8Array(256)
  for (const [place, entry] of entries.entries()) places[entry] = place
  const values = sheet.values.map((value) => places[value])
  return { ...sheet, values, palette: entries.map((entry) => sheet.palette[entry]) }
}

/** How often each entry is seen, and how often each pair are neighbours in a row, at `256 * a + b`. */
function survey({ values, solid }: Sheet) {
  const [counts, touches] = [new Uint32Array(256), new Uint32Array(256 * 256)]
  let previous = values[0]
  for (let at = 0; at < values.length; at++) {
    if (solid?.[at] === 0) continue
    counts[values[at]]++
    touches[256 * previous + values[at]]++
    touches[256 * values[at] + previous]++
    previous = values[at]
  }
  return { counts, touches }
}

/** A line in which neighbours in the picture are near each other, so that differences between pixels are small. */
function chain([first, ...others]: number[], touches: Uint32Array): number[] {
  const line = [first]
  const pull = Array.from({ length: 256 }, (_, entry) => touches[256 * first + entry])
  while (others.length > 0) {
    const next = others.reduce((best, entry) => (pull[entry] > pull[best] ? entry : best))
    others.splice(others.indexOf(next), 1)
    // Positive when the colours that it touches lie mostly in the second half of the line.
    const lean = line.reduce((sum, entry, i) => sum + touches[256 * next + entry] * (2 * i + 1 - line.length), 0)
    line.splice(lean < 0 ? 0 : line.length, 0, next)
    for (const entry of others) pull[entry] += touches[256 * next + entry]
  }
  return line
}
