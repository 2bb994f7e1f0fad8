// Each Z80 depacker's size, and its speed in an emulator.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { dataView, sameBytes } from '../../src/codecs/bytes.ts'
import { packChecked } from '../../src/codecs/index.ts'
import { routines, unpackerFor } from '../../test/machines/z80-depackers.ts'
import { mixed } from '../../test/support/data.ts'
import { missing } from '../../test/support/tools.ts'
import { type Bench, printTable } from '../measure.ts'

const goals = {
  'rle-vram': '54 bytes',
  'dan0alt-vram-small': '90 bytes, 123 T',
  'dan0alt-vram-fast': '75 T',
  'dan0-vram-small': '100 bytes',
  'dan0-vram-fast': '95 T',
  'zx0-vram-small': '130 bytes',
  'zx0-vram-fast': '140 T',
  'zx0-ram-small': '90 bytes',
  'zx0-ram-fast': '46 T',
}

export default function depackersZ80({ corpus }: Bench) {
  if (missing('sdasz80')) return
  const samples = corpus ? screensOf(corpus) : [{ plain: mixed(12288) }]
  const size = samples.reduce((sum, { plain }) => sum + plain.length, 0)
  const rows = routines.map((routine) => {
    const unpack = unpackerFor(routine)
    const results = samples.map((sample) => {
      const [stream, place] = streamOf(sample, routine.codec)
      const result = unpack(stream, 0, place)
      const right = sameBytes(result[routine.to].subarray(0, sample.plain.length), sample.plain)
      if (!right) throw new Error(`${routine.name} gave wrong bytes`)
      return result
    })
    const perByte = (key: string) => (results.reduce((sum, result) => sum + result[key], 0) / size).toFixed(1)
    return [routine.name, routine.bytes, perByte('tStates'), perByte('tStatesWithWaits'), goals[routine.name] ?? '']
  })
  const title = `Z80 depackers, on ${corpus ? `${samples.length} screens` : 'made-up data (the goals are for real screens)'}`
  printTable(title, ['routine', 'bytes', 'T-states a byte', 'with wait states', 'goal'], rows)
}

function screensOf(corpus: string) {
  const files = readdirSync(join(corpus, 'coleco')).filter((file) => file.endsWith('.bin'))
  return files.map((file) => ({
    plain: new Uint8Array(readFileSync(join(corpus, 'coleco', file))),
    vectors: join(corpus, '../vectors/screens', basename(file, '.bin')),
  }))
}

/** Another packer's stream where there is one, since the figures to beat were measured on those. */
function streamOf({ plain, vectors }, codec) {
  const file = `${vectors}.${codec}`
  if (!vectors || !existsSync(file)) return [packChecked(codec, plain).bytes]
  const stream = new Uint8Array(readFileSync(file))
  if (codec === 'dan0alt') return [stream, { dataOffset: dataView(stream).getUint16(0, true) - 0x8000 }]
  return [stream, codec === 'dan0' ? { offset: 0, dataOffset: controlLength(stream) } : {}]
}

/** These bit-coded DAN0 streams have their data after the control bytes, whose end only a walk can find. */
function controlLength(stream: Uint8Array): number {
  let [at, bits, left] = [0, 0, 0]
  const read = (count: number): number => {
    if (left === 0) [bits, left] = [stream[at++], 8]
    const bit = (bits >> --left) & 1
    return count > 1 ? read(count - 1) : bit
  }
  for (let block = stream[at++]; block !== 0; block = stream[at++]) {
    for (let values = block < 128 ? 1 : block - 128 || 256; values > 0; values--) if (read(1) && read(3)) read(2)
  }
  return at
}
