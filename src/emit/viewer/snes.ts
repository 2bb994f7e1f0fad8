import { concatBytes, encodeWords, littleEndian } from '../../codecs/bytes.ts'
import type { Block, LinkedAsset, LinkedPart, Program } from '../../link/program.ts'
import type { Settings } from '../../request/settings.ts'
import type { Destination } from '../../targets/depacker-table.ts'
import { measureGrid } from '../../targets/grid.ts'
import { canUnpack } from '../../targets/machines.ts'
import { snesConverter } from '../../targets/snes/converter.ts'
import { usesChip } from '../../targets/snes/machine.ts'
import { encodeMapEntry, mapLayout } from '../../targets/snes/map.ts'
import type { SnesFormat } from '../../targets/snes/model.ts'
import { type Depackers, depackersAt } from '../65816/machine-code.ts'
import { relocateBlock } from '../relocate.ts'
import { chooseFirstView } from './first-view.ts'
import { ViewerRom } from './snes/cartridge.ts'
import derived from './snes/derived.json' with { type: 'json' }

const { MAP, SCREEN_MAP } = derived.symbols
const SCREEN = { width: 256, height: 224 }
/** The WRAM that holds a map, and the most cells each way that the viewer has tables for. */
const MAP_BYTES = 0x10000
const MOST_CELLS = 4096
const MOST_PICTURES = 8192
/** For each part. A picture's calls must fit in a bank. */
const MOST_PIECES = 1000
const RTL = 0x6b
const modesByDepth = { 2: 0, 4: 1, 8: 3 }
const LARGE_TILES = 0x10
const BG1 = 1
const BG2 = 2

/** A bootable cartridge that shows the build's pictures, or nothing when it has none. */
export function snesViewer(program: Program): Uint8Array | undefined {
  const { settings } = program
  const assets = program.assets.filter(canShow).slice(0, MOST_PICTURES)
  const linker = new ViewerLinker(settings)
  const records = assets.map((asset) => linker.addPicture(asset)).filter((record) => record !== undefined)
  if (records.length === 0) return undefined
  const directory = [littleEndian(records.length, 2), ...records.map((record) => littleEndian(record, 3))]
  const hasChip = assets.some(({ parts }) => parts.some(({ codec }) => usesChip(codec, settings)))
  return linker.cartridge.finish(concatBytes([Buffer.from(derived.hex, 'hex'), ...directory]), derived.symbols, hasChip)
}

function canShow({ as, parts }: LinkedAsset): boolean {
  const isWhole = ['tiles', 'map', 'palette'].every((name) => findPart(parts, name))
  return (as === 'bg' || as === 'mode7') && isWhole && findPart(parts, 'tiles').bytes.length <= 2 * SCREEN_MAP
}

const findPart = (parts: LinkedPart[], name: string) => parts.find((part) => part.name === name) as LinkedPart

/** The part's own streams as far as the map's WRAM goes, or its plain bytes if the viewer cannot unpack those. */
function withUsableStreams(part: LinkedPart, settings: Settings): LinkedPart {
  const pieces = part.pieces.filter(({ start, size }) => start + size <= MAP_BYTES)
  const areUsable = pieces.length > 0 && pieces.length <= MOST_PIECES && pieces.every((own) => canUnpack(own, settings))
  if (areUsable) return { ...part, pieces }
  const { label, lane } = part
  const bytes = part.bytes.subarray(0, MAP_BYTES)
  const block = { label, file: '', bytes, pointers: [], labels: [] }
  const use = { codec: 'store', facts: {}, start: 0, size: bytes.length, to: 'both', lane } as const
  return { ...part, pieces: [{ ...use, label, packedSize: bytes.length, work: {}, block, offset: 0 }] }
}

/** The value for BGMODE, the layer that has the picture's depth in that mode, and the pixels across the screen. */
function chooseMode({ as, bpp, tileSize, tileHeight }: SnesFormat) {
  if (as === 'mode7') return { mode: 7, layer: BG1, screenWidth: SCREEN.width }
  if (tileHeight) return { mode: 5, layer: bpp === 2 ? BG2 : BG1, screenWidth: 2 * SCREEN.width }
  return { mode: modesByDepth[bpp] | (tileSize === 16 ? LARGE_TILES : 0), layer: BG1, screenWidth: SCREEN.width }
}

/** Does what the game's linker would, for only the blocks that the pictures need. */
class ViewerLinker {
  readonly cartridge = new ViewerRom()
  readonly #blocks = new Map<Block, number>()
  readonly #depackers: Depackers
  readonly #settings: Settings

  constructor(settings: Settings) {
    const origin = this.cartridge.add(depackersAt(0, settings).bytes.length, (at) => depackersAt(at, settings).bytes)
    this.#settings = settings
    this.#depackers = depackersAt(origin, settings)
  }

  /** Returns the address of the picture's record, as snes/viewer.s lays it out, unless the ROM is full. */
  addPicture(asset: LinkedAsset): number | undefined {
    const format = asset.layout as SnesFormat
    const [tiles, palette, map] = ['tiles', 'palette', 'map'].map((name) =>
      withUsableStreams(findPart(asset.parts, name), this.#settings),
    )
    const mapBytes = map.pieces.reduce((sum, piece) => sum + piece.size, 0)
    const cellSize = format.as === 'mode7' ? 1 : 2
    const { columns, rows } = buildCellTables(format, cellSize, mapBytes)
    // The default buffer is free until the map is unpacked.
    const loader = [
      ...this.#calls(tiles, 'vram', 0),
      ...this.#calls(palette, 'cgram', 0),
      ...this.#calls(map, 'ram', MAP),
      RTL,
    ]
    const { mode, layer, screenWidth } = chooseMode(format)
    const cell = { x: format.tileSize, y: format.tileHeight ?? format.tileSize }
    const screen = { x: screenWidth / cell.x, y: SCREEN.height / cell.y }
    const furthest = { x: Math.max(0, columns.length - screen.x), y: Math.max(0, rows.length - screen.y) }
    const first = chooseFirstView(() => snesConverter.render(asset), cell, screen, furthest)
    // Cells may differ in priority, which does nothing to a lone layer, so that bit is left as it is.
    const bias = encodeMapEntry({ tile: 0, palette: 0, flip: 0 }, format, 0)
    const record = this.#add([
      ...[loader, encodeWords(columns), encodeWords(rows)].flatMap((bytes) => littleEndian(this.#add(bytes), 3)),
      ...encodeWords([first.x, first.y, furthest.x, furthest.y].map((cells) => 2 * cells)),
      ...encodeWords([bias, cellSize]),
      mode,
      Math.ceil(SCREEN.width * Math.min(format.width / screenWidth, 1)) - 1,
      ...buildLinesTable(Math.min(format.height, rows.length * cell.y, SCREEN.height), layer),
    ])
    return this.cartridge.fits ? record : undefined
  }

  #add(bytes: ArrayLike<number>): number {
    return this.cartridge.add(bytes.length, () => bytes)
  }

  #calls(part: LinkedPart, to: Destination, address: number): number[] {
    return part.pieces.flatMap((piece) => {
      const block = this.#place(piece.block)
      const locate = (label: string) => block + (label === piece.label ? piece.offset : (piece.dataOffset ?? 0))
      return this.#depackers.call(part, piece, to, address, locate)
    })
  }

  #place(block: Block): number {
    const address = this.#blocks.get(block) ?? this.cartridge.add(block.bytes.length, (at) => relocateBlock(block, at))
    this.#blocks.set(block, address)
    return address
  }
}

/** Where each column and each row begins in the map, as far as the first `mapBytes` of it go. */
function buildCellTables(format: SnesFormat, cellSize: number, mapBytes: number) {
  const { places } = mapLayout(format)
  const shape = measureGrid(format)
  const offsets = (count: number, step: number, reach: number) =>
    Array.from({ length: Math.min(count, MOST_CELLS) }, (_, i) => places[i * step] * cellSize).filter(
      (offset) => offset + reach < mapBytes,
    )
  const columns = offsets(shape.columns, 1, 0)
  return { columns, rows: offsets(shape.rows, shape.columns, columns.at(-1) ?? 0) }
}

/** For HDMA: the layer is on for `height` lines, on both screens as mode 5 needs. One entry covers at most 127. */
function buildLinesTable(height: number, layer: number): number[] {
  const halves = [Math.ceil(height / 2), Math.floor(height / 2)].filter((lines) => lines > 0)
  return [...halves.flatMap((lines) => [lines, layer, layer]), 1, 0, 0, 0]
}
