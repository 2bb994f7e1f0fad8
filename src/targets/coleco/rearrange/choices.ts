// The ways to store a row. One of two colours can have its ink and paper swapped. One of a single colour can be all
// paper with any ink, all ink with any paper, or any pattern with that colour for both.
import type { Choice } from '../../../codecs/paths.ts'
import { isPlain, SCREEN_ROWS, type Tables } from '../tiles.ts'

/** A plain row's spare nibble or pattern is best spent on something that these next rows will need. */
const LOOK_AHEAD = 48

const swapped = (color: number) => ((color << 4) | (color >> 4)) & 255
const hasColour = (color: number, colour: number) => color >> 4 === colour || (color & 15) === colour

const flagsOf = (allows: (byte: number) => boolean) =>
  Uint8Array.from({ length: 256 }, (_, byte) => Number(allows(byte)))
const anyPattern = flagsOf(() => true)
const withColour = Array.from({ length: 16 }, (_, colour) => flagsOf((color) => hasColour(color, colour)))

/** Whether a pattern and a colour byte that are each allowed for `row` show it together. */
export function shows(row: number, pattern: number, color: number): boolean {
  if (!isPlain(row)) return (pattern === row >> 8) === (color === (row & 255))
  return color === row || (pattern === 0 ? (color & 15) === (row & 15) : pattern === 255 && color >> 4 === (row & 15))
}

/** Makes the choices between a byte and its counterpart, each once. */
function pairs(counterpart: (byte: number) => number): (byte: number) => Choice {
  const made: Choice[] = []
  return (byte) => {
    const likely = [byte, counterpart(byte)]
    const allowed = made[likely[1]]?.allowed
    made[byte] ??= { allowed: allowed ?? flagsOf((other) => likely.includes(other)), likely, narrow: true }
    return made[byte]
  }
}

const patternPair = pairs((pattern) => pattern ^ 255)
const colorPair = pairs(swapped)

function plainChoices(row: number, later: number[]): [pattern: Choice, color: Choice] {
  const colour = row & 15
  const detailed = later.filter((other) => !isPlain(other))
  const nextPattern = detailed.slice(0, 1).flatMap((other) => patternPair(other >> 8).likely)
  const partners = [
    detailed.map((other) => other & 255).filter((color) => hasColour(color, colour)),
    later.filter((other) => isPlain(other) && other !== row).map((other) => (other & 0xf0) | colour),
  ].flatMap((colors) => [...new Set(colors)].slice(0, 2))
  return [
    { allowed: anyPattern, likely: [0, 255, ...nextPattern], narrow: false },
    { allowed: withColour[colour], likely: [...new Set([row, ...partners, ...partners.map(swapped)])], narrow: false },
  ]
}

const ledBy = (byte: number, choice: Choice): Choice =>
  choice.likely[0] === byte ? choice : { ...choice, likely: [...new Set([byte, ...choice.likely])] }

/** The choices for each row, which have the bytes of the `usual` tables first. */
export function choicesFor(rows: Uint16Array, usual: Tables): { patterns: Choice[]; colors: Choice[] } {
  const [patterns, colors] = [new Array<Choice>(rows.length), new Array<Choice>(rows.length)]
  for (let at = rows.length - 1; at >= 0; at--) {
    const row = rows[at]
    if (!isPlain(row)) [patterns[at], colors[at]] = [patternPair(row >> 8), colorPair(row & 255)]
    else if (row === rows[at + 1]) [patterns[at], colors[at]] = [patterns[at + 1], colors[at + 1]]
    else [patterns[at], colors[at]] = plainChoices(row, Array.from(rows.subarray(at + 1, at + LOOK_AHEAD)))
  }
  return {
    patterns: patterns.map((choice, at) => ledBy(usual.patterns[at], choice)),
    colors: colors.map((choice, at) => ledBy(usual.colors[at], choice)),
  }
}

/** For each row, how many rows back the longest repeat of it and those after it lies, in whole tiles; or 0. */
export function echoesIn(rows: Uint16Array): Int32Array {
  const [echoes, longest] = [new Int32Array(rows.length), new Int32Array(rows.length).fill(1)]
  for (let back = 8; back < Math.min(rows.length, SCREEN_ROWS); back += 8) {
    for (let at = rows.length - 1, length = 0; at >= back; at--) {
      length = rows[at] === rows[at - back] ? length + 1 : 0
      if (length <= longest[at]) continue
      longest[at] = length
      echoes[at] = back
    }
  }
  return echoes
}
