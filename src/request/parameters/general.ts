import { efforts } from '../../codecs/codec.ts'
import { limits } from '../../limits.ts'
import { dimensions, flag, integer, oneOf, type Parameter, text, type ValueKind } from './kinds.ts'

export const pictures = ['bg', 'tiles', 'sprites', 'mode7', 'screen', 'sprite', 'pixels']

const milliseconds: ValueKind<number> = {
  takes: 'a time in milliseconds, such as 500 or 1.5',
  parse: (value) => (/^\d+(\.\d+)?$/.test(value) && Number(value) > 0 ? Number(value) : undefined),
}

/** Parameters of the codecs and the linker, and those that several targets share. */
export const general = {
  name: text,
  as: oneOf('bytes', 'level', 'bg', 'tiles', 'sprites', 'mode7', 'screen', 'sprite', 'pixels'),
  effort: oneOf(...efforts),
  to: oneOf('vram', 'ram', 'both'),
  chunk: integer(2, limits.streamBytes),
  within: milliseconds,
  dataOnly: flag,
  descriptors: flag,
  group: text,
  header: { ...integer(0, 15), codecs: ['sdd1'] },
  classic: { ...flag, codecs: ['zx0'] },
  backwards: { ...flag, codecs: ['zx0'] },
  executable: { ...flag, codecs: ['squeeze'], targets: ['riscos'], as: ['bytes'] },
  bits: { ...oneOf(8, 16), codecs: ['3r'] },
  reorder: flag,
  bpp: { ...oneOf(1, 2, 4, 8, 16, 32), targets: ['snes', 'riscos'], as: pictures },
  palette: { ...text, as: pictures },
  tileset: { ...text, targets: ['snes', 'coleco'], as: ['bg', 'tiles', 'mode7', 'screen'] },
  pad: { ...flag, targets: ['snes', 'coleco'], as: pictures },
  merge: { ...flag, targets: ['snes', 'coleco'], as: pictures },
  frame: { ...dimensions, targets: ['snes', 'coleco'], as: ['sprites'] },
  object: { ...oneOf(8, 16, 32, 64), targets: ['snes', 'coleco'], as: ['sprites'] },
  tileOffset: { ...integer(0, 1023), targets: ['snes', 'coleco'], as: ['bg', 'tiles', 'sprites', 'mode7'] },
  metasprites: { ...flag, targets: ['snes', 'coleco'], as: ['sprites'] },
} satisfies Record<string, Parameter<unknown>>
