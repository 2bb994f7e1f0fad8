// What the viewer has to unpack, and where, to show a picture.
import { dataView } from '../../../codecs/bytes.ts'
import type { CodecName, Shape } from '../../../codecs/codec.ts'
import { codecs, packChecked } from '../../../codecs/index.ts'
import { DATA_POINTER_BYTES } from '../../../codecs/pooling.ts'
import type { LinkedAsset, LinkedPart, Piece } from '../../../link/program.ts'
import type { Settings } from '../../../request/settings.ts'
import { render } from '../../../targets/coleco/render.ts'
import { canUnpack } from '../../../targets/machines.ts'
import type { BlockBytes } from '../../relocate.ts'
import { chooseFirstView } from '../first-view.ts'
import derived from './derived.json' with { type: 'json' }

interface ViewerStream extends Pick<Piece, 'codec' | 'size' | 'offset' | 'dataOffset'> {
  block: BlockBytes
}

export interface ViewerStep extends ViewerStream {
  address: number
}

/** As viewer.s sets the VDP up. */
const vram = { patterns: 0, names: 0x1800, attributes: 0x1b00, colors: 0x2000, sprites: 0x3800 }
const COLUMNS = 32
const ROWS = 24
const THIRD_BYTES = 0x800

/** `maxBlockBytes` is the size of the largest block that the cartridge can hold. */
export function listSteps(asset: LinkedAsset, maxBlockBytes: number, settings: Settings): ViewerStep[] {
  const { parts, facts, layout } = asset
  const findPart = (name: string) => parts.find((part) => part.name === name) as LinkedPart
  const start = 8 * Number(layout?.tileOffset ?? 0)
  const thirds = facts.bankCount === 1 ? [0, 1, 2] : [0]
  const tiles = (['patterns', 'colors'] as const).flatMap((name) => {
    const stream = chooseStream(findPart(name), maxBlockBytes, settings)
    return thirds.map((third) => ({ ...stream, address: vram[name] + third * THIRD_BYTES + start }))
  })
  const step = (name: keyof typeof vram) => ({
    ...chooseStream(findPart(name), maxBlockBytes, settings),
    address: vram[name],
  })
  // An ICVGM file has sprite patterns too, but does not place them.
  const overlay = findPart('attributes') ? [step('sprites'), step('attributes')] : []
  if (asset.as === 'screen') return [...tiles, ...overlay]
  const isOneScreen = facts.mapWidth === COLUMNS && facts.mapHeight === ROWS
  return [...tiles, ...overlay, ...(isOneScreen ? [step('names')] : listScreenfulSteps(asset, findPart('names').bytes))]
}

/** The build's own stream where the viewer can use it, and otherwise one much like it. */
function chooseStream({ pieces, bytes, shape }: LinkedPart, maxBlockBytes: number, settings: Settings): ViewerStream {
  const [piece] = pieces
  // A toolchain may unpack a codec, such as Pletter, with a routine of its own that the viewer does not have.
  const hasRoutine = piece.codec in derived[settings.depacker].entries
  const use = { ...piece, to: 'vram', described: undefined } as const
  if (!hasRoutine || !canUnpack(use, { ...settings, toolchain: undefined })) return packAgain('zx0', bytes)
  return pieces.length === 1 && piece.block.bytes.length <= maxBlockBytes ? piece : packAgain(piece.codec, bytes, shape)
}

function packAgain(codec: CodecName, plain: Uint8Array, shape?: Shape): ViewerStream {
  const { bytes } = packChecked(codec, plain, { effort: 'fast', cpu: 'z80', shape })
  const dataPointer = codecs[codec].pooling?.dataPointer
  const stream = {
    codec,
    size: plain.length,
    block: { bytes, pointers: dataPointer === 'inline' ? [0] : [] },
    offset: 0,
  }
  return dataPointer === 'separate'
    ? { ...stream, offset: DATA_POINTER_BYTES, dataOffset: dataView(bytes).getUint16(0, true) }
    : stream
}

/** A screenful of a map of another size. Where a third has empty cells, an unused tile is made blank for them. */
function listScreenfulSteps(asset: LinkedAsset, map: Uint8Array): ViewerStep[] {
  const { mapWidth: width, mapHeight: height } = asset.facts
  const furthest = { x: Math.max(0, width - COLUMNS), y: Math.max(0, height - ROWS) }
  const view = chooseFirstView(() => render(asset), { x: 8, y: 8 }, { x: COLUMNS, y: ROWS }, furthest)
  return [0, 1, 2].flatMap((third) => {
    const cells = Array.from({ length: 256 }, (_, cell): number | undefined => {
      const column = view.x + (cell % COLUMNS)
      const row = view.y + 8 * third + Math.floor(cell / COLUMNS)
      return column < width ? map[row * width + column] : undefined
    })
    const blank = cells.findIndex((_, name) => !cells.includes(name))
    const names = Uint8Array.from(cells, (name) => name ?? blank)
    const steps = [{ ...packAgain('rle', names), address: vram.names + 256 * third }]
    if (!cells.includes(undefined)) return steps
    return [
      ...steps,
      { ...packAgain('rle', new Uint8Array(8)), address: vram.colors + third * THIRD_BYTES + 8 * blank },
    ]
  })
}
