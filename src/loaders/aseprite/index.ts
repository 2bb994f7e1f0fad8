import { AssetError } from '../../errors.ts'
import { Canvas } from '../canvas.ts'
import { chooseLayers, layerAndGroups, noSuch, notReproducible } from '../choose.ts'
import type { DrawOptions } from '../formats.ts'
import type { Allowance } from '../inflate.ts'
import type { Raster } from '../raster.ts'
import { CelPainter } from './cels.ts'
import { type Aseprite, type AsepriteLayer, type Frame, parseAseprite } from './parse.ts'

/** Flattens the chosen layers of each chosen frame, and lays the frames side by side. */
export function loadAseprite(bytes: Uint8Array, choice: DrawOptions, allowance: Allowance): Raster {
  const sprite = parseAseprite(bytes)
  const { width, height } = sprite
  const { frames, tags } = choice.firstFrameOnly
    ? { frames: sprite.frames.slice(0, 1), tags: [] }
    : chooseFrames(sprite, choice.tag)
  const layers = new Set(chooseLayers(sprite.layers, choice.layer).filter((layer) => !layer.isReference))
  if (layers.size === 0) throw new AssetError('no layer is visible\nShow one, or choose one with layer=.')

  const canvas = new Canvas(width * frames.length, height, {
    clearIndex: sprite.clearIndex,
    leastOpaqueAlpha: choice.leastOpaqueAlpha,
  })
  const painter = new CelPainter(sprite, canvas, allowance)
  for (const [i, frame] of frames.entries()) {
    canvas.clip = { x: i * width, y: 0, width, height }
    for (const { cel, layer } of backToFront(frame, sprite.layers)) {
      if (layers.has(layer) && (choice.asMask || isSolid(layer, cel.opacity))) painter.draw(cel, layer, frame.palette)
    }
  }
  const durations = frames.map((frame) => frame.duration)
  const isStill = frames.length === 1 && tags.length === 0
  return {
    ...canvas.finish(),
    animation: isStill ? undefined : { frameWidth: width, frameHeight: height, durations, tags },
  }
}

/** Frames keep the order of the timeline, whichever way a tag plays them. */
function chooseFrames({ frames, tags }: Aseprite, name: string | undefined) {
  // A tag can outlast frames that were deleted.
  const valid = tags
    .map((tag) => ({ ...tag, to: Math.min(tag.to, frames.length - 1) }))
    .filter((tag) => tag.from <= tag.to)
  if (name === undefined) return { frames, tags: valid }
  const chosen = valid.find((tag) => tag.name.normalize() === name.normalize())
  const names = valid.map((tag) => tag.name)
  if (!chosen) throw noSuch('tag', name, names)
  const { from, to } = chosen
  const inside = valid.filter((tag) => tag.from >= from && tag.to <= to)
  return {
    frames: frames.slice(from, to + 1),
    tags: inside.map((tag) => ({ ...tag, from: tag.from - from, to: tag.to - from })),
  }
}

function backToFront({ cels }: Frame, layers: AsepriteLayer[]) {
  return [...cels]
    .filter(([index]) => index < layers.length)
    .map(([index, cel]) => ({ cel, layer: layers[index], order: index + cel.zIndex }))
    .sort((a, b) => a.order - b.order || a.cel.zIndex - b.cel.zIndex)
}

/** False for a cel that has been faded right out. */
function isSolid(layer: AsepriteLayer, celOpacity: number): boolean {
  const lineage = layerAndGroups(layer)
  if (celOpacity === 0 || lineage.some(({ opacity }) => opacity === 0)) return false
  if (celOpacity < 255) throw notReproducible(layer, `has a cel with an opacity of ${celOpacity} in 255`)
  for (const each of lineage) {
    if (each.blends) throw notReproducible(each, 'has a blend mode other than Normal')
    if (each.opacity < 255) throw notReproducible(each, `has an opacity of ${each.opacity} in 255`)
  }
  return true
}
