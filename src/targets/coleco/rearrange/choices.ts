// The ways to store a row. One of two colours can have its ink and paper swapped. One of a single colour can be all
// paper with any ink, all ink with any paper, or any pattern with that colour for both.
import { type ByteChoice, mixHash } from '../../../codecs/pricer.ts'
import { isPlain, SCREEN_ROWS, type TileTables } from '../tiles.ts'

/**
 * A plain row's free nibble or pattern is best set to something that this many next rows will need. Half or twice this
 * gives the same ZX0 total for the ColecoVision screens of docs/benchmarks.md.
 */
const LOOK_AHEAD = 48

const swapInkAndPaper = (color: number) => ((color << 4) | (color >> 4)) & 255
const hasColour = (color: number, colour: number) => color >> 4 === colour || (color & 15) === colour

const buildByteFlags = (allows: (byte: number) => boolean) =>
  Uint8Array.from({ length: 256 }, (_, byte) => Number(allows(byte)))
const anyPattern = buildByteFlags(() => true)
const withColour = Array.from({ length: 16 }, (_, colour) => buildByteFlags((color) => hasColour(color, colour)))

/** Whether a pattern and a colour byte that are each allowed for `row` show it together. */
export function showsRow(row: number, pattern: number, color: number): boolean {
  if (!isPlain(row)) return (pattern === row >> 8) === (color === (row & 255))
  return color === row || (pattern === 0 ? (color & 15) === (row & 15) : pattern === 255 && color >> 4 === (row & 15))
}

/** Makes the choices between a byte and its counterpart, each once. */
function memoizePairChoices(counterpart: (byte: number) => number): (byte: number) => ByteChoice {
  const made: ByteChoice[] = []
  return (byte) => {
    const likely = [byte, counterpart(byte)]
    const allowed = made[likely[1]]?.allowed
    made[byte] ??= { allowed: allowed ?? buildByteFlags((other) => likely.includes(other)), likely, isExhaustive: true }
    return made[byte]
  }
}

const patternPair = memoizePairChoices((pattern) => pattern ^ 255)
const colorPair = memoizePairChoices(swapInkAndPaper)

function listPlainRowChoices(row: number, later: number[]): [pattern: ByteChoice, color: ByteChoice] {
  const colour = row & 15
  const detailed = later.filter((other) => !isPlain(other))
  const nextPattern = detailed.slice(0, 1).flatMap((other) => patternPair(other >> 8).likely)
  const partners = [
    detailed.map((other) => other & 255).filter((color) => hasColour(color, colour)),
    later.filter((other) => isPlain(other) && other !== row).map((other) => (other & 0xf0) | colour),
  ].flatMap((colors) => [...new Set(colors)].slice(0, 2))
  return [
    { allowed: anyPattern, likely: [0, 255, ...nextPattern], isExhaustive: false },
    {
      allowed: withColour[colour],
      likely: [...new Set([row, ...partners, ...partners.map(swapInkAndPaper)])],
      isExhaustive: false,
    },
  ]
}

const preferByte = (byte: number, choice: ByteChoice): ByteChoice =>
  choice.likely[0] === byte ? choice : { ...choice, likely: [...new Set([byte, ...choice.likely])] }

/** The choices for each row, which have the bytes of the `usual` tables first. */
export function listByteChoices(
  rows: Uint16Array,
  usual: TileTables,
): { patterns: ByteChoice[]; colors: ByteChoice[] } {
  const patterns = new Array<ByteChoice>(rows.length)
  const colors = new Array<ByteChoice>(rows.length)
  for (let at = rows.length - 1; at >= 0; at--) {
    const row = rows[at]
    if (!isPlain(row)) [patterns[at], colors[at]] = [patternPair(row >> 8), colorPair(row & 255)]
    else if (row === rows[at + 1]) [patterns[at], colors[at]] = [patterns[at + 1], colors[at + 1]]
    else [patterns[at], colors[at]] = listPlainRowChoices(row, Array.from(rows.subarray(at + 1, at + LOOK_AHEAD)))
  }
  return {
    patterns: patterns.map((choice, at) => preferByte(usual.patterns[at], choice)),
    colors: colors.map((choice, at) => preferByte(usual.colors[at], choice)),
  }
}

/** For each row, how many rows back the longest repeat of it and those after it lies, in whole tiles; or 0. */
export function findRepeatDistances(rows: Uint16Array): Int32Array {
  const repeatDistances = new Int32Array(rows.length)
  // A repeat of two rows or more has a pair of rows in common, so only places with the same pair are compared.
  const earlier = new Int32Array(rows.length)
  const latest = new Map<number, number>()
  for (let at = 0; at + 1 < rows.length; at++) {
    const key = mixHash(mixHash(at % 8, rows[at] << 3), rows[at + 1])
    earlier[at] = latest.get(key) ?? -1
    latest.set(key, at)
  }
  // By distance, the row at which its last repeat ended.
  const ends = new Int32Array(SCREEN_ROWS)
  for (let at = 0; at + 1 < rows.length; at++) {
    let furthest = at + 1
    for (let from = earlier[at]; from >= 0 && at - from < SCREEN_ROWS; from = earlier[from]) {
      const back = at - from
      let end = Math.max(at, ends[back])
      while (end < rows.length && rows[end] === rows[end - back]) end++
      ends[back] = end
      if (end <= furthest) continue
      furthest = end
      repeatDistances[at] = back
    }
  }
  return repeatDistances
}
