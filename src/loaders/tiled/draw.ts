import { AssetError, type Box } from '../../errors.ts'
import { formatColour } from '../../request/wording.ts'
import { Canvas, wholeRaster } from '../canvas.ts'
import { chooseLayers, layerAndGroups, listNames, notReproducible } from '../choose.ts'
import type { SourceFile } from '../content.ts'
import type { DrawOptions } from '../formats.ts'
import { asSigned, type Image } from '../raster.ts'
import { cellFlips, decodeLayerCells, describeCell, globalTileId } from './cells.ts'
import { readMap, type TiledLayer, type TiledMap } from './document.ts'
import { findProperty, toWholeNumber } from './properties.ts'
import type { References } from './references.ts'
import { type TiledTile, Tilesets } from './tiles.ts'

/** The map's tile and image layers as Tiled shows them. Whatever else Tiled shows is named in a warning. */
export function drawMap(file: SourceFile, choice: DrawOptions, references: References): Image {
  const map = readMap(file.bytes)
  if (map.orientation !== 'orthogonal') {
    throw new AssetError(
      `the map is ${map.orientation}, and only orthogonal ones can be drawn\nExport it as an image, or use as=level.`,
    )
  }
  const chosen = chooseLayers(map.layers, choice.layer).filter(
    (layer) => choice.asMask || layerAndGroups(layer).every(({ opacity }) => opacity > 0),
  )
  const layers = chosen.filter((layer) => layer.type === 'tilelayer' || layer.image)
  if (layers.length === 0) {
    throw new AssetError(`no tile or image layer is ${choice.layer ? 'chosen' : 'visible'}\nChoose one with layer=.`)
  }
  const painter = new MapPainter(map, file, choice, references)
  for (const layer of layers) {
    if (!choice.asMask) checkPlain(layer)
    if (layer.type === 'tilelayer') painter.drawTiles(layer)
    else painter.drawImage(layer)
  }
  const image = painter.finish()
  if (choice.clearsEntryZero && references.areImagesOpaque) image.warnings.push(...clearEntryZeroBesideGaps(image))
  return {
    ...image,
    warnings: [
      ...image.warnings,
      ...(choice.objects !== undefined || choice.objectProperties ? [] : objectWarnings(chosen)),
    ],
  }
}

/**
 * On the SNES, entry 0 of opaque art is see-through, unless the picture has other see-through pixels. A map's empty
 * cells say nothing about its tileset, so they must not turn that entry solid. Gives a warning if any pixel changes.
 */
function clearEntryZeroBesideGaps({ argb, indexed }: Image): string[] {
  const colours = asSigned(argb)
  if (!indexed || colours.every((colour) => colour >>> 24 !== 0)) return []
  if (!colours.some((colour, at) => colour >>> 24 !== 0 && indexed.indices[at] === 0)) return []
  for (let at = 0; at < colours.length; at++) if (indexed.indices[at] === 0) colours[at] &= 0xffffff
  const hex = formatColour(indexed.palette[0] & 0xffffff)
  return [
    `entry 0 of the tileset (#${hex}) is see-through, as the empty cells are; ` +
      `add transparent=${hex} if that is meant, or backdrop= with any colour to draw it solid`,
  ]
}

class MapPainter {
  readonly #map: TiledMap
  readonly #file: SourceFile
  readonly #references: References
  readonly #tilesets: Tilesets
  readonly #canvas: Canvas
  readonly #priorityProperty: string | undefined
  readonly #tiles = new Map<number, TiledTile | undefined>()
  /** The names of the layers that reach outside the map, and of those with animated tiles. */
  readonly #overhanging = new Set<string>()
  readonly #animated = new Set<string>()

  constructor(map: TiledMap, file: SourceFile, choice: DrawOptions, references: References) {
    this.#map = map
    this.#file = file
    this.#references = references
    this.#tilesets = new Tilesets(map, file, references)
    this.#priorityProperty = choice.priorityProperty
    this.#canvas = new Canvas(map.width * map.tilewidth, map.height * map.tileheight, {
      leastOpaqueAlpha: choice.leastOpaqueAlpha,
      keepsPriority: choice.priorityProperty !== undefined,
    })
  }

  drawImage(layer: TiledLayer): void {
    const patch = wholeRaster(this.#references.image(this.#file, layer))
    const origin = findWholeOrigin(layer)
    this.#account(layer, { ...patch, ...origin }, true)
    this.#canvas.draw(patch, origin.x, origin.y)
  }

  drawTiles(layer: TiledLayer): void {
    const { renderorder, tilewidth, tileheight } = this.#map
    const { width = this.#map.width, height = this.#map.height } = layer
    const cells = decodeLayerCells(layer, { width, height }, this.#references.allowance)
    const origin = findWholeOrigin(layer)
    const isMoved = origin.x !== 0 || origin.y !== 0
    // The order shows where large tiles overlap.
    const goesLeft = renderorder.startsWith('left')
    const goesUp = renderorder.endsWith('up')
    for (let i = 0; i < cells.length; i++) {
      const column = goesLeft ? width - 1 - (i % width) : i % width
      const row = goesUp ? height - 1 - Math.floor(i / width) : Math.floor(i / width)
      const cell = cells[row * width + column]
      if (globalTileId(cell) === 0) continue
      const tile = this.#findTile(globalTileId(cell))
      if (!tile) throw missingTile(layer, cell, describeCell(row * width + column, width))
      const flips = cellFlips(cell)
      const size = flips.diagonal ? { width: tile.height, height: tile.width } : tile
      const x = origin.x + column * tilewidth + tile.offset.x
      // A tile stands on its cell's bottom left corner.
      const y = origin.y + (row + 1) * tileheight - size.height + tile.offset.y
      this.#account(layer, { x, y, width: size.width, height: size.height }, isMoved)
      if (tile.isAnimated) this.#animated.add(layer.name)
      this.#canvas.draw(tile, x, y, flips)
    }
  }

  finish(): Image & { warnings: string[] } {
    const warnings: string[] = []
    if (this.#overhanging.size > 0) {
      warnings.push(`the parts of ${listNames([...this.#overhanging])} that lie outside the map are left out`)
    }
    if (this.#animated.size > 0) {
      warnings.push(`the animated tiles in ${listNames([...this.#animated])} show only their first frames`)
    }
    const name = this.#priorityProperty
    if (name && ![...this.#tiles.values()].some((tile) => tile?.priority !== undefined)) {
      warnings.push(`no tile in the map has the property ${JSON.stringify(name)}, which priorityProperty names`)
    }
    return { ...this.#canvas.finish(), warnings, keyed: this.#references.keyed }
  }

  #findTile(number: number): TiledTile | undefined {
    if (this.#tiles.has(number)) return this.#tiles.get(number)
    const tile = this.#tilesets.findTile(number)
    const name = this.#priorityProperty
    const property = name ? findProperty(this.#tilesets.findDetails(number), name) : undefined
    const priority = property && toWholeNumber(property, `tile ${number}`, { most: 3 })
    this.#tiles.set(number, tile && { ...tile, priority })
    return this.#tiles.get(number)
  }

  /** Tiled enlarges its picture for a layer that has been moved and for an image, but not for a large tile. */
  #account(layer: TiledLayer, { x, y, width, height }: Box, enlargesInTiled: boolean): void {
    this.#references.allowance.spend(width * height)
    const { clip } = this.#canvas
    const isOutside = x < 0 || y < 0 || x + width > clip.width || y + height > clip.height
    if (enlargesInTiled && isOutside) this.#overhanging.add(layer.name)
  }
}

export function missingTile(layer: TiledLayer, cell: number, place: string): AssetError {
  return new AssetError(
    `the layer ${JSON.stringify(layer.name)} has tile ${globalTileId(cell)} at ${place}, ` +
      'but no tileset has that tile\nOpen the map in Tiled, which marks such cells, and mend it.',
  )
}

/** Refuses a layer that is anything but a plain copy of its pixels. */
function checkPlain(layer: TiledLayer): void {
  for (const each of layerAndGroups(layer)) {
    if (each.opacity < 1) throw notReproducible(each, `has an opacity of ${each.opacity}`)
    if (each.mode !== 'normal') throw notReproducible(each, 'has a blend mode other than Normal')
    if (each.tintcolor && !/^#?f+$/i.test(each.tintcolor)) throw notReproducible(each, 'has a tint')
    if (each.repeatx || each.repeaty) throw notReproducible(each, 'repeats without end')
  }
}

/** Where a layer's corner goes. */
export function findOrigin(layer: TiledLayer): { x: number; y: number } {
  const lineage = layerAndGroups(layer)
  return {
    x: lineage.reduce((sum, { offset }) => sum + offset.x, 0),
    y: lineage.reduce((sum, { offset }) => sum + offset.y, 0),
  }
}

function findWholeOrigin(layer: TiledLayer): { x: number; y: number } {
  const origin = findOrigin(layer)
  if (Number.isInteger(origin.x) && Number.isInteger(origin.y)) return origin
  throw notReproducible(layer, 'is offset by part of a pixel')
}

function objectWarnings(layers: TiledLayer[]): string[] {
  const shown = layers.filter(({ objects }) => objects.some((object) => object.visible !== false))
  if (shown.length === 0) return []
  const kind = shown.every(({ objects }) => objects.every((object) => object.gid)) ? 'tile objects' : 'objects'
  return [
    `the ${kind} in ${listNames(shown.map((layer) => layer.name))} are not drawn; ` +
      'add objects for a table of them, or name the layers to draw with layer=',
  ]
}
