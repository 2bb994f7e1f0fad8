import type { Options } from 'unplugin-retropack/core'

export default {
  target: 'coleco',
  inputs: ['assets.ts'],
  run: 'make',
  depfile: true,
  dts: 'build/assets.d.ts',
  viewer: true,
} satisfies Options
