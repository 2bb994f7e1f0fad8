import { createRequire } from 'node:module'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { pluginFor } from '../support/hosts.ts'
import { checkout, png, project, startNode } from '../support/user.ts'

const esbuild = createRequire(import.meta.url)('esbuild')
const commands = { vite: ['vite/bin/vite.js', 'build'], rollup: ['rollup/dist/bin/rollup', '--config'] }

test.each([
  ['vite', 'a.png?zx0', {}, 'cut off'],
  ['vite', 'a.png', {}, 'names no codec'],
  ['vite', 'a.png?zx', {}, 'Did you mean zx0?'],
  ['vite', 'a.png?zx0', { outdir: 'out' }, 'Did you mean outDir?'],
  ['rollup', 'a.png?zx0', {}, 'cut off'],
])("%s's own command prints the mistake in %s %j once, with no stack", async (host, asset, more, text) => {
  const root = project({
    'a.png': png(1).subarray(0, 50),
    'assets.js': `import './${asset}'`,
    [`${host}.config.js`]: `
      import retropack from 'unplugin-retropack/${host}'
      const plugins = [retropack(${JSON.stringify({ target: 'snes', ...more })})]
      export default { plugins, ${host === 'rollup' ? "input: 'assets.js'" : ''} }`,
  })
  const [script, word] = commands[host]
  const { status, stderr } = await startNode([join(checkout, 'node_modules', script), word], root).ended
  expect(status).toBe(1)
  expect(stderr.split(text)).toHaveLength(2)
  expect(stderr).not.toMatch(/^\s+at /m)
})

test('esbuild gives no warning, and must bundle to see the imports', async () => {
  const root = project({ 'assets.ts': "import './a.png?rle'", 'a.png': png(1) })
  const plugins = [pluginFor('esbuild', { target: 'snes', quiet: true })]
  const config = { absWorkingDir: root, entryPoints: ['assets.ts'], outdir: 'dist', logLevel: 'silent', plugins }
  expect((await esbuild.build({ ...config, bundle: true })).warnings).toEqual([])
  await expect(esbuild.build(config)).rejects.toThrow('Set bundle: true')
})
