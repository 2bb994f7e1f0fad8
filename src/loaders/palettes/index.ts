import { AssetError } from '../../errors.ts'
import { isAseprite, parseAseprite } from '../aseprite/parse.ts'
import { CLEAR, type Palette, type SourceFile } from '../content.ts'
import { checkPresent } from '../damage.ts'
import { nameForeignFormat } from '../foreign.ts'
import { detectFormat } from '../formats.ts'
import { loadPicture } from '../index.ts'
import { decodeIfText, decodeLeniently } from '../text.ts'
import { readBarePalette, readSignedPalette } from './binary.ts'
import { readPicturePalette } from './swatch.ts'
import { hasPaletteHeading, readTextPalette } from './text.ts'

interface Options {
  /** The colour that is see-through in a picture. */
  key?: number
  /** The file is the picture that is being converted, so it is no enlarged swatch. */
  isAsset?: boolean
}

/** The colours that a file lists. Gives nothing for a true-colour picture that is not a swatch. */
export function loadPalette(file: SourceFile, options: Options = {}): Palette | undefined {
  checkPresent(file.bytes)
  const palette = readPalette(file, options)
  if (palette?.colours.length === 0) throw new AssetError('the palette has no colours\nExport it again.')
  return palette
}

function readPalette(file: SourceFile, { key, isAsset }: Options): Palette | undefined {
  const { bytes, name } = file
  const colours = readSignedPalette(bytes, name)
  if (colours) return { colours }
  const format = detectFormat(file, { needsPicture: true })
  if (format && 'draw' in format) {
    const picture = loadPicture(file, key)
    if (isAseprite(bytes) && picture.pixels.every((rgb) => rgb === CLEAR)) {
      return { colours: parseAseprite(bytes).frames[0].palette.map((colour) => colour & 0xffffff) }
    }
    return readPicturePalette(picture, !isAsset)
  }
  if (format) throw notAPalette(format.called)
  const lenient = decodeLeniently(bytes)
  const text = hasPaletteHeading(lenient) || /\.(gpl|hex|txt)$/i.test(name) ? lenient : decodeIfText(bytes)
  if (text !== undefined) return readTextPalette(text)
  const foreign = nameForeignFormat(file)
  const bare = foreign ? undefined : readBarePalette(bytes, name)
  if (!bare) throw notAPalette(foreign ?? `${bytes.length} bytes of an unknown kind`)
  return bare
}

function notAPalette(actual: string): AssetError {
  return new AssetError(
    `the file is not a palette that can be read: it is ${actual}\n` +
      'Use a .gpl, .hex, .pal, .act, .aco, .ase, .txt or .tpl palette, a picture, or up to 512 bytes of SNES colours.',
  )
}
