import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { snesConverter } from '../../src/targets/snes/converter.ts'
import { expectGallery, mosaic, viewerFor } from '../emit/viewer/snes-support.ts'
import { bsnes } from '../machines/snes.ts'
import { diskFile, readPicture } from '../support/pictures.ts'
import { missing } from '../support/tools.ts'
import { at15Bits, convert, shade, shownBy, words } from '../targets/snes/support.ts'

const corpus = process.env.RETROPACK_CORPUS
const pathOf = (name) => join(corpus, 'snes', name)
const lines = corpus ? readFileSync(pathOf('baseline.tsv'), 'utf8').trim().split('\n').slice(1) : []

describe.skipIf(!corpus)('real SNES pictures', () => {
  test.each(lines.map((line) => line.split('\t')))('%s', (name, bpp, as, _tiles, palettes) => {
    const picture = readPicture(pathOf(name))
    const expected = Buffer.from(at15Bits(picture.pixels).buffer)
    const query = `as=${as}&bpp=${bpp}&map=rows&backdrop=auto`
    const [plain, reordered] = [query, `${query}&reorder`].map((text) => convert(diskFile(pathOf(name)), text))
    for (const result of [plain, reordered]) {
      const options = { bpp: Number(bpp), backdrop: result.layout.opaque }
      const shown = as === 'bg' ? shownBy(result, picture, options) : at15Bits(snesConverter.render(result).pixels)
      expect(expected.equals(Buffer.from(shown.buffer))).toBe(true)
    }
    expect(reordered.facts.paletteCount).toBeLessThanOrEqual(Number(palettes))
  })

  test('fantasy-sprites takes 2 palettes', () => {
    expect(convert(diskFile(pathOf('fantasy-sprites.png')), 'backdrop=auto&reorder').facts.paletteCount).toBe(2)
  })
})

describe.skipIf(!corpus || missing(bsnes))('the viewer, at length,', () => {
  test.each(['sdd1', 'auto'])('shows the real pictures packed with %s', async (codec) => {
    const gallery = lines.map((line) => {
      const [name, bpp, as] = line.split('\t')
      const [picture, query] = [readPicture(pathOf(name)), `as=${as}&bpp=${bpp}&backdrop=auto&reorder`]
      return [picture, `${query}&${codec}`, shade(words(convert(picture, query).palette)[0])]
    })
    expectGallery((await viewerFor(gallery)).rom, gallery)
  })

  test('shows the start of a map that is too large for its memory', async () => {
    const gallery = [[mosaic(1600, 1400, { kinds: 4 }), 'reorder=false&store']]
    expectGallery((await viewerFor(gallery)).rom, gallery)
  })
})
