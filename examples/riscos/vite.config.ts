import retropack from 'unplugin-retropack/vite'

export default {
  plugins: [retropack({ target: 'riscos', run: process.env.ASSETS_ONLY ? undefined : 'make' })],
}
