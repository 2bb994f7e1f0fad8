// Each ARM depacker's size, and the instructions that qemu-arm runs for it. qemu knows nothing of cycles.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { sameBytes } from '../../src/codecs/bytes.ts'
import { encodePng } from '../../src/loaders/png/encode.ts'
import { armTools, BASE } from '../../test/machines/arm.ts'
import { buildAssets, linkGame, runGame } from '../../test/machines/arm-game.ts'
import { sky } from '../../test/support/signals.ts'
import { missing } from '../../test/support/tools.ts'
import { printTable } from '../measure.ts'

const art = (name: string) => readFileSync(new URL(`../../examples/riscos/art/${name}`, import.meta.url))
const DESTINATION = 0x100000

export default async function depackersArm() {
  if (missing(...armTools)) return
  const { bytes, shape } = sky(64, 48)
  const photo = encodePng({ ...shape, pixels: new Int32Array(bytes.buffer) })
  const rows = [
    ...(await measure('lighthouse.png?as=pixels&mode=9', art('lighthouse.png'), [
      'rle',
      'dan0alt',
      'dan0',
      'zx0',
      'squeeze',
      '3r',
    ])),
    ...(await measure('bell.wav?as=bytes', art('bell.wav'), ['3r'])),
    ...(await measure('sky.png?as=pixels&bpp=32', photo, ['3r'])),
  ]
  printTable(
    'ARM depackers, under qemu-arm',
    ['Data', 'Routine', 'Bytes', 'Stack', 'Packed', 'Instructions a byte'],
    rows,
  )
}

async function measure(input: string, file: Uint8Array, codecs: string[]) {
  const rows = []
  let stored: Uint8Array | undefined
  for (const codec of ['store', ...codecs]) {
    const { root, manifest } = await buildAssets({ [`${input}&${codec}`]: file })
    const [{ label, size, packedSize }] = manifest.assets[0].parts
    const trace = join(root, 'trace')
    const game = runGame(linkGame(root, [`unpack_ram ${label}, ${DESTINATION}`]), { trace })
    stored ??= game.at(DESTINATION, size)
    if (!sameBytes(game.at(DESTINATION, size), stored)) throw new Error(`${codec} unpacked ${input} wrongly`)
    if (codec === 'store') continue

    let instructions = 0
    for (const [, pc] of readFileSync(trace, 'latin1').matchAll(/\[\w+\/(\w+)\//g)) {
      const address = Number.parseInt(pc, 16)
      if (address >= BASE && address < DESTINATION) instructions++
    }
    const { name, bytes } = manifest.depackers.at(-1)
    rows.push([
      input.split('?')[0],
      name,
      bytes,
      game.stackUsed,
      `${((100 * packedSize) / size).toFixed(1)}%`,
      instructions / size,
    ])
  }
  return rows
}
