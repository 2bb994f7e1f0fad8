// Palettes that are written as text: JASC, GIMP, Paint.NET, and plain lists of hexadecimal or decimal colours.
import { AssetError } from '../../errors.ts'
import type { Palette } from '../content.ts'
import { checkCount, cutOff } from '../damage.ts'

interface Line {
  number: number
  text: string
}

/** Three decimal levels. Aseprite adds a fourth for alpha, and GIMP adds the colour's name. */
const DECIMAL = /^(\d{1,3})[\s,]+(\d{1,3})[\s,]+(\d{1,3})(?:[\s,]|$)/
const HEXADECIMAL = /^(?:#|0x|\$)?([0-9a-f]{6}|[0-9a-f]{8})(?:\s*(?:;|\/\/).*)?$/i
/** A rule of the style sheet that GIMP exports. */
const CSS_RULE = /\{\s*color:\s*rgb\(([\d\s,]+)\)/

export const hasPaletteHeading = (text: string) => /^\s*(JASC-PAL|GIMP Palette|;\s*paint\.net)/i.test(text)

/** Every line must be understood, because leaving one out would renumber the colours after it. */
export function readTextPalette(source: string): Palette {
  const lines = splitLines(source)
  const heading = lines.at(0)?.text ?? ''
  if (/^JASC-PAL/i.test(heading)) return readJasc(lines)
  if (/^GIMP Palette/i.test(heading)) return readGimp(lines)
  if (/^[<{]/.test(heading)) {
    throw new AssetError(
      `the file is ${heading[0] === '<' ? 'XML' : 'JSON'}, which is not read as a palette\nExport it as a .gpl or .hex file.`,
    )
  }
  return readList(lines)
}

/** The lines that are not blank. MS-DOS programs end a text with Ctrl-Z, and some pad it with zeros. */
function splitLines(source: string): Line[] {
  const lines: Line[] = []
  let number = 1
  for (const [match] of source.split('\x1a', 1)[0].matchAll(/[^\r\n\0]+|\r\n?|\n/g)) {
    if (match[0] === '\r' || match[0] === '\n') number++
    else if (match.trim()) checkCount(lines.push({ number, text: match.trim() }), 'lines')
  }
  return lines
}

function readJasc([, version, declared, ...rows]: Line[]): Palette {
  if (!declared) throw cutOff('JASC palette', 'before its number of colours')
  if (!/^\d+$/.test(version.text)) throw badLine(version, 'a version such as 0100')
  if (!/^\d+$/.test(declared.text)) throw badLine(declared, 'the number of colours')
  const count = Number(declared.text)
  const listed = rows.filter(({ text }) => !/^[#;]/.test(text))
  const colours = listed.slice(0, count).map(readDecimal)
  const mismatch = `line ${declared.number} declares ${declared.text} colours, but the file lists ${listed.length}`
  if (listed.length < count) throw new AssetError(`${mismatch}\nAdd the missing colours, or correct the number.`)
  return { colours, warnings: listed.length > count ? [`${mismatch}, so the rest are left out`] : [] }
}

function readGimp([, ...lines]: Line[]): Palette {
  const rows = lines.filter(({ text }) => !/^(#|(Name|Columns|Channels):)/i.test(text))
  return { colours: rows.map(readDecimal) }
}

function readList(lines: Line[]): Palette {
  const rows = lines.filter(({ text }) => !/^(;|\/\/|\/\*.*\*\/$|#(\s|$))/.test(text))
  if (rows.length > 0 && CSS_RULE.test(rows[0].text)) {
    return {
      colours: rows.map((row) => readDecimal({ ...row, text: CSS_RULE.exec(row.text)?.[1].trim() ?? row.text })),
    }
  }
  if (rows.length > 0 && DECIMAL.test(rows[0].text)) return { colours: rows.map(readDecimal) }
  const values = rows.map((row) => {
    const digits = HEXADECIMAL.exec(row.text)?.[1]
    if (!digits) throw badLine(row, 'a colour such as ff8000')
    return digits.toLowerCase()
  })
  const start = isAlphaFirst(values, hasPaletteHeading(lines.at(0)?.text ?? '')) ? -6 : 0
  return { colours: values.map((digits) => Number.parseInt(digits.slice(start).slice(0, 6), 16)) }
}

/** Paint.NET writes eight digits as aarrggbb, and style sheets as rrggbbaa. Alpha is the end that is more often ff. */
function isAlphaFirst(values: string[], isPaintNet: boolean): boolean {
  const long = values.filter((digits) => digits.length === 8)
  const opaqueFirst = long.filter((digits) => digits.startsWith('ff')).length
  const opaqueLast = long.filter((digits) => digits.endsWith('ff')).length
  return isPaintNet || opaqueFirst >= opaqueLast
}

function readDecimal(line: Line): number {
  const levels = DECIMAL.exec(line.text)?.slice(1).map(Number)
  if (!levels || levels.some((level) => level > 255)) throw badLine(line, 'three numbers from 0 to 255')
  return (levels[0] << 16) | (levels[1] << 8) | levels[2]
}

function badLine({ number, text }: Line, expected: string): AssetError {
  return new AssetError(
    `line ${number} should be ${expected}, but is ${JSON.stringify(text.slice(0, 40))}\nCorrect it, or export the palette again.`,
  )
}
