import { deflateSync } from 'node:zlib'
import { PNG } from 'pngjs'
import { expect, test } from 'vitest'
import { CLEAR } from '../../src/loaders/content.ts'
import { writeChunks } from '../../src/loaders/png/chunks.ts'
import { encodePng } from '../../src/loaders/png/encode.ts'
import { fromHex, noise } from '../support/data.ts'
import { loadFirst } from '../support/files.ts'
import { drawn, drawnIndexed, rowsOf } from '../support/pictures.ts'

const pictureIn = (bytes, query) => loadFirst({ 'a.png': bytes }, query).picture

/** `kind` is the header's last five bytes, and `rows` has each row's filter type. */
function png(size, kind, rows, chunks = {}) {
  const header = size.map((side) => side.toString(16).padStart(8, '0')).join('') + kind
  const all = Object.entries({ IHDR: header, ...chunks }).map(([type, hex]) => ({ type, data: fromHex(hex) }))
  return writeChunks([...all, { type: 'IDAT', data: deflateSync(fromHex(rows)) }])
}

test.each([0, 1, 2, 3, 4])('filter %i, as pngjs writes it', (filterType) => {
  const data = Buffer.from(noise(4 * 35).map((byte, i) => (i % 4 === 3 ? 255 : byte)))
  const { pixels } = pictureIn(PNG.sync.write({ width: 7, height: 5, data }, { filterType }))
  expect(pixels).toEqual(pixels.map((_, at) => data.readUIntBE(4 * at, 3)))
})

test.each([
  ['1-bit grey', png([3, 1], '0100000000', '00 a0'), ['wkw']],
  ['2-bit grey with a key', png([3, 1], '0200000000', '00 d0', { tRNS: '0001' }), ['w.k']],
  ['grey and alpha', png([2, 1], '0804000000', '00 ffff 7f00'), ['w.']],
  [
    '16-bit colour with a key',
    png([2, 1], '1002000000', '00 ffff00000000 ffff00000001', { tRNS: 'ffff00000001' }),
    ['r.'],
  ],
  ['interlaced', png([3, 2], '0203000001', '0000 0080 0040 00a4', { PLTE: 'ff0000 00ff00 0000ff' }), ['rgb', 'bbg']],
])('%s', (_, bytes, rows) => {
  expect(rowsOf(pictureIn(bytes))).toEqual(rows)
})

test('indices, repeated entries and the colour of a see-through entry survive writing and reading', () => {
  const picture = drawnIndexed(['.21', '12.'], [0xff00ff, 0xff0000, 0xff0000, 0x123456])
  expect(pictureIn(encodePng(picture))).toEqual(picture)
  expect([...PNG.sync.read(Buffer.from(encodePng(picture))).data.subarray(3, 8)]).toEqual([0, 255, 0, 0, 255])
})

test('a picture that has outgrown its palette is written in full colour', () => {
  const picture = drawnIndexed(['01'], [0, 0xff0000])
  picture.pixels[0] = 0x00ff00
  expect(pictureIn(encodePng(picture))).toEqual(drawn(['gr']))
})

test('transparent= keys out a colour and keeps the indices', () => {
  const { pixels, indexed } = pictureIn(drawnIndexed(['01'], [0, 0xff00ff]), 'transparent=FF00ff')
  expect([[...pixels], [...indexed.indices]]).toEqual([
    [0, CLEAR],
    [0, 1],
  ])
})

test.each([
  [png([3, 1], '0804000000', '00 00ff 0080 0001'), 'x=1, y=0 is half-transparent (alpha 128 of 255), and so is 1 more'],
  [png([60000, 60000], '0806000000', '00'), '60000x60000, which is over the limit'],
  [png([0, 1], '0800000000', '00'), 'has no pixels'],
  [png([1, 1], '0800000000', '00'.repeat(1e6)), 'holds more than 2 bytes'],
  [png([2, 1], '0800000000', '0000'), 'holds 2 bytes, not 3'],
  [png([1, 1], '0800000000', '0500'), 'filter type 5'],
  [png([1, 1], '0803000000', '0001', { PLTE: '000000' }), 'has colour number 1, but the palette ends at 0'],
  [png([1, 1], '0803000000', '0000'), 'has no palette'],
  [png([1, 1], '0302000000', '0000'), 'colour type 2 has no bit depth 3'],
  [png([1, 1], '0800000000', '0000', { acTL: '00000002 00000000' }), 'is animated'],
  [png([1, 1], '0800000000', '0000').with(20, 9), 'checksum of its IHDR'],
  [png([1, 1], '0800000000', '0000').filter((byte) => byte !== 13), 'line endings were converted'],
])('fault %# is refused with its cause', (bytes, message) => {
  expect(() => pictureIn(bytes)).toThrow(message)
})
