import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { PNG } from 'pngjs'
import { describe, expect, test } from 'vitest'
import { loadContent } from '../../src/loaders/index.ts'
import { decodePng } from '../../src/loaders/png/decode.ts'
import { diskFile } from '../support/pictures.ts'

const corpus = process.env.RETROPACK_CORPUS
const pathsIn = (folder) => readdirSync(join(corpus, folder)).map((name) => join(corpus, folder, name))

const causes = {
  xs1: 'byte 0 of its signature',
  xs2: 'byte 1 of its signature',
  xs4: 'byte 3 of its signature',
  xs7: 'byte 6 of its signature',
  xcr: 'line endings were converted',
  xlf: 'line endings were converted',
  xhd: 'checksum of its IHDR',
  xcs: 'checksum of its IDAT',
  xc1: 'no colour type 1',
  xc9: 'no colour type 9',
  xd0: 'no bit depth 0',
  xd3: 'no bit depth 3',
  xd9: 'no bit depth 99',
  xdt: 'no IDAT chunk',
}

describe.runIf(corpus)('PngSuite', () => {
  test('valid files decode as pngjs decodes them', () => {
    // pngjs blackens the pixels that a colour key hides.
    const visible = (colours) => Array.from(colours, (argb) => (argb >>> 24 ? argb : 0))
    for (const path of pathsIn('pngsuite/valid')) {
      const { width, height, data } = PNG.sync.read(readFileSync(path))
      const theirs = Uint32Array.from({ length: width * height }, (_, at) => {
        const rgba = data.readUInt32BE(4 * at)
        return (rgba >>> 8) | (rgba << 24)
      })
      const ours = decodePng(readFileSync(path))
      expect([ours.width, ours.height, visible(ours.argb)], path).toEqual([width, height, visible(theirs)])
    }
  })

  test('broken files are refused with their real cause', () => {
    for (const path of pathsIn('pngsuite/invalid')) {
      const file = diskFile(path)
      expect(() => loadContent(file, { codec: 'store' }), path).toThrow(
        causes[file.name.slice(0, 3)] ?? 'an unlisted cause',
      )
    }
  })
})
