import type { Options } from 'unplugin-retropack/core'

export default {
  target: 'snes',
  inputs: ['assets.ts'],
  run: 'make',
  depfile: true,
  dts: 'build/assets.d.ts',
  // A plain board, on which the CPU unpacks everything, even ?sdd1.
  cartridge: 'lorom',
  // WRAM that data may pass through on its way to VRAM.
  buffer: 0x7f0000,
  viewer: true,
} satisfies Options
