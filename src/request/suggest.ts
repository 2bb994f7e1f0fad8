/** Edits between two words, a swap of neighbours counting as one. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)]
  for (let i = 1; i <= a.length; i++) {
    const row = [i]
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1))
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1)
    }
    rows.push(row)
  }
  return rows[a.length][b.length]
}

/** The choice that is spelled most like `word`. */
export function nearest(word: string, choices: readonly string[]): string {
  const distances = choices.map((choice) => distance(word.slice(0, 64).toLowerCase(), choice.toLowerCase()))
  return choices[distances.indexOf(Math.min(...distances))]
}

/** Whether `word` is close enough to `choice` to be a slip of the finger. */
export function isSlipFor(word: string, choice: string): boolean {
  return word.length <= choice.length + 1 && distance(word.toLowerCase(), choice.toLowerCase()) <= 1
}
