import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { beforeAll, describe, expect, it } from 'vitest'
import { sameBytes } from '../../src/codecs/bytes.ts'
import { build } from '../../src/core.ts'
import { CLEAR } from '../../src/loaders/content.ts'
import { palettes } from '../../src/targets/coleco/palettes.ts'
import { bootColeco, openmsxTools } from '../machines/openmsx.ts'
import { expectShows } from '../support/coleco-screen.ts'
import { paint, readPicture } from '../support/pictures.ts'
import { missing, run } from '../support/tools.ts'
import { copyOfExample } from '../support/user.ts'

const repository = fileURLToPath(new URL('../..', import.meta.url))
const example = join(repository, 'examples/coleco')
const [title, tiles, firefly] = ['title', 'meadow-tiles', 'firefly'].map((name) =>
  readPicture(join(example, `art/${name}.png`)),
)
const SPRITES = 0x1b00
const SPRITE_PATTERNS = 0x3800

// The level is drawn from its tileset here, so that the Tiled loader is checked too.
const cells = /"csv">([^<]*)/.exec(readFileSync(join(example, 'art/meadow.tmx'), 'utf8'))[1].split(',')
const meadow = paint(256, 192, (x, y) => {
  const tile = cells[(y >> 4) * 16 + (x >> 4)] - 1
  return tiles.pixels[((tile >> 3) * 16 + (y & 15)) * tiles.width + (tile & 7) * 16 + (x & 15)]
})
const frames = [0, 1, 2, 3].map((frame) =>
  paint(16, 16, (x, y) => firefly.pixels[y * 64 + frame * 16 + x]).pixels.join(),
)

/** The 16x16 sprites, drawn over each other as they are all in one place. */
function fireflyIn({ vram }) {
  const pixels = new Int32Array(256).fill(CLEAR)
  for (let sprite = SPRITES; vram[sprite] !== 0xd0; sprite += 4) {
    for (let at = 0; at < 256; at++) {
      const row = vram[SPRITE_PATTERNS + vram[sprite + 2] * 8 + (at & 8) * 2 + (at >> 4)]
      if ((row << (at & 7)) & 0x80 && pixels[at] === CLEAR) pixels[at] = palettes.mame[vram[sprite + 3]]
    }
  }
  return pixels.join()
}

/** The title and the meadow, each at every frame of a whole beat of the wings, and then the end of a flight. */
function play(root) {
  const beat = Array(16).fill({ wait: 1 })
  const steps = [{ wait: 120 }, ...beat, { hold: 'fire', wait: 120 }, ...beat, { hold: 'left', frames: 120 }]
  const states = bootColeco(readFileSync(join(root, 'build/demo.col')), steps)
  return { title: states.slice(0, 17), meadow: states.slice(17, 34), flown: states[34] }
}

async function playWith(query, options = {}) {
  const root = copyOfExample('coleco')
  const script = join(root, 'assets.ts')
  writeFileSync(script, readFileSync(script, 'utf8').replaceAll("dan0alt'", `${query}'`))
  const settings = {
    target: 'coleco',
    to: 'vram',
    effort: 'fast',
    cache: false,
    report: false,
    quiet: true,
    threads: 1,
  }
  await build({ root, inputs: ['assets.ts'], ...settings, ...options })
  run('make', [], { cwd: root })
  return play(root)
}

describe.skipIf(missing('sdcc', 'make', ...openmsxTools))('the ColecoVision example', () => {
  describe('built by Vite', () => {
    const root = copyOfExample('coleco')
    let game: ReturnType<typeof play>
    beforeAll(() => {
      run('node', [join(repository, 'node_modules/vite/bin/vite.js'), 'build'], { cwd: root })
      game = play(root)
    })

    it('shows the title, and the Tiled level after the button', () => {
      expectShows(game.title[0], title)
      expectShows(game.meadow[0], meadow)
    })

    it('shows every frame of the firefly', () => {
      expect(new Set(game.meadow.map(fireflyIn))).toEqual(new Set(frames))
    })

    it('lets the firefly go as far as the cliff in its table of tiles', () => {
      const xOf = ({ vram }) => vram[SPRITES + 1]
      expect([xOf(game.meadow[0]), xOf(game.flown)]).toEqual([104, 64])
    })

    it('has DAN0alt tables that steal from each other', () => {
      const { assets } = JSON.parse(readFileSync(join(root, 'build/assets/manifest.json'), 'utf8'))
      const thieves = assets.flatMap(({ parts }) => parts.filter((part) => part.codec === 'dan0alt' && part.stealsFrom))
      expect(thieves.length).toBeGreaterThanOrEqual(3)
    })

    it('comes with a viewer that shows both pictures', () => {
      const rom = readFileSync(join(root, 'build/assets/viewer.col'))
      const [first, second] = bootColeco(rom, [{ wait: 90 }, { hold: 'right', wait: 90 }])
      expectShows(first, meadow)
      expectShows(second, title)
    })
  })

  describe('with other queries', () => {
    let stored: ReturnType<typeof play>
    beforeAll(async () => {
      stored = await playWith('store&reorder=false')
    })

    it.each([
      ['rle', 'small'],
      ['dan0', 'small'],
      ['dan0', 'fast'],
      ['dan0alt', 'small'],
      ['dan0alt', 'fast'],
      ['zx0', 'small'],
      ['zx0', 'fast'],
    ])('has every byte of VRAM the same under %s (%s) as when stored', async (codec, depacker) => {
      const game = await playWith(`${codec}&reorder=false`, { depacker })
      // Loading takes longer with some codecs, which puts the wings out of step.
      for (const scene of ['title', 'meadow']) {
        expect(
          game[scene].some(({ vram }) => sameBytes(vram, stored[scene][0].vram)),
          scene,
        ).toBe(true)
      }
    })

    it('shows the same pictures under auto, free to reorder', async () => {
      const game = await playWith('auto')
      expectShows(game.title[0], title)
      expectShows(game.meadow[0], meadow)
    })
  })
})
