import type { Options } from 'unplugin-retropack/core'

export default {
  target: 'riscos',
  inputs: ['assets.ts'],
  run: 'make',
  depfile: true,
  dts: 'build/assets.d.ts',
} satisfies Options
