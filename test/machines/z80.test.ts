import { describe, expect, it } from 'vitest'
import { fromHex } from '../support/data.ts'
import { callZ80 } from './z80.ts'

describe('the Z80 rig', () => {
  // xor a; out ($bf),a; ld a,$40; out ($bf),a; ld bc,$04be
  const call = (loop) => callZ80(fromHex(`af d3bf 3e40 d3bf 01be04 ${loop} c9`), 0x8000)

  it('takes writes that are 29 T-states apart, wait states included', () => {
    // outi; jp nz
    expect(() => call('eda3 c20a80')).not.toThrow()
  })

  it('refuses writes that are 28 apart', () => {
    // out (c),a; djnz
    expect(() => call('ed79 10fc')).toThrow('1 T-states too soon')
  })
})
