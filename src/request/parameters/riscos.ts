import { flag, integer, type Parameter, several, text, type ValueKind } from './kinds.ts'

const spriteName: ValueKind<string> = {
  takes: 'up to 12 Latin-1 characters without spaces',
  parse: (value) => (/^[!-~¡-ÿ]{1,12}$/.test(value) ? value.toLowerCase() : undefined),
}

/** The only resolutions that RISC OS can plot. */
const dpi: ValueKind<{ width: number; height: number }> = {
  takes: '22, 45, 90 or 180, or two of them as in 90x45',
  parse(value) {
    const match = /^(22|45|90|180)(?:x(22|45|90|180))?$/.exec(value)
    return match ? { width: Number(match[1]), height: Number(match[2] ?? match[1]) } : undefined
  },
}

const inSprites = { targets: ['riscos'], as: ['sprite'] } as const
const inPictures = { targets: ['riscos'], as: ['sprite', 'pixels'] } as const

export const riscos = {
  mode: { ...integer(0, 53), ...inPictures },
  dpi: { ...dpi, ...inSprites },
  mask: { ...flag, ...inPictures },
  with: { ...several(text), ...inSprites },
  spriteName: { ...several(spriteName), ...inSprites },
} satisfies Record<string, Parameter<unknown>>
