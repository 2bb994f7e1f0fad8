import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { build } from '../../../src/core.ts'
import { encodePng } from '../../../src/loaders/png/encode.ts'
import { palettes } from '../../../src/targets/coleco/palettes.ts'
import { bootColeco, openmsxTools } from '../../machines/openmsx.ts'
import { expectShows } from '../../support/coleco-screen.ts'
import { mixed, noise } from '../../support/data.ts'
import { scratch } from '../../support/folders.ts'
import { paint } from '../../support/pictures.ts'
import { missing } from '../../support/tools.ts'

/** A picture of `count` different tiles, whose patterns and colours come from `bytesOf`. */
function pictureOf(width, height, seed, count = 40, bytesOf = mixed) {
  const [patterns, colours, names] = [bytesOf(8 * count, seed), bytesOf(8 * count, seed + 100), noise(4096, seed)]
  return paint(width, height, (x, y) => {
    const cell = (y >> 3) * (width >> 3) + (x >> 3)
    const row = 8 * (count === 768 ? cell : names[cell] % count) + (y & 7)
    return palettes.mame[1 + ((((patterns[row] << (x & 7)) & 0x80 ? colours[row] >> 4 : colours[row]) & 15) % 15)]
  })
}

/** `pictures` is a list of queries and pictures. */
async function viewerOf(pictures, options = {}) {
  const root = scratch(Object.fromEntries(pictures.map(([, picture], i) => [`p${i}.png`, encodePng(picture)])))
  const inputs = pictures.map(([query], i) => `p${i}.png?${query}&reorder=false`)
  const settings = {
    target: 'coleco',
    effort: 'fast',
    viewer: true,
    cache: false,
    report: false,
    quiet: true,
    threads: 1,
  }
  await build({ root, outDir: root, inputs, ...settings, ...options })
  return existsSync(join(root, 'viewer.col')) ? readFileSync(join(root, 'viewer.col')) : undefined
}

function expectAllShown(rom, pictures) {
  const states = bootColeco(
    rom,
    pictures.map((_, i) => ({ hold: i > 0 && 'right', wait: 100 })),
  )
  for (const [i, [, picture]] of pictures.entries()) expectShows(states[i], picture)
}

describe.skipIf(missing(...openmsxTools))('the ColecoVision viewer', () => {
  it.each(['small', 'fast'])('shows screens and backgrounds through each %s depacker', async (depacker) => {
    const pictures = [
      ['dan0alt', pictureOf(256, 192, 1)],
      ['zx0', pictureOf(256, 192, 2)],
      ['as=bg&dan0&tileOffset=9', pictureOf(256, 192, 3)],
      ['as=bg&banks=1&store', pictureOf(256, 192, 4)],
      ['rle', pictureOf(72, 80, 5)],
      ['zx0', pictureOf(320, 256, 6)],
      ['as=bg&zx0&chunk=512', pictureOf(256, 192, 7)],
      ['zx0&backwards&dataOnly', pictureOf(264, 16, 8)],
    ]
    // The game's own ports and destinations are no concern of the viewer's.
    const rom = await viewerOf(pictures, { depacker, to: 'ram', ports: { data: 0x98, control: 0x99 } })
    expect(rom.length).toBe(0x8000)
    expectAllShown(rom, pictures)
  })

  it('steps both ways and wraps round', async () => {
    const pictures = [1, 2, 3].map((seed) => ['rle', pictureOf(64, 64, seed)])
    const presses = { left: 2, fire: 0, down: 1, right: 2, up: 1 }
    const steps = Object.keys(presses).map((hold) => ({ hold, frames: 60, wait: 10 }))
    const [, ...states] = bootColeco(await viewerOf(pictures), [{ wait: 30 }, ...steps])
    for (const [i, shown] of Object.values(presses).entries()) expectShows(states[i], pictures[shown][1])
  })

  it('becomes a MegaCart when the pictures pass 32 KB', async () => {
    const codecs = ['dan0alt', 'dan0', 'store', 'zx0']
    const pictures = codecs.map((codec, seed) => [codec, pictureOf(256, 192, seed + 1, 768, noise)])
    const rom = await viewerOf(pictures)
    expect(rom.length).toBe(0x20000)
    expectAllShown(rom, pictures)
  })

  it('is not written for a build with nothing to show', async () => {
    expect(await viewerOf([['as=tiles&rle', pictureOf(16, 8, 1)]])).toBeUndefined()
  })
})
