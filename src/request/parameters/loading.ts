import type { Box } from '../../errors.ts'
import { pictures } from './general.ts'
import { colour, either, flag, integer, oneOf, type Parameter, several, text, type ValueKind } from './kinds.ts'

const box: ValueKind<Box> = {
  takes: 'the left, top, width and height in pixels, such as 0,16,256,192',
  parse(value) {
    const [x, y, width, height] = /^\d{1,8}(,\d{1,8}){3}$/.test(value) ? value.split(',').map(Number) : []
    return width > 0 && height > 0 ? { x, y, width, height } : undefined
  },
}

/** The value is the N of 1/N. */
const reduction: ValueKind<number> = {
  takes: '1/2, 1/3 and so on for art that was saved enlarged, or 1',
  parse: (value) => (/^1(\/[1-9]\d{0,2})?$/.test(value) ? Number(value.slice(2) || 1) : undefined),
}

const propertyName: ValueKind<string> = {
  takes: "no value, or the name of a tile's property",
  parse: (value) => value || 'priority',
}

const withPriority = { targets: ['snes'], as: ['bg', 'tiles', 'sprites'] } as const

/** Parameters that choose what is taken from a file. */
export const loading = {
  transparent: { ...colour, as: pictures },
  alphaThreshold: { ...integer(1, 255), as: pictures },
  crop: { ...box, as: pictures },
  scale: { ...reduction, as: pictures },
  layer: text,
  tag: text,
  sprite: several(text),
  firstTile: { ...integer(0, 8191), as: ['level'] },
  bytesPerCell: { ...oneOf(1, 2), as: ['level'] },
  objects: either(flag, text),
  objectProperties: several(text),
  tileProperties: several(text),
  cellProperties: several(text),
  priorityLayer: { ...text, ...withPriority },
  priorityMask: { ...text, ...withPriority },
  priorityProperty: { ...propertyName, ...withPriority },
  mapEngine: { ...flag, targets: ['snes'] },
} satisfies Record<string, Parameter<unknown>>
