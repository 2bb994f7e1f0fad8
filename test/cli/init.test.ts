import { cpSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import manifest from '../../package.json'
import { armTools, runRiscos } from '../machines/arm.ts'
import { bootColeco, openmsxTools } from '../machines/openmsx.ts'
import { bootSnes, bsnes } from '../machines/snes.ts'
import { expectShows } from '../support/coleco-screen.ts'
import { scratch } from '../support/folders.ts'
import { readPicture } from '../support/pictures.ts'
import { differenceOf, pixelsOf, screenOf } from '../support/snes-screen.ts'
import { missing, run } from '../support/tools.ts'
import { checkout, cli, png, project, retropack, save, startNode } from '../support/user.ts'

const read = (root, path) => readFileSync(join(root, path))

async function started(target) {
  const parent = project()
  mkdirSync(join(parent, 'node_modules/.bin'))
  symlinkSync(cli, join(parent, 'node_modules/.bin/retropack'))
  expect((await retropack(parent, 'init', target, 'my game')).status).toBe(0)
  const root = join(parent, 'my game')
  return { root, picture: readPicture(join(root, 'art/title.png')) }
}

async function built(target) {
  const game = await started(target)
  expect(await retropack(game.root, 'build', '--effort', 'fast', '--quiet')).toMatchObject({ status: 0, stderr: '' })
  return game
}

describe.skipIf(missing('make', 'ca65', bsnes))('the SNES project', () => {
  test('shows its picture', async () => {
    const { root, picture } = await built('snes')
    const snes = bootSnes(read(root, 'build/game.sfc'))
    snes.run(240)
    expect(differenceOf(pixelsOf(snes.frame()), screenOf([{ picture }]))).toBeUndefined()
  })

  test('can be built by make alone, which redoes only what a change needs', async () => {
    const { root } = await started('snes')
    const make = () => run('make', [], { cwd: root })
    save(root, 'art/title.png', png(1))
    make()
    const [rom, linkedAt] = [read(root, 'build/game.sfc'), statSync(join(root, 'build/game.sfc')).mtimeMs]
    make()
    expect(statSync(join(root, 'build/game.sfc')).mtimeMs).toBe(linkedAt)
    save(root, 'art/title.png', png(1))
    make()
    expect(make()).not.toContain('retropack')
    save(root, 'art/title.png', png(2, 64))
    expect(make()).toContain('main.s')
    expect(read(root, 'build/game.sfc').equals(rom)).toBe(false)
  })
})

test.skipIf(missing('make', 'sdcc', ...openmsxTools))('the ColecoVision project shows its picture', async () => {
  const { root, picture } = await built('coleco')
  const [state] = bootColeco(read(root, 'build/game.col'), [{ wait: 120 }])
  expectShows(state, picture)
})

test.skipIf(missing('make', ...armTools))('the RISC OS project shows its picture', async () => {
  const { root, picture } = await built('riscos')
  expect(readdirSync(join(root, 'build/!Game')).sort()).toEqual(['!Run,feb', '!RunImage,ff8'])
  const { calls, screen } = runRiscos(read(root, 'build/!Game/!RunImage,ff8'), { memorySize: 256 * 1024 })
  expect([...calls.find(({ name }) => name === 'OS_WriteN').text]).toEqual([22, 13])
  expect(calls.at(-1).name).toBe('OS_Exit')
  // The default palette's bits are B3 G3 G2 R3 B2 R2, and then the low two of every channel.
  const level = (index, high, low) => 17 * ((((index >> high) & 1) << 3) | (((index >> low) & 1) << 2) | (index & 3))
  const shown = Int32Array.from(
    screen,
    (index) => (level(index, 4, 2) << 16) | (level(index, 6, 5) << 8) | level(index, 7, 3),
  )
  expect(shown.findIndex((colour, at) => colour !== picture.pixels[at])).toBe(-1)
})

test("keeps a folder's own package.json, and writes nothing if a source is in the way", async () => {
  const root = scratch({ 'package.json': '{}', 'full/Makefile': 'mine' })
  expect((await retropack(root, 'init', 'coleco')).stderr).toContain('npx retropack build')
  expect(read(root, 'package.json').toString()).toBe('{}')
  expect(await retropack(root, 'init', 'snes', 'full')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Makefile'),
  })
  expect(readdirSync(join(root, 'full'))).toEqual(['Makefile'])
})

test.each([
  ['file:packs/retropack.tgz', (root) => `file:${join(root, 'packs/retropack.tgz')}`],
  ['git+https://example.com/retropack.git', () => 'git+https://example.com/retropack.git'],
  ['latest', () => `^${manifest.version}`],
])('a copy that was installed from %s starts projects that install it the same way', async (source, expected) => {
  const root = scratch({ 'package.json': JSON.stringify({ devDependencies: { [manifest.name]: source } }) })
  const installed = join(root, 'node_modules', manifest.name)
  for (const name of ['dist', 'package.json']) cpSync(join(checkout, name), join(installed, name), { recursive: true })
  symlinkSync(join(checkout, 'node_modules'), join(installed, 'node_modules'))
  await startNode([join(installed, 'dist/cli.js'), 'init', 'snes', 'game'], root).ended
  expect(JSON.parse(read(root, 'game/package.json')).devDependencies).toEqual({ [manifest.name]: expected(root) })
})
