import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { sameBytes } from '../../src/codecs/bytes.ts'
import { build, unpack } from '../../src/core.ts'
import { CLEAR } from '../../src/loaders/content.ts'
import { armTools, runRiscos, shownInMode9, UNTOUCHED, unportable } from '../machines/arm.ts'
import { paint, readPicture } from '../support/pictures.ts'
import { missing, run } from '../support/tools.ts'
import { checkout, copyOfExample } from '../support/user.ts'

const example = join(checkout, 'examples/riscos')
const [lighthouse, title, icon] = ['lighthouse', 'title', 'icon'].map((name) =>
  readPicture(join(example, `art/${name}.png`)),
)
const samples = readFileSync(join(example, 'art/bell.wav')).subarray(44)

const expected = paint(320, 256, (x, y) => {
  if (samples.subarray(20 * x, 20 * x + 20).some((sample) => y === 251 - (sample >> 3))) return 0x66ddcc
  const inTitle = x >= 16 && x < 16 + title.width && y >= 12 && y < 12 + title.height
  const over = inTitle ? title.pixels[(y - 12) * title.width + x - 16] : CLEAR
  return over === CLEAR ? lighthouse.pixels[y * 320 + x] : over
})

/** Runs the application in the memory that its !Run file asks for, and compares what it would show. */
function expectShows(root) {
  const read = (name) => readFileSync(join(root, 'build/!Demo', name))
  const memorySize = 1024 * Number(/WimpSlot -min (\d+)K/.exec(read('!Run,feb').toString())[1])
  const result = runRiscos(read('!RunImage,ff8'), { memorySize })
  expect(result.calls.slice(-2).map(({ name }) => name)).toEqual(['OS_ReadC', 'OS_Exit'])
  expect(shownInMode9(result).pixels.findIndex((pixel, i) => pixel !== expected.pixels[i])).toBe(-1)
  expect(result.memory.subarray(memorySize).every((byte) => byte === UNTOUCHED)).toBe(true)
}

describe.skipIf(missing('make', ...armTools))('the RISC OS example', () => {
  const root = copyOfExample('riscos')
  const inApp = (name) => join(root, 'build/!Demo', name)
  beforeAll(() => {
    run('node', [join(checkout, 'node_modules/vite/bin/vite.js'), 'build'], { cwd: root })
  })

  it('is an application folder with an icon and a squeezed program', () => {
    expect(readdirSync(inApp('.')).sort()).toEqual(['!Run,feb', '!RunImage,ff8', '!Sprites,ff9'])
    expect(readPicture(inApp('!Sprites,ff9')).pixels).toEqual(icon.pixels)
    const [program, squeezed] = [readFileSync(join(root, 'build/demo.aif')), readFileSync(inApp('!RunImage,ff8'))]
    expect(squeezed.length).toBeLessThan(program.length)
    expect(sameBytes(unpack('squeeze', squeezed, { size: program.length }), program)).toBe(true)
  })

  it('draws the picture, the title and every sample of the bell', () => expectShows(root))

  it('means the same in 26 and 32-bit modes', () => {
    const source = readFileSync(join(root, 'main.s'), 'utf8').replace(
      'assets.inc',
      join(root, 'build/assets/assets.inc'),
    )
    expect(unportable(source)).toEqual([])
  })

  it('draws the same with another codec, and no change to its source', async () => {
    const other = copyOfExample('riscos')
    const script = readFileSync(join(other, 'assets.ts'), 'utf8')
    writeFileSync(join(other, 'assets.ts'), script.replace(/(zx0|3r)'/g, "squeeze'"))
    await build({
      root: other,
      inputs: ['assets.ts'],
      target: 'riscos',
      effort: 'fast',
      cache: false,
      report: false,
      quiet: true,
      threads: 1,
    })
    run('make', [], { cwd: other })
    expectShows(other)
  })
})
