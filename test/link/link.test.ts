import { describe, expect, test } from 'vitest'
import { concatBytes, dataView } from '../../src/codecs/bytes.ts'
import { codecNames } from '../../src/codecs/codec.ts'
import { decodeDan0Table } from '../../src/codecs/dan0/decode.ts'
import { unpack } from '../../src/core.ts'
import { listConstants } from '../../src/link/symbols.ts'
import { encodePng } from '../../src/loaders/png/encode.ts'
import { machines } from '../../src/targets/machines.ts'
import { filled, fromText, mixed, noise } from '../support/data.ts'
import { properties, tileLayer, tmx } from '../support/files.ts'
import { paint } from '../support/pictures.ts'
import { project } from '../support/projects.ts'

const romBytes = ({ totals, depackers }) => depackers.reduce((sum, { bytes }) => sum + bytes, totals.packedSize)
const partsOf = (manifest) => manifest.assets.flatMap((asset) => asset.parts)

/** Reads a part back as an outside script would: by the manifest, from the files. */
function readBack({ read }, part) {
  const one = ({ file, offset, dataOffset, size, packedSize }) =>
    part.codec.startsWith('dan0')
      ? decodeDan0Table(part.codec, read(file), {
          offset,
          dataOffset: dataOffset ?? dataView(read(file)).getUint16(offset, true),
        })
      : unpack(part.codec, read(file).subarray(offset, offset + packedSize), { size })
  return concatBytes((part.pieces ?? [part]).map(one))
}

describe('sharing', () => {
  test('DANCE and ARCADE link to 14 bytes or fewer', async () => {
    const app = project({ 'dance.txt': 'DANCE', 'arcade.txt': 'ARCADE' }, { target: 'coleco', effort: 'normal' })
    const manifest = await app.build(['*.txt?dan0'])
    expect(manifest.totals.packedSize).toBeLessThanOrEqual(14)
    expect(partsOf(manifest).map((part) => readBack(app, part))).toEqual([fromText('ARCADE'), fromText('DANCE')])
  })

  test.each(['store', 'zx0', 'dan0', 'dan0alt', 'sdd1'])('equal %s parts are stored once', async (codec) => {
    const data = mixed(900)
    const app = project({ 'a.bin': data, 'b.bin': data })
    const manifest = await app.build([`*.bin?${codec}`])
    const [a, b] = partsOf(manifest)
    expect(b).toMatchObject({ sameAs: 'a_data', file: a.file, offset: a.offset })
    expect(manifest.totals).toEqual({ size: 1800, packedSize: a.packedSize })
    expect(readBack(app, b)).toEqual(data)
  })

  test('the order of the inputs changes nothing', async () => {
    const app = project({ 'a.bin': mixed(300, 1), 'b.bin': mixed(300, 2), 'c.bin': mixed(300, 3) })
    const inputs = ['a.bin?dan0alt&to=ram', 'b.bin?dan0', 'c.bin?auto']
    expect(await app.build(inputs.toReversed())).toEqual(await app.build([...inputs, 'a.bin?to=ram&dan0alt']))
  })
})

describe('auto', () => {
  test('leaves out a depacker that costs more than it saves, and brings it in when it pays', async () => {
    const files = Object.fromEntries(Array.from({ length: 40 }, (_, i) => [`t${i}.bin`, filled(24, i)]))
    const app = project(files, { target: 'coleco' })
    expect(partsOf(await app.build(['t0.bin?auto']))[0].codec).toBe('store')
    expect(partsOf(await app.build(['*.bin?auto'])).map((part) => part.codec)).not.toContain('store')
  })

  test.each(['snes', 'coleco', 'riscos'])('is never beaten by one codec on the %s', async (target) => {
    const app = project(
      { 'a.bin': mixed(3000, 1), 'b.bin': mixed(200, 2), 'c.bin': filled(700), 'd.bin': noise(300) },
      { target },
    )
    const cartridge = target === 'snes' ? 'lorom' : undefined
    const auto = await app.build(['*.bin?auto'], { cartridge })
    for (const part of partsOf(auto)) expect(readBack(app, part).length).toBe(part.size)
    for (const { codec } of partsOf(auto)[0].runnersUp) {
      expect(romBytes(auto)).toBeLessThanOrEqual(romBytes(await app.build([`*.bin?${codec}`], { cartridge })))
    }
  })

  test('uses the S-DD1 chip only when the cartridge has one', async () => {
    const app = project({ 'sparse.bin': noise(6000).map((byte) => (byte < 60 ? byte & 1 : 0)) })
    const names = async (options) => (await app.build(['sparse.bin?auto'], options)).depackers.map(({ name }) => name)
    expect(await names({ cartridge: 'sdd1' })).toContain('sdd1-chip')
    expect(await names({})).not.toContain('sdd1-chip')
  })

  test('drops a codec that cannot hold a chunk, where naming it is an error', async () => {
    const app = project({ 'a.bin': mixed(1200) }, { buffer: 0x7ffe00 })
    await expect(app.build(['a.bin?chunk=1024&zx0'])).rejects.toThrow(/Use chunk=512 or less/)
    const [part] = partsOf(await app.build(['a.bin?chunk=1024&auto']))
    expect(part.pieces.map(({ size }) => size)).toEqual([1024, 176])
  })

  test('counts equal chunks once', async () => {
    const app = project({ 'a.bin': concatBytes(Array(40).fill(concatBytes([noise(56), filled(8)]))) })
    expect(partsOf(await app.build(['a.bin?chunk=64&auto']))[0].codec).toBe('store')
  })

  test('takes bytes that another asset has already paid for', async () => {
    const app = project({ 'a.bin': mixed(2000), 'b.bin': mixed(2000) })
    const manifest = await app.build(['a.bin?auto', 'b.bin?rle'])
    expect(manifest.totals.packedSize).toBe(partsOf(manifest)[1].packedSize)
  })
})

describe('banks', () => {
  test.each([
    ['snes', 'lorom', 'zx0', 0x8000, 70_000],
    ['snes', 'hirom', 'rle', 0x10000, 100_000],
    ['snes', 'lorom', 'store', 0x8000, 70_000],
    ['snes', 'sdd1', 'sdd1', 0x100000, 70_000],
    ['coleco', 'megacart', 'dan0alt', 0x4000, 0x4000],
  ])('%s %s: a large %s part is split to fit', async (target, cartridge, codec, bankSize, size) => {
    const app = project({ 'big.bin': noise(size) }, { target, cartridge })
    const manifest = await app.build([`big.bin?${codec}`])
    const [part] = partsOf(manifest)
    expect(part.pieces.length).toBeGreaterThan(1)
    for (const { used } of manifest.banks) expect(used).toBeLessThanOrEqual(bankSize)
    expect(readBack(app, part)).toEqual(noise(size))
  })

  test('a stored part in pieces has a file with the whole of it', async () => {
    const app = project({ 'big.bin': noise(40_000) })
    const [{ file, offset }] = partsOf(await app.build(['big.bin?store']))
    expect(Buffer.compare(app.read(file).subarray(offset), noise(40_000))).toBe(0)
  })

  test('more data than the declared cartridge holds is an error', async () => {
    const app = project(Object.fromEntries([1, 2, 3].map((seed) => [`${seed}.bin`, noise(15_000, seed)])), {
      target: 'coleco',
    })
    await expect(app.build(['*.bin?store'], { cartridge: 'standard' })).rejects.toThrow(
      /take 45,0\d\d bytes.*\n.*15,000 {2}1.bin\?store/,
    )
  })

  test('a part that no cartridge could hold is refused before it is packed', async () => {
    const app = project({ 'huge.bin': filled(2 ** 20 + 1) }, { target: 'coleco' })
    await expect(app.build(['huge.bin?zx0'])).rejects.toThrow(/huge.bin\?zx0: .* cannot fit the target coleco/)
  })
})

test('chunk= packs pieces that stand alone', async () => {
  const app = project({ 'a.bin': mixed(2500) })
  const [part] = partsOf(await app.build(['a.bin?chunk=1024&sdd1']))
  expect(part.pieces.map(({ size }) => size)).toEqual([1024, 1024, 452])
  expect(readBack(app, part)).toEqual(mixed(2500))
  await expect(app.build(['a.bin?chunk=33&sdd1'])).rejects.toThrow(/Use chunk=34/)
})

test('the budget counts depackers, and lists the largest assets first', async () => {
  const app = project({ 'small.bin': noise(100), 'tall.bin': noise(900) })
  const total = romBytes(await app.build(['*.bin?rle']))
  await app.build(['*.bin?rle'], { budget: total })
  await expect(app.build(['*.bin?rle'], { budget: total - 1 })).rejects.toThrow(
    /1 over the budget.*\n.*tall.bin.*\n.*small.bin/,
  )
})

test('two files that give one label are an error that names both', async () => {
  const app = project({ 'a/my title.bin': 'x', 'b/My-Title.bin': 'y' })
  await expect(app.build(['*/*.bin?rle'])).rejects.toThrow(
    /a\/my title.bin\?rle and b\/My-Title.bin\?rle both give the label/,
  )
  await app.build(['a/*.bin?rle', 'b/*.bin?rle&name=other'])
})

test.each([
  ['size', 'a.tmx?as=level&rle&tileProperties=solid,solid_size', 'a_tile_solid_size'],
  ['descriptor', 'a.tmx?as=level&rle&descriptors&tileProperties=solid,solid_descriptor', 'a_tile_solid_descriptor'],
])("a table that is named like another table's %s is an error", async (_, input, label) => {
  const tile = `<tile id="0">${properties({ solid: true, solid_size: 2, solid_descriptor: 3 })}</tile>`
  const tileset = `<tileset firstgid="1" tilewidth="2" tileheight="2"><image source="tiles.png"/>${tile}</tileset>`
  const app = project({ 'a.tmx': tmx(tileLayer('1,1'), tileset), 'tiles.png': encodePng(paint(2, 2, () => 0)) })
  await expect(app.build([input])).rejects.toThrow(new RegExp(`two things in a.tmx.* both give the label ${label}\n`))
})

test("a group's constant that an asset has too is an error", async () => {
  const app = project({ 'a.bin': noise(64) })
  await expect(app.build(['a.bin?rle&chunk=32&group=a_data_chunk'])).rejects.toThrow(
    'and the group a_data_chunk both give the label a_data_chunk_count',
  )
})

test('assets that name one palette but end with two are warned of', async () => {
  const picture = (colour) => encodePng(paint(8, 8, (x) => (x < 4 ? colour : 0x0000ff)))
  const app = project({ 'a.png': picture(0xff0000), 'more/b.png': picture(0x00ff00) })
  const warnings = async (extra) => {
    const inputs = ['a.png?palette=a.png,more/b.png&rle', `more/b.png?palette=b.png,../a.png&rle${extra}`]
    return (await app.build(inputs)).assets.flatMap((asset) => asset.warnings ?? [])
  }
  expect(await warnings('')).toEqual([])
  expect(await warnings('&backdrop=0000ff')).toEqual([expect.stringMatching(/differs from that of a.png/)])
})

test('a word of one letter keeps its underscores in a constant', () => {
  const asset = { label: 'hero', facts: { walkLFirst: 2 }, parts: [] }
  expect(listConstants(asset)).toEqual([['hero_walk_l_first', 2]])
})

test('a parameter that contradicts as= is refused before the picture is converted', async () => {
  const app = project({ 'a.png': encodePng(paint(32, 16, (x, y) => ((x * y) % 7) << 5)) })
  await expect(app.build(['a.png?as=mode7&tile=16&rle'])).rejects.toThrow(/tile does not go with as=mode7/)
})

describe('a codec without a depacker', () => {
  test.each(Object.keys(machines))('is never tried by auto on %s', async (target) => {
    const [part] = partsOf(await project({ 'a.bin': mixed(600) }, { target }).build(['a.bin?auto']))
    const tried = [part, ...part.runnersUp].map(({ codec }) => codec)
    const rowless = codecNames.filter((codec) => !machines[target].table.rows.some((row) => row.codec === codec))
    expect(rowless).not.toEqual([])
    expect(tried.filter((codec) => rowless.includes(codec))).toEqual([])
  })

  const files = { 'a.bin': mixed(500) }

  test('is an error that lists those with one', async () => {
    const hasRow = (codec) => machines.coleco.table.rows.some((row) => row.codec === codec)
    const newer = codecNames.slice(codecNames.indexOf('pix') + 1).filter(hasRow)
    await expect(project(files).build(['a.bin?sdd1'], { target: 'coleco' })).rejects.toThrow(
      `no depacker for sdd1\n  Use store, rle, dan0alt, dan0, zx0, ${['pix', ...newer].join(', ')} or auto`,
    )
  })

  test('is packed when only data is asked for', async () => {
    const manifest = await project(files).build(['a.bin?sdd1&dataOnly'], { target: 'coleco' })
    expect(manifest).toMatchObject({ depackers: [], assets: [{ parts: [{ codec: 'sdd1', dataOnly: true }] }] })
  })

  test('is said so for a ZX0 variant', async () => {
    const manifest = await project(files).build(['a.bin?zx0&backwards'])
    expect(manifest).toMatchObject({ depackers: [], assets: [{ warnings: [expect.stringMatching(/no depacker/)] }] })
  })
})
