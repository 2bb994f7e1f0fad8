import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { bsnes } from '../machines/snes.ts'
import { missing } from '../support/tools.ts'
import { segments } from '../targets/snes/depackers/cartridge.ts'
import { runSteps } from '../targets/snes/depackers/driver.ts'
import { programOf } from '../targets/snes/depackers/program.ts'

const corpus = process.env.RETROPACK_CORPUS

describe.skipIf(!corpus || missing('ca65', 'ld65', bsnes))('65816 depackers on streams that we did not pack', () => {
  it.each(['small', 'fast'])("unpacks the reference packer's ZX0 screens (%s)", (depacker) => {
    const screens = join(corpus, '../vectors/screens')
    const items = readdirSync(screens)
      .filter((name) => name.endsWith('.zx0'))
      .map((name) => ({
        query: 'zx0',
        bytes: readFileSync(join(corpus, 'coleco', name.replace('.zx0', '.bin'))),
        stream: readFileSync(join(screens, name)),
      }))
    const steps = items.map((_, part) => ({ part, to: 'vram', address: 0x1000 }))
    expect(runSteps(programOf(items, { segments, depacker }), steps)).toHaveLength(9)
  })
})
