import { existsSync, readFileSync, renameSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { readOutputs } from '../support/folders.ts'
import { hosts, hostsThat } from '../support/hosts.ts'
import { eventually, namesIn, png, project, save } from '../support/user.ts'

const script = (...paths) => paths.map((path) => `import './${path}'\n`).join('')
const imports = ['art/title.png?zx0', 'data.bin?store', 'stage.tmj?zx0']
const tileset = { firstgid: 1, image: 'tiles/set.png', tilewidth: 8, tileheight: 8, columns: 2, tilecount: 2 }
const stage = {
  ...{ type: 'map', orientation: 'orthogonal', width: 2, height: 1, tilewidth: 8, tileheight: 8 },
  tilesets: [{ ...tileset, imagewidth: 16, imageheight: 8 }],
  layers: [{ type: 'tilelayer', name: 'ground', width: 2, height: 1, data: [2, 1], visible: true, opacity: 1 }],
}

describe.each(hostsThat('watch'))('%s follows', (name) => {
  const root = project({
    'assets.ts': script(...imports),
    'art/title.png': png(1),
    'data.bin': 'first',
    'stage.tmj': JSON.stringify(stage),
    'tiles/set.png': png(2),
    'levels/one.bin': 'one',
    'build/assets/mine.txt': "the user's own",
  })
  const output = (file) => readFileSync(join(root, 'build/assets', file), 'latin1')
  const changes = async (file, change) => {
    const before = output(file)
    change()
    await eventually(() => expect(output(file)).not.toBe(before))
  }
  let watching = {}

  beforeAll(async () => {
    const inputs = ['levels/**/*.bin?store', ...(/^(vite|retropack)/.test(name) ? ['assets.ts'] : [])]
    const run = 'cp build/assets/data_data.bin game.rom'
    watching = await hosts[name].watch(root, { target: 'snes', quiet: true, buffer: 0x7f0000, inputs, run })
    await eventually(() => expect(namesIn(root)).toEqual(['title', 'data', 'one', 'stage']))
  })
  afterAll(() => watching.stop())

  test('an edit, rewriting only what changed and then running the command', async () => {
    const stampOf = (file) => statSync(join(root, 'build/assets', file)).mtimeMs
    const before = stampOf('title_tiles.bin')
    save(root, 'data.bin', 'second')
    await eventually(() => expect(readFileSync(join(root, 'game.rom'), 'utf8')).toBe('second'))
    expect(stampOf('title_tiles.bin')).toBe(before)
  })

  test('saves by renaming, one after another', async () => {
    for (const text of ['third', 'fourth']) {
      save(root, 'data.tmp', text)
      renameSync(join(root, 'data.tmp'), join(root, 'data.bin'))
      await eventually(() => expect(output('data_data.bin')).toBe(text))
    }
  })

  test('a new file that matches a glob, in a new folder', async () => {
    save(root, 'levels/more/two.bin', 'two')
    await eventually(() => expect(output('two_data.bin')).toBe('two'))
  })

  test("a map's tileset", () => changes('stage_tiles.bin', () => save(root, 'tiles/set.png', png(3))))

  test('a half-saved picture, keeping the last good output until the next save', async () => {
    const before = readOutputs(root)
    save(root, 'art/title.png', png(4).subarray(0, 50))
    await eventually(() => expect(watching.errors()).toMatch(/art\/title\.png\?zx0: .*cut off/))
    expect(readOutputs(root)).toEqual(before)
    await changes('title_tiles.bin', () => save(root, 'art/title.png', png(4)))
  })

  test('an import of a file that comes later', async () => {
    save(root, 'assets.ts', script(...imports, 'late/late.bin?store'))
    await eventually(() => expect(watching.errors()).toContain('late/late.bin?store: the file does not exist'))
    save(root, 'late/late.bin', 'late')
    await eventually(() => expect(output('late_data.bin')).toBe('late'))
  })

  test('a removed import, removing its files and no others', async () => {
    save(root, 'assets.ts', script('data.bin?store'))
    await eventually(() => expect(existsSync(join(root, 'build/assets/title_tiles.bin'))).toBe(false))
    // Old files go before the new manifest comes.
    await eventually(() => expect(namesIn(root)).toEqual(['data', 'two', 'one']))
    expect(output('mine.txt')).toBe("the user's own")
  })
})
