import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { CLEAR } from '../src/loaders/content.ts'
import { encodePng } from '../src/loaders/png/encode.ts'
import { seededRandom } from '../src/random.ts'

/** A PNG like a sprite sheet: 16 frames of 32x32, each a few shaded, outlined blobs in 15 colours. */
export function madeUpSheet(seed: number): Uint8Array {
  const random = seededRandom(seed)
  const colours = Array.from({ length: 15 }, () => random(0x1000000) & 0xf8f8f8)
  const pixels = new Int32Array(128 * 128).fill(CLEAR)
  for (let blob = 0; blob < 16 * 5; blob++) {
    const [left, top] = [(blob % 4) * 32, ((blob >> 2) % 4) * 32]
    const [cx, cy, radius, ramp] = [9 + random(14), 9 + random(14), 4 + random(5), 1 + 3 * random(4)]
    for (let y = -radius; y <= radius; y++) {
      for (let x = -radius; x <= radius; x++) {
        const inside = radius * radius - x * x - y * y
        const shade = Math.max(0, Math.min(2, Math.floor((x + y + radius + random(2)) / radius)))
        if (inside >= 0) pixels[(top + cy + y) * 128 + left + cx + x] = colours[inside < radius ? 0 : ramp + shade]
      }
    }
  }
  return encodePng({ width: 128, height: 128, pixels })
}

/** A new folder with this many sheets in `art/`. */
export function madeUpProject(sheets: number): string {
  const root = mkdtempSync(join(tmpdir(), 'retropack-bench-'))
  mkdirSync(join(root, 'art'))
  for (let i = 0; i < sheets; i++) writeFileSync(join(root, 'art', `sheet${i}.png`), madeUpSheet(i))
  return root
}
