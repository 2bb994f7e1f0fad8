import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { get } from 'node:http'
import { join } from 'node:path'
import { chromium } from 'playwright-core'
import { describe, expect, onTestFinished, test } from 'vitest'
import { missing, run } from '../support/tools.ts'
import { cli, eventually, manifestIn, namesIn, png, project, save, startNode } from '../support/user.ts'

function watch(root, ...args) {
  const running = startNode([cli, 'watch', ...args], root)
  onTestFinished(running.stop)
  return running
}

const read = (root, path) => readFileSync(join(root, path), 'utf8')

test('follows the config and the modules that a script imports, through mistakes in both', async () => {
  const config = (prefix) => `export default { target: 'snes', prefix: ${prefix} }`
  const root = project({ 'retropack.config.ts': config("'a_'"), 'assets.ts': "import './list'", 'one.bin': '1' })
  const label = () => manifestIn(root).assets[0].parts[0].label
  const running = watch(root)
  await eventually(() => expect(running.stderr).toContain('list.ts: there is no such script'))
  save(root, 'list.ts', "import './one.bin?store'")
  await eventually(() => expect(label()).toBe('a_one_data'))
  save(root, 'list.ts', "import './one.bin?store&name=two'")
  await eventually(() => expect(label()).toBe('a_two_data'))
  save(root, 'retropack.config.ts', config('7'))
  await eventually(() => expect(running.stderr).toContain('prefix cannot be 7'))
  save(root, 'retropack.config.ts', config("'b_'"))
  await eventually(() => expect(label()).toBe('b_two_data'))
})

test('waits for the first match of a glob, and sees a match go', async () => {
  const root = project()
  const running = watch(root, 'levels/*.bin?store', '-t', 'snes')
  await eventually(() => expect(running.stderr).toContain('no file matches'))
  for (const name of ['a', 'b']) save(root, `levels/${name}.bin`, name)
  await eventually(() => expect(namesIn(root)).toEqual(['a', 'b']))
  rmSync(join(root, 'levels/a.bin'))
  await eventually(() => expect(namesIn(root)).toEqual(['b']))
})

test('shows the run command, never overlaps it, and catches up with a save made during it', async () => {
  const root = project({ 'a.bin': 'one' })
  const command = 'echo "start $(cat build/assets/a_data.bin)"; until [ -e go ]; do sleep 0.02; done; echo end'
  const running = watch(root, '**/*.bin?store', '-t', 'snes', '--run', command)
  await eventually(() => expect(running.stdout).toBe('start one\n'))
  save(root, 'a.bin', 'two')
  writeFileSync(join(root, 'go'), '')
  await eventually(() => expect(running.stdout).toMatch(/start two\nend\n$/))
  expect(running.stdout).toBe('start one\nend\nstart two\nend\n')
  expect(read(root, 'build/assets/a_data.bin')).toBe('two')
})

describe('--serve', () => {
  async function serve() {
    const root = project({ 'assets.ts': "import './title.png?sdd1'", 'title.png': png(1) })
    const running = watch(root, '-t', 'snes', '--serve', '--port', '0')
    return { root, url: await eventually(() => /http:\S+/.exec(running.stderr)[0]) }
  }

  test('answers on loopback, with the report alone, and not to a name that is not its own', async () => {
    const { url } = await serve()
    const status = (path, headers) =>
      new Promise((done) => get(url + path, { headers }, (reply) => done(reply.resume().statusCode)))
    expect(new URL(url).hostname).toBe('127.0.0.1')
    expect([await status(''), await status('assets.ts'), await status('', { host: 'other.test' })]).toEqual([
      200, 404, 403,
    ])
  })

  test.skipIf(missing('chromium'))('reloads the page after good builds and failed ones', async () => {
    const { root, url } = await serve()
    const browser = await chromium.launch({ executablePath: run('which', ['chromium']).trim() })
    onTestFinished(() => browser.close())
    const page = await browser.newPage()
    const shows = (text) => eventually(async () => expect(await page.innerText('body')).toContain(text))
    await page.goto(url)
    await shows('title.png')
    save(root, 'title.png', png(1).subarray(0, 50))
    await shows('cut off')
    save(root, 'assets.ts', "throw new Error('<b>as text</b>')")
    await shows('assets.ts:1: <b>as text</b>')
    save(root, 'ending.png', png(2))
    save(root, 'assets.ts', "import './ending.png?sdd1'")
    await shows('ending.png')
  })
})
