import { describe, expect, it } from 'vitest'
import { fromHex } from '../support/data.ts'
import { missing } from '../support/tools.ts'
import { bootSnes, bsnes } from './snes.ts'

/** Shows a red screen, and copies pad 1 to the first two bytes of WRAM for ever. */
function cartridge() {
  const rom = new Uint8Array(0x8000)
  const backdrop = '9c2121 a91f 8d2221 9c2221 a90f 8d0021'
  rom.set(fromHex(`78 18 fb ${backdrop} a901 8d0042 c220 ad1842 8500 80f9`))
  rom.set([0x20, 0, 5], 0x7fd5)
  rom.set([0, 0x80], 0x7ffc)
  return rom
}

describe.skipIf(missing(bsnes))('the SNES rig', () => {
  it('shows frames', () => {
    const snes = bootSnes(cartridge())
    snes.run(2)
    const { width, height, rgba } = snes.frame()
    expect([width, height]).toEqual([256, 224])
    expect([...rgba.subarray(-4)]).toEqual([255, 0, 0, 255])
  })

  it('holds buttons and lets them go', () => {
    const snes = bootSnes(cartridge())
    snes.hold('right', 'a')
    snes.run(2)
    expect([...snes.wram.subarray(0, 2)]).toEqual([0x80, 0x01])
    snes.press('start')
    expect([...snes.wram.subarray(0, 2)]).toEqual([0, 0])
  })
})
