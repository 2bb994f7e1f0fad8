import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { loadContent } from '../../src/loaders/index.ts'
import { riscosConverter } from '../../src/targets/riscos/converter.ts'
import { diskFile, paint, readPicture, sourceOf } from '../support/pictures.ts'

const corpus = process.env.RETROPACK_CORPUS

function pathsIn(folder, pattern) {
  const names = readdirSync(join(corpus, folder), { recursive: true }).filter((name) => pattern.test(name))
  expect(names).not.toEqual([])
  return names.map((name) => join(corpus, folder, name))
}

describe.runIf(corpus)('real files', () => {
  test('each Aseprite file matches its export, whose frames run downwards', () => {
    for (const path of pathsIn('editors', /\.aseprite$/)) {
      const [ours, theirs] = [path, path.replace(/aseprite$/, 'png')].map(readPicture)
      const { width, height } = theirs
      const at = (x, y) => (y % ours.height) * ours.width + Math.floor(y / ours.height) * width + x
      expect(paint(width, height, (x, y) => ours.pixels[at(x, y)]).pixels, path).toEqual(theirs.pixels)
      const indices = paint(width, height, (x, y) => ours.indexed.indices[at(x, y)]).pixels
      expect(Uint8Array.from(indices), path).toEqual(theirs.indexed.indices)
    }
  })

  test('each Tiled map is drawn, and its first layer gives a level of the same shape', () => {
    for (const path of pathsIn('editors', /\.tmx$/)) {
      const file = diskFile(path)
      const [, layer] = /<layer[^>]* name="(.*?)"/.exec(new TextDecoder().decode(file.bytes))
      const { width, height } = loadContent(file, { codec: 'store', as: 'level', layer })
      expect(readPicture(path), path).toMatchObject({ width: 16 * width, height: 16 * height })
    }
  })

  test('each sprite file goes through unchanged, and shows the same when converted', () => {
    for (const path of pathsIn('riscos', /,ff9$/)) {
      const convert = (query) => riscosConverter.convert(sourceOf(diskFile(path), query, 'riscos'))
      expect(convert('store').parts[0].bytes, path).toEqual(diskFile(path).bytes)
      for (const query of ['reorder&store', 'palette=own&store', 'bpp=32&store', 'as=pixels&store']) {
        expect(riscosConverter.render(convert(query)).pixels, `${path}?${query}`).toEqual(readPicture(path).pixels)
      }
    }
  })
})
