import retropack from 'unplugin-retropack/vite'

export default {
  plugins: [
    retropack({
      target: 'snes',
      // CARTRIDGE=lorom builds for a board without the S-DD1, on which the CPU unpacks the same streams.
      cartridge: process.env.CARTRIDGE === 'lorom' ? 'lorom' : undefined,
      viewer: true,
      run: process.env.ASSETS_ONLY ? undefined : 'make',
    }),
  ],
}
