import type { Sheet } from './sheet.ts'

/** The value for the hidden pixel at `at`, once those before it have theirs. */
type Filler = (values: Uint32Array, at: number) => number

/** The sheet with each of a few patterns under its mask, each of which suits some codec. */
export function* fillings(sheet: Sheet): Generator<Sheet> {
  const { solid, width, mode, freedom } = sheet
  if (!solid?.includes(0) || !freedom.underMask) return
  const behind =
    (distance: number): Filler =>
    (values, at) =>
      at < distance ? 0 : values[at - distance]
  const perWord = 32 / mode.bpp
  const fillers: Filler[] = [
    () => 0,
    behind(1),
    behind(width),
    behind(Math.max(2, perWord / 4)),
    // The nearest visible pixel of the same word, or zero, so that words are either empty or of one colour.
    (values, at) => {
      const start = at - ((at % width) % perWord)
      for (let i = at - 1; i >= start; i--) if (solid[i]) return values[i]
      for (let i = at + 1; i < start + perWord; i++) if (solid[i]) return values[i]
      return 0
    },
  ]
  for (const filler of fillers) {
    const values = sheet.values.slice()
    for (let at = 0; at < values.length; at++) if (!solid[at]) values[at] = filler(values, at)
    yield { ...sheet, values }
  }
}
