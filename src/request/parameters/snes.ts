import { colour, either, flag, integer, oneOf, type Parameter, several, type ValueKind } from './kinds.ts'

const targets = ['snes'] as const
const pictures = ['bg', 'tiles', 'sprites', 'mode7']
const entry = integer(0, 255)

/** Palette entries that stay where they are: the file's own, or one that is given a colour of the picture. */
export interface Pin {
  first: number
  last: number
  colour?: number
}

const pin: ValueKind<Pin> = {
  takes: 'a palette entry (5), a range of them (8-11) or a colour with its entry (ff8000:5)',
  parse(text) {
    const match = /^(?:([0-9a-f]{6}):(\w+)|(\w+)(?:-(\w+))?)$/i.exec(text)
    if (!match) return undefined
    const from = match[2] ?? match[3]
    const first = entry.parse(from)
    const last = entry.parse(match[4] ?? from)
    if (first === undefined || last === undefined || last < first) return undefined
    return { first, last, colour: colour.parse(match[1] ?? '') }
  },
}

const level = integer(0, 3)
const priority: ValueKind<number> = {
  takes: `no value, or ${level.takes}`,
  parse: (text) => level.parse(text || '1'),
}

export const snes = {
  map: { ...oneOf('screens', 'rows'), targets, as: ['bg', 'tiles', 'mode7'] },
  backdrop: { ...either(colour, oneOf('auto')), targets },
  clearFirstEntries: { ...either(flag, oneOf('warn')), choices: ['true', 'false', 'warn'], targets },
  tile: { ...oneOf<8 | 16 | '16x8'>(8, 16, '16x8'), targets, as: ['bg', 'tiles'] },
  flip: { ...flag, targets, as: ['bg', 'tiles', 'sprites'] },
  paletteOffset: { ...integer(0, 7), targets, as: ['bg', 'tiles', 'sprites'] },
  maxPalettes: { ...integer(1, 8), targets, as: ['bg', 'tiles', 'sprites'] },
  priority: { ...priority, targets, as: ['bg', 'tiles', 'sprites'] },
  metaspriteFormat: { ...oneOf('oam', 'pvsneslib'), targets, as: ['sprites'] },
  pin: { ...several(pin), targets, as: pictures },
} satisfies Record<string, Parameter<unknown>>
