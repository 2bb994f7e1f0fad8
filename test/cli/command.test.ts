import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { version } from '../../package.json'
import { columns, parseFlags } from '../../src/cli/flags.ts'
import { commands, main } from '../../src/cli/index.ts'
import { optionFlags, readOptions } from '../../src/cli/options.ts'
import { pack } from '../../src/core.ts'
import { optionNames } from '../../src/request/options.ts'
import { mixed } from '../support/data.ts'
import { readOutputs } from '../support/folders.ts'
import { manifestIn, namesIn, png, project, retropack } from '../support/user.ts'

const data = mixed(600)
const home = process.cwd()
beforeEach(() => process.chdir(project({ 'art/title.png': png(1), 'data.bin': data, 'empty.png': '' })))
afterEach(() => process.chdir(home))

/** A command line, run in this process for speed. */
async function run(line) {
  const spies = [vi.spyOn(console, 'log'), vi.spyOn(console, 'error'), vi.spyOn(process.stderr, 'write')]
  for (const spy of spies) spy.mockReturnValue(true)
  const status = await main(line.split(' ').filter(Boolean))
  const [stdout, ...stderr] = spies.map((spy) => spy.mock.calls.join('\n'))
  vi.restoreAllMocks()
  return { status, stdout, stderr: stderr.join('') }
}

describe('exit codes', () => {
  test.each([
    [2, '', 'Commands:'],
    [2, 'biuld', 'Did you mean build?'],
    [2, '--target snes build', 'The command comes first'],
    [2, 'build data.bin?zx0', 'no target is given'],
    [2, 'build --target snes', 'no inputs are given'],
    [2, 'build data.bin?zx0 --target nes', 'It takes snes, coleco or riscos'],
    [2, 'build data.bin?zx0 --tagret snes', 'Did you mean --target?'],
    [2, 'build data.bin?zx0 --target --viewer', '--target needs a value'],
    [2, 'build data.bin?zx0 -t snes --viewer=no', '--viewer takes no value'],
    [2, 'build data.bin?zx0 -t snes --budget lots', 'budget cannot be "lots"'],
    [2, 'build data.bin?zx0 -t snes --assembler sdas', 'has no assembler "sdas"'],
    [2, 'build data.bin?zx0 --config gone.ts', 'gone.ts: there is no such script'],
    [2, 'build data.bin?zxo -t snes', 'Did you mean zx0?'],
    [2, 'build data.bin -t snes', 'has no query'],
    [2, 'watch data.bin?zx0', 'no target is given'],
    [2, 'watch data.bin?zx0 -t snes --port 99999', '--port cannot be'],
    [2, 'init nes', 'Use snes, coleco, riscos, pvsneslib, cvbasic or pvcollib'],
    [1, 'init snes data.bin', 'cannot write to'],
    [2, 'pack zx0 data.bin', 'too few arguments'],
    [2, 'pack zx0 data.bin a b', 'too many arguments'],
    [2, 'pack zx1 data.bin out', 'Did you mean zx0?'],
    [2, 'pack zx0 data.bin out --header 3', 'does not go with the codec zx0'],
    [2, 'unpack sdd1 data.bin out', 'size'],
    [2, 'unpack sdd1 data.bin out --size=-1', 'size cannot be'],
    [1, 'build gone.png?zx0 -t snes', 'gone.png?zx0: the file does not exist'],
    [1, 'build art/*.gif?zx0 -t snes', 'no file matches'],
    [1, 'build empty.png?zx0 -t snes', 'empty'],
    [1, 'build data.bin?zx0 -t snes --budget 10', 'budget'],
    [1, 'build data.bin?zx0 -t snes --out data.bin/out', 'cannot write to the output folder'],
    [1, 'pack zx0 gone.bin out', 'gone.bin: the file does not exist'],
    [1, 'pack zx0 data.bin art', 'art: the file cannot be written'],
    [1, 'unpack zx0 empty.png out', 'empty.png: '],
  ])('%i for "%s"', async (status, line, message) => {
    const result = await run(line)
    expect(result).toEqual({ status, stdout: '', stderr: expect.stringContaining(message) })
    expect(result.stderr).not.toMatch(/^\s+at /m)
    expect(existsSync('out')).toBe(false)
  })

  test('reach the shell', async () => {
    const lines = [['data.bin?rle'], ['gone.bin?rle'], ['--nothing']]
    const results = await Promise.all(lines.map((line) => retropack('.', 'build', '-t', 'snes', ...line)))
    expect(results.map(({ status }) => status)).toEqual([0, 1, 2])
    expect(results[0]).toMatchObject({ stdout: '', stderr: expect.stringContaining('data_data') })
  })
})

describe('help', () => {
  test('wraps a text that outgrows its column, such as a longer list of codecs', () => {
    const words = Array.from({ length: 40 }, (_, index) => `codec${index}`)
    const lines = columns([['pack', words.join(' ')]]).split('\n')
    expect(lines.map((line) => line.search(/codec/))).toEqual([8, 8, 8])
    expect(lines.filter((line) => line.length > 120)).toEqual([])
    expect(lines.join(' ').match(/codec\d+/g)).toEqual(words)
  })

  test('names every command, and each of those every flag', async () => {
    const { status, stdout } = await run('--help')
    expect(status).toBe(0)
    for (const [name, { flags, usage }] of Object.entries(commands)) {
      expect(stdout).toContain(`${name} ${usage}`)
      const help = (await run(`${name} -h`)).stdout
      for (const flag of Object.keys(flags)) expect(help).toContain(`--${flag}`)
      expect(Math.max(...`${stdout}\n${help}`.split('\n').map((line) => line.length))).toBeLessThanOrEqual(120)
    }
    expect((await run('--version')).stdout).toBe(version)
  })

  test('has a first example that works', async () => {
    expect((await run(`build ${commands.build.examples[0].replaceAll('"', '')}`)).status).toBe(0)
    expect(namesIn('.')).toEqual(['title'])
  })
})

describe('flags', () => {
  test('cover every option', () => {
    const flagged = Object.entries(optionFlags).map(([name, { option }]) => option ?? name)
    expect(optionNames.filter((name) => !flagged.includes(name))).toEqual(['inputs', 'root'])
  })

  test('keep names as text and read numbers and lists', async () => {
    const line =
      'a?zx0 --out 007 --buffer 0x7e2000 --segments code=C,data=A,data=B --ports data=0x98,control=153 --no-cache'
    const { words, given } = parseFlags('build', commands.build, line.split(' '))
    expect(await readOptions(words, given, [])).toEqual({
      ...{ root: process.cwd(), inputs: ['a?zx0'], outDir: join(process.cwd(), '007'), buffer: 0x7e2000, cache: false },
      ...{ segments: { code: 'C', data: ['A', 'B'] }, ports: { data: 0x98, control: 0x99 } },
    })
  })
})

test('pack and unpack agree with the library and with each other', async () => {
  expect((await run('pack sdd1 data.bin new/packed --header 8')).status).toBe(0)
  expect(new Uint8Array(readFileSync('new/packed'))).toEqual(pack('sdd1', data, { header: 8 }))
  expect((await run('unpack sdd1 new/packed new/packed --size 0x258')).status).toBe(0)
  expect(new Uint8Array(readFileSync('new/packed'))).toEqual(data)
  expect(readdirSync('new')).toEqual(['packed'])
})

test('pack refuses to write over its input under another name', async () => {
  symlinkSync('data.bin', 'link.bin')
  for (const line of [
    'pack zx0 data.bin link.bin',
    'pack zx0 link.bin data.bin',
    'pack zx0 data.bin art/../data.bin',
  ]) {
    expect(await run(line)).toMatchObject({ status: 2, stderr: expect.stringContaining('same file as the input') })
  }
  expect(new Uint8Array(readFileSync('data.bin'))).toEqual(data)
})

describe('single quotes that cmd.exe passes on', () => {
  test('are taken off files and flags, and join the words between them', async () => {
    expect((await run("pack 'rle' 'data.bin' 'my data.rle'")).status).toBe(0)
    expect((await run("build 'my data.rle?store' -t snes --out='my out'")).status).toBe(0)
    expect(namesIn('.', 'my out')).toEqual(['my_data'])
  })

  test('stay on a file that has them', async () => {
    writeFileSync("'quoted'", data)
    expect((await run("pack rle 'quoted' out")).status).toBe(0)
  })

  test('are in no command that the help shows', async () => {
    for (const name of ['', ...Object.keys(commands)]) {
      expect((await run(`${name} --help`)).stdout).not.toMatch(/^ +retropack .*'/m)
    }
  })
})

describe('a config', () => {
  const text = (slash = '/') => `import type { Options } from 'unplugin-retropack/core'
    const inputs: string[] = ['mes dessins${slash}*.png?sdd1', 'données${slash}assets.ts']
    export default { target: 'snes', inputs, outDir: 'déjà vu${slash}out', depfile: true } satisfies Options`
  const files = { 'mes dessins/été.png': png(1), 'données/assets.ts': "import './é.bin?rle'", 'données/é.bin': data }
  const outputsWith = async (config) => {
    process.chdir(project({ ...files, 'retropack.config.ts': config }))
    expect((await run('build')).status).toBe(0)
    return readOutputs('.', 'déjà vu/out')
  }

  test('gives the same result however it was saved', async () => {
    const expected = await outputsWith(text())
    expect(expected['assets.d']).toContain('retropack.config.ts')
    const utf16 = () => Buffer.from(`\ufeff${text()}`, 'utf16le')
    for (const variant of [`\ufeff${text().replaceAll('\n', '\r\n')}`, utf16(), utf16().swap16(), text('\\\\')]) {
      expect(await outputsWith(variant)).toEqual(expected)
    }
  })

  test('has paths from its own folder, and gives way to the command line', async () => {
    const config = "module.exports = { target: 'coleco', inputs: ['a.bin?rle'], prefix: 'x_' }"
    process.chdir(
      project({ 'package.json': '{}', 'game/retropack.config.js': config, 'game/a.bin': 'a', 'b.bin': 'b' }),
    )
    await run('build game/retropack.config.js -t snes')
    expect(manifestIn('game')).toMatchObject({ target: 'snes', assets: [{ source: 'a.bin' }] })
    await run('build -c game/retropack.config.js b.bin?rle -t snes -o here')
    expect(manifestIn('here', '').assets).toMatchObject([{ source: '../b.bin', parts: [{ label: 'x_b_data' }] }])
  })

  test.each([
    ['export const target = 1', 'exports no options'],
    ["export default { target: 'snes', inputs: ['a?zx0'], outdir: 'x' }", 'Did you mean outDir?'],
    ["export default { target: 'snes', inputs: 'a?zx0' }", 'a list of paths'],
    ['\nexport default {{', 'retropack.config.ts:2: '],
    ["import './a.png?zx0'", 'a config cannot import assets'],
  ])('is refused for: %s', async (config, message) => {
    process.chdir(project({ 'retropack.config.ts': config }))
    expect(await run('build')).toMatchObject({ status: 2, stderr: expect.stringContaining(message) })
  })
})

test.each([
  ['retropack.config.json', '{\n"target": "snes",\n}', /^retropack.config.json: .*\n {2}JSON has no comments/],
  ['retropack.config.ts', "export default () => ({ target: 'snes' })", /exports a function/],
])('a %s that holds no plain options says why', async (name, text, message) => {
  expect(await retropack(project({ [name]: text }), 'build')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  })
})

test("an address may be written in the assembler's way", async () => {
  const root = project({ 'a.png': png(1) })
  await retropack(root, 'build', 'a.png?zx0', '-t', 'snes', '--buffer', '$7e2000', '-o', 'a')
  await retropack(root, 'build', 'a.png?zx0', '-t', 'snes', '--buffer', '0x7e2000', '-o', 'b')
  expect(readOutputs(root, 'a')).toEqual(readOutputs(root, 'b'))
})
