import { createRequire } from 'node:module'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { vi } from 'vitest'
import { cli, save, startNode } from './user.ts'

// Loaded by Node itself, as in a user's project, and only by the tests that need them.
const require = createRequire(import.meta.url)
export const pluginFor = (host, options) => require(`../../dist/${host}.js`).default(options)

/** Each host builds `assets.ts`, and knows `@art` as the folder `art`. */
const entryIn = (root) => join(root, 'assets.ts')
const aliasIn = (root) => ({ '@art': join(root, 'art') })

export const viteConfig = (root, options, more = {}) => ({
  ...{ root, configFile: false, logLevel: 'silent', resolve: { alias: aliasIn(root) } },
  plugins: [pluginFor('vite', options)],
  ...more,
})

/** What Rollup needs plugins for. */
const rollupBasics = (root) => ({
  name: 'basics',
  resolveId: (id, importer) =>
    id.startsWith('@art')
      ? id.replace('@art', aliasIn(root)['@art'])
      : /^[#\w]/.test(id)
        ? createRequire(importer).resolve(id)
        : null,
  transform: (code, id) => (id.endsWith('.ts') ? require('esbuild').transformSync(code, { loader: 'ts' }).code : null),
})

function rollupLike(host, configOf) {
  const config = (root, options) => ({ input: entryIn(root), logLevel: 'silent', ...configOf(root, options) })
  const output = (root) => ({ file: join(root, 'dist/main.js') })
  return {
    async build(root, options) {
      const bundle = await require(host)[host](config(root, options))
      await bundle.write(output(root))
      await bundle.close()
    },
    watch: (root, options) => following(require(host).watch({ ...config(root, options), output: output(root) })),
  }
}

function following(watcher) {
  let errors = ''
  watcher.on('event', (event) => {
    errors += event.error?.message ?? ''
  })
  return { errors: () => errors, stop: () => watcher.close() }
}

const esbuildConfig = (root, options) => ({
  ...{ absWorkingDir: root, entryPoints: ['assets.ts'], bundle: true, format: 'esm', outfile: 'dist/main.js' },
  ...{ alias: aliasIn(root), logLevel: 'silent', plugins: [pluginFor('esbuild', options)] },
})

function webpackLike(host, compilerOf, loader) {
  const create = (root, options, more) =>
    compilerOf()({
      ...{
        context: root,
        entry: './assets.ts',
        output: { path: join(root, 'dist') },
        mode: 'development',
        devtool: false,
      },
      resolve: { alias: aliasIn(root) },
      module: {
        rules: [
          { test: /\.ts$/, loader },
          { test: /\.png$/, type: 'asset/resource' },
        ],
      },
      plugins: [pluginFor(host, options)],
      ...more,
    })
  const errorsOf = (stats) =>
    stats
      .toJson({ all: false, errors: true })
      .errors.map(({ message }) => message)
      .join('\n')
  return {
    async build(root, options, more) {
      const compiler = create(root, options, more)
      const errors = errorsOf(await promisify(compiler.run.bind(compiler))())
      await promisify(compiler.close.bind(compiler))()
      if (errors) throw new Error(errors)
    },
    watch(root, options) {
      let errors = ''
      const watching = create(root, options).watch({}, (error, stats) => {
        errors += error ?? errorsOf(stats)
      })
      return { errors: () => errors, stop: promisify(watching.close.bind(watching)) }
    },
  }
}

async function runNode(args, root, options) {
  save(root, 'retropack.config.ts', `export default ${JSON.stringify(options)}`)
  const { status, stderr } = await startNode(args, root).ended
  if (status !== 0) throw new Error(stderr)
}

/**
 * `build(root, options)` rejects with the host's error. `watch(root, options)` gives `errors()`, all the errors so far,
 * and `stop()`. The bundlers write `dist/main.js`.
 */
export const hosts = {
  'vite build': {
    build: (root, options) => require('vite').build(viteConfig(root, options)),
    watch: async (root, options) =>
      following(await require('vite').build(viteConfig(root, options, { build: { watch: {} } }))),
  },
  'vite build --ssr': {
    build(root, options) {
      const build = { ssr: 'assets.ts', rollupOptions: { output: { entryFileNames: 'main.js' } } }
      return require('vite').build(viteConfig(root, options, { build }))
    },
  },
  vite: {
    async watch(root, options) {
      const spy = vi.spyOn(process.stderr, 'write').mockReturnValue(true)
      const server = await require('vite').createServer(
        viteConfig(root, options, { server: { host: '127.0.0.1', port: 0 } }),
      )
      await server.listen()
      return {
        server,
        errors: () => spy.mock.calls.join(''),
        stop: () => server.close().finally(() => spy.mockRestore()),
      }
    },
  },
  rollup: rollupLike('rollup', (root, options) => ({
    plugins: [rollupBasics(root), pluginFor('rollup', { root, ...options })],
  })),
  rolldown: rollupLike('rolldown', (root, options) => ({
    ...{ cwd: root, resolve: { alias: aliasIn(root) } },
    plugins: [pluginFor('rolldown', options)],
  })),
  esbuild: {
    build: (root, options) => require('esbuild').build(esbuildConfig(root, options)),
    async watch(root, options) {
      let errors = ''
      const config = esbuildConfig(root, options)
      const note = (result) => {
        errors += result.errors.map(({ text }) => text).join('\n')
      }
      config.plugins.push({ name: 'errors', setup: (build) => build.onEnd(note) })
      const context = await require('esbuild').context(config)
      await context.watch()
      return { errors: () => errors, stop: () => context.dispose() }
    },
  },
  webpack: webpackLike('webpack', () => require('webpack'), require.resolve('./strip-types-loader.cjs')),
  rspack: webpackLike('rspack', () => require('@rspack/core').rspack, 'builtin:swc-loader'),
  'node --import': {
    build: (root, options) => runNode(['--import', 'unplugin-retropack/register', 'assets.ts'], root, options),
  },
  retropack: {
    build: (root, options) => runNode([cli, 'build'], root, options),
    watch(root, { inputs = [], ...options }) {
      save(root, 'retropack.config.ts', `export default ${JSON.stringify({ ...options, inputs })}`)
      const running = startNode([cli, 'watch'], root)
      return { errors: () => running.stderr, stop: running.stop }
    },
  },
}

export const hostsThat = (can) => Object.keys(hosts).filter((name) => hosts[name][can])
