import { colourDistance } from '../../loaders/content.ts'
import { formatColour } from '../../request/wording.ts'

/** The number of the see-through colour. Black is 1. */
export const SEE_THROUGH = 0

export const colourNames = [
  ...['see-through', 'black', 'medium green', 'light green', 'dark blue', 'light blue', 'dark red', 'cyan'],
  ...['medium red', 'light red', 'dark yellow', 'light yellow', 'dark green', 'magenta', 'grey', 'white'],
]

export const parsePalette = (colours: string) => [0, ...colours.split(' ').map((hex) => Number.parseInt(hex, 16))]

/** The TMS9918 puts out an analogue signal, so every tool has its own idea of the 15 colours. */
export const palettes = {
  mame: parsePalette(
    '000000 21c842 5edc78 5455ed 7d76fc d4524d 42ebf5 fc5554 ff7978 d4c154 e6ce80 21b03b c95bba cccccc ffffff',
  ),
  tmscolor: parsePalette(
    '000000 25c545 62da7a 5557e8 7d77f8 d0534e 47eaf2 f85756 ff7b7a d3c058 e5cd83 25ad3d c75db8 cccccc ffffff',
  ),
  oldTmscolor: parsePalette(
    '000000 20c220 61e261 2020e2 4061e2 a12020 40c2e2 e22020 e46264 c2c220 c2c281 208120 c220e2 a1a1a1 e2e2e2',
  ),
  gearcoleco: parsePalette(
    '000800 00f101 32fb41 434cff 706eff ee4b1c 09ffff ff4e1f ff7041 d3d500 e4dd34 00d100 db4fd3 c1d4be f4fff1',
  ),
  msx: parsePalette(
    '000000 3eb849 74d07d 5955e0 8076f1 b95e51 65dbef db6559 ff897d ccc35e ded087 3aa241 b766b5 cccccc ffffff',
  ),
  msx2: parsePalette(
    '000000 24db24 6dff6d 2424ff 496dff b62424 49dbff ff2424 ff6d6d dbdb24 dbdb92 249224 db49b6 b6b6b6 ffffff',
  ),
}

export type PaletteName = keyof typeof palettes

export const builtInPalettes = Object.values(palettes)

export const isPaletteName = (name: string): name is PaletteName => Object.hasOwn(palettes, name)

/** A palette as text, for a conversion's layout. Colour 0 is left out, as it has no colour of its own. */
export const formatPalette = (palette: number[]) => palette.slice(1).map(formatColour).join(' ')

/** A colour further than this from every known one, as a squared distance, was not meant to be one of them. */
export const FAR = 40 ** 2

export interface ColourMatch {
  number: number
  distance: number
}

/** The nearest of a palette's colours 1 to 15. */
export function findNearestColour(palette: number[], rgb: number): ColourMatch {
  const best = { number: 1, distance: Number.POSITIVE_INFINITY }
  for (let number = 1; number < 16; number++) {
    const distance = colourDistance(palette[number], rgb)
    if (distance >= best.distance) continue
    best.number = number
    best.distance = distance
  }
  return best
}

/** Whether some tool draws the console's colour `number` much like this. */
export const resemblesColour = (rgb: number, number: number) =>
  number < 16 && builtInPalettes.some((palette) => colourDistance(palette[number], rgb) <= FAR)
