import { dataView } from '../../codecs/bytes.ts'
import { AssetError, type Box } from '../../errors.ts'
import { type Canvas, wholeRaster } from '../canvas.ts'
import { notReproducible } from '../choose.ts'
import { damaged } from '../damage.ts'
import { type Allowance, inflate } from '../inflate.ts'
import { blankRaster, checkPixelCount, indexedRaster, opaque, packArgb, type Raster } from '../raster.ts'
import { type Aseprite, type AsepriteLayer, type AsepriteTileset, type Cel, chunkReader } from './parse.ts'

const CEL = { raw: 0, linked: 1, packed: 2, tilemap: 3 }
/** An image costs its palette too, so that a flood of tiny cels also meets the limit. */
const PALETTE_ENTRIES = 256

/** Unpacks and draws one file's cels. */
export class CelPainter {
  readonly #sprite: Aseprite
  readonly #canvas: Canvas
  readonly #allowance: Allowance
  /** Each tileset's image, for as long as the palette stays the same. */
  readonly #tiles = new Map<AsepriteTileset, { palette: number[]; raster: Raster }>()

  constructor(sprite: Aseprite, canvas: Canvas, allowance: Allowance) {
    this.#sprite = sprite
    this.#canvas = canvas
    this.#allowance = allowance
  }

  /** Draws in the frame that the canvas is clipped to. */
  draw(cel: Cel, layer: AsepriteLayer, palette: number[]): void {
    const { type, body } = this.#original(cel, layer)
    const data = chunkReader(body)
    const left = this.#canvas.clip.x + cel.x
    const width = data.u16()
    const height = data.u16()
    if (width === 0 || height === 0) return
    checkPixelCount(width, height)
    if (type === CEL.tilemap) {
      this.#drawTilemap(body, { x: left, y: cel.y, width, height }, layer, palette)
      return
    }
    const size = this.#bytesFor(width * height)
    const bytes = type === CEL.raw ? data.take(size) : inflate(data.take(data.left), size, 'Aseprite')
    this.#canvas.draw(wholeRaster(this.#toRaster(bytes, width, height, palette, layer.isBackground)), left, cel.y)
  }

  #original(cel: Cel, layer: AsepriteLayer): Cel {
    const original =
      cel.type === CEL.linked ? this.#sprite.frames[chunkReader(cel.body).u16()]?.cels.get(layer.index) : cel
    if (original && [CEL.raw, CEL.packed, CEL.tilemap].includes(original.type)) return original
    throw damaged('Aseprite', `a cel of the layer ${JSON.stringify(layer.name)} has no image`)
  }

  #drawTilemap(body: Uint8Array, place: Box, layer: AsepriteLayer, palette: number[]): void {
    const data = chunkReader(body).skip(4)
    const bits = data.u16()
    const idMask = data.u32()
    const xMask = data.u32()
    const yMask = data.u32()
    const diagonalMask = data.u32()
    const tileset = this.#sprite.tilesets.get(layer.tileset ?? -1)
    if (!tileset || bits !== 32) throw damaged('Aseprite', `the tilemap ${JSON.stringify(layer.name)} has no tileset`)
    const { count, width, height } = tileset
    const raster = this.#drawTileset(tileset, palette)
    const cellCount = place.width * place.height
    this.#allowance.spend(cellCount * (4 + width * height))
    const cells = dataView(inflate(data.skip(10).take(data.left), 4 * cellCount, 'Aseprite'))
    for (let i = 0; i < cellCount; i++) {
      const cell = cells.getUint32(4 * i, true)
      const id = (cell & idMask) >>> 0
      // Aseprite shows nothing for a tile that has been deleted.
      if (id >= count) continue
      const flips = { x: (cell & xMask) !== 0, y: (cell & yMask) !== 0, diagonal: (cell & diagonalMask) !== 0 }
      if (flips.diagonal && width !== height) throw notReproducible(layer, 'turns tiles that are not square')
      const left = place.x + width * (i % place.width)
      const top = place.y + height * Math.floor(i / place.width)
      this.#canvas.draw({ raster, x: 0, y: id * height, width, height }, left, top, flips)
    }
  }

  #drawTileset(tileset: AsepriteTileset, palette: number[]): Raster {
    const known = this.#tiles.get(tileset)
    if (known?.palette === palette) return known.raster
    const { count, width, height, packed } = tileset
    if (!packed) throw new AssetError('a tileset is kept in another file\nSave the sprite with its tiles inside it.')
    checkPixelCount(width, height * count)
    const bytes = inflate(packed, this.#bytesFor(width * height * count), 'Aseprite')
    const raster = this.#toRaster(bytes, width, height * count, palette, false)
    this.#tiles.set(tileset, { palette, raster })
    return raster
  }

  #bytesFor(pixels: number): number {
    this.#allowance.spend(4 * (pixels + PALETTE_ENTRIES))
    return (pixels * this.#sprite.depth) / 8
  }

  #toRaster(bytes: Uint8Array, width: number, height: number, palette: number[], isBackground: boolean): Raster {
    const { depth, clearIndex } = this.#sprite
    if (depth === 8) {
      const colours = isBackground ? palette.map(opaque) : palette.map((c, i) => (i === clearIndex ? c & 0xffffff : c))
      while (colours.length <= clearIndex) colours.push(0)
      return indexedRaster(width, height, bytes, colours)
    }
    const raster = blankRaster(width, height)
    // A grey pixel has one byte for all three colours.
    const step = depth / 8
    const green = depth === 16 ? 0 : 1
    const blue = depth === 16 ? 0 : 2
    for (let at = 0, i = 0; i < bytes.length; at++, i += step) {
      raster.argb[at] = packArgb(bytes[i], bytes[i + green], bytes[i + blue], bytes[i + step - 1])
    }
    return raster
  }
}
