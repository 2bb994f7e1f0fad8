import { describe, expect, it } from 'vitest'
import { undoFilters } from '../../src/codecs/filters.ts'
import { unpack } from '../../src/core.ts'
import { link } from '../../src/link/index.ts'
import { allParts, romBytes } from '../../src/link/program.ts'
import { encodePng } from '../../src/loaders/png/encode.ts'
import { runJob } from '../../src/pipeline/job.ts'
import { resolveSettings } from '../../src/request/options.ts'
import { parseRequest } from '../../src/request/request.ts'
import { expectGallery, viewerFor } from '../emit/viewer/snes-support.ts'
import { bsnes } from '../machines/snes.ts'
import { paint } from '../support/pictures.ts'
import { project } from '../support/projects.ts'
import { missing } from '../support/tools.ts'

/** A screen in which the first `count` of the cells that are not blank each have a tile of their own. */
function withOwnTiles(count) {
  const numbers = Array.from({ length: 32 * 12 }, (_, cell) => ((cell * cell) % 7 < 3 ? cell + 1 : 0))
  return paint(256, 96, (x, y) => {
    const number = numbers[(y >> 3) * 32 + (x >> 3)]
    const rows = number > 0 && number <= count ? [1, number & 255, number >> 8] : []
    return (rows[y & 7] >> (x & 7)) & 1 ? 0xf8f8f8 : 0x000080
  })
}

const busy = withOwnTiles(384)

async function buildMap(query, picture = busy) {
  const { build, read } = project({ 'a.png': encodePng(picture) }, { report: false, threads: 1 })
  const manifest = await build([`a.png?bpp=2&map=rows&${query}`])
  const map = manifest.assets[0].parts.find(({ name }) => name === 'map')
  const hasRoutine = manifest.depackers.some(({ name }) => name === 'new-tiles')
  return { map, hasRoutine, stream: read(map.file).subarray(map.offset, map.offset + map.packedSize) }
}

describe('the linker and the map filter', () => {
  it.each(['zx0&reorder', 'auto'])('take it for %s, and say so', async (query) => {
    const { map, hasRoutine, stream } = await buildMap(query)
    expect([map.mapFilter, hasRoutine]).toEqual(['next-tile', true])
    const plain = await buildMap('store&reorder=false')
    expect(undoFilters(unpack(map.codec, stream, { size: map.size }), map)).toEqual(plain.stream)
  })

  it.each([
    'zx0',
    'auto&reorder=false',
    'zx0&reorder&dataOnly',
    'zx0&reorder&chunk=1024',
    'store&reorder',
    'pix&reorder',
  ])('never take it for %s', async (query) => {
    const { map, hasRoutine } = await buildMap(query)
    expect([map.mapFilter, hasRoutine]).toEqual([undefined, false])
  })

  it("keep a Tiled map's tables when they number its tiles by the map", async () => {
    const cells = Array.from({ length: 32 * 12 }, (_, cell) => cell + 1)
    const map = {
      ...{ type: 'map', width: 32, height: 12, tilewidth: 8, tileheight: 8 },
      tilesets: [{ firstgid: 1, image: 'tiles.png', tilewidth: 8, tileheight: 8, tiles: [{ id: 0, type: 'Wall' }] }],
      layers: [{ type: 'tilelayer', name: 'ground', width: 32, height: 12, data: cells }],
    }
    const { build } = project({ 'a.tmj': JSON.stringify(map), 'tiles.png': encodePng(busy) }, { report: false })
    const { assets } = await build(['a.tmj?bpp=2&map=rows&cellProperties=class&zx0&reorder'])
    expect(assets[0].parts.map(({ name }) => name)).toEqual(['tiles', 'map', 'palette', 'cell_class'])
    expect(assets[0].parts[1].mapFilter).toBe('next-tile')
  })

  it('leave it when it saves less than its routine', async () => {
    const { map, hasRoutine } = await buildMap('zx0&reorder', withOwnTiles(50))
    expect([map.mapFilter, hasRoutine]).toEqual([undefined, false])
  })

  it('leave it when it saves no more than its routine and the 16 bytes of one call', () => {
    const settings = resolveSettings({ target: 'snes', effort: 'fast' })
    const request = parseRequest('a.png?bpp=2&map=rows&zx0&reorder', '/', 'snes')
    const { packed } = runJob({ path: request.path, bytes: encodePng(busy), query: request.query, settings })
    /** Links as if every filtered stream were longer. */
    function linkPadded(padding) {
      const copy = structuredClone(packed)
      const filtered = copy.arrangements.flat().flatMap(({ packings }) => packings.filter(({ mapFilter }) => mapFilter))
      for (const piece of new Set(filtered.flatMap(({ pieces }) => pieces))) {
        piece.stream = new Uint8Array(piece.stream.length + padding)
      }
      return link([{ ...copy, request }], settings)
    }
    const saving = romBytes(linkPadded(10_000)) - romBytes(linkPadded(0))
    const isFiltered = (left) => allParts(linkPadded(saving - left)).some(({ mapFilter }) => mapFilter)
    expect([2, 15, 17].map(isFiltered)).toEqual([false, false, true])
  })

  it('leave it when it would take too long', async () => {
    const { map } = await buildMap('sdd1&reorder&within=5')
    expect(map.mapFilter).toBeUndefined()
  })

  it.skipIf(missing(bsnes))('give the viewer a map that shows the picture', async () => {
    const gallery = [[busy, 'bpp=2&map=rows&tileOffset=100&zx0&reorder']]
    const { rom, manifest } = await viewerFor(gallery)
    expect(manifest.assets[0].parts[1].mapFilter).toBe('next-tile')
    expectGallery(rom, gallery)
  })
})
