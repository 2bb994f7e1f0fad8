import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { namesIn, project, startNode } from '../support/user.ts'

const config = { 'retropack.config.json': '{ "target": "snes", "quiet": true }' }

async function run(script, files = config) {
  const root = project({
    ...files,
    'main.js': `import a from './a.bin?sdd1'\n${script}`,
    'a.bin': 'one',
    'b.bin': 'two',
  })
  const ended = await startNode(['--import', 'unplugin-retropack/register', 'main.js'], root).ended
  return { ...ended, root, hasOutput: existsSync(join(root, 'build')) }
}

test('writes what was imported by the time the program ends', async () => {
  const { root, stdout, stderr } = await run("console.log(a.size)\nsetTimeout(() => import('./b.bin?store'), 1)")
  expect([stdout, stderr]).toEqual(['3\n', ''])
  expect(namesIn(root)).toEqual(['a', 'b'])
})

test('writes after process.exit() too', async () => {
  const { root, status } = await run('process.exit()')
  expect(status).toBe(0)
  expect(namesIn(root)).toEqual(['a'])
})

test.each(["throw new Error('no')", 'process.exit(1)'])('writes nothing after %s', async (script) => {
  expect(await run(script)).toMatchObject({ status: 1, hasOutput: false })
})

test('says that it needs a config', async () => {
  expect(await run('', {})).toMatchObject({ status: 2, stderr: expect.stringContaining('needs a retropack.config.ts') })
})
