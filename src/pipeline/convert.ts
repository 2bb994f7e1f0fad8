import { AssetError } from '../errors.ts'
import type { Art, Content, MapTables, SourceFile } from '../loaders/content.ts'
import { createSource } from '../loaders/source.ts'
import { checkQueryFor, type Query } from '../request/query.ts'
import type { TargetName } from '../request/settings.ts'
import { converters } from '../targets/converters.ts'
import { convertEngineMap } from '../targets/snes/map-engine.ts'
import type { Conversion, Converter, Part } from '../targets/target.ts'
import { verifyByDrawing } from './verify.ts'

/** Turns what a file holds into parts, and refuses parts that the target has no room for. */
export function convert(
  content: Content,
  file: SourceFile,
  query: Query,
  target: TargetName,
  convertArt = converters[target].convert,
): Conversion {
  const convertLoadedArt = (art: Art, artQuery: Query) => convertWithSource(art, file, artQuery, target, convertArt)
  const converted =
    content.kind === 'engineMap'
      ? convertEngineMap(content.map, query, (picture, own) => convertLoadedArt({ kind: 'picture', picture }, own))
      : convertContent(content, query, convertLoadedArt)
  const conversion = content.tables ? addTables(converted, content.tables) : converted
  return { ...conversion, warnings: [...conversion.warnings, ...checkRoom(conversion.parts, query, target)] }
}

/** Refuses parts that no cartridge can hold, and gives warnings for those that are too large to unpack whole. */
function checkRoom(parts: Part[], query: Query, target: TargetName): string[] {
  const warnings: string[] = []
  const { rom, memory } = converters[target].room
  for (const { name, bytes } of parts) {
    const subject = `its ${bytes.length} bytes of ${name}`
    if (bytes.length === 0)
      throw new AssetError(`its ${name} part is empty\nPut something in the file, or remove the import.`)
    if (bytes.length > rom)
      throw new AssetError(`${subject} cannot fit the target ${target}, which holds at most ${rom}\nUse less data.`)
    if (bytes.length > memory && query.codec !== 'store' && !query.chunk) {
      warnings.push(
        `${subject} are more than the ${memory} that the machine can unpack into; with chunk=N the game can take a piece at a time`,
      )
    }
  }
  return warnings
}

type ConvertArt = Converter['convert']

type PlainContent = Exclude<Content, { kind: 'engineMap' }>

function convertContent(content: PlainContent, query: Query, convertArt: (art: Art, query: Query) => Conversion) {
  // A converter must not meet parameters that contradict as=, but only it knows the default.
  if (query.as) checkQueryFor(query, query.as)
  const isArt = content.kind === 'picture' || content.kind === 'tiles' || content.kind === 'screen'
  const conversion = isArt ? convertArt(content, query) : convertData(content)
  checkQueryFor(query, conversion.as)
  return conversion
}

/** What is not art is the same on every machine. */
function convertData(content: Exclude<PlainContent, Art>): Conversion {
  const data = (as: string, part: Omit<Part, 'name'>, facts = {}) => ({
    as,
    parts: [{ name: 'data', ...part }],
    facts,
    warnings: [],
  })
  switch (content.kind) {
    case 'bytes':
      return data('bytes', { bytes: content.bytes })
    case 'samples': {
      const { bytes, bits, channels, rate } = content
      return data('bytes', { bytes, shape: { kind: 'samples', bits, channels } }, { bits, channels, rate })
    }
    case 'level': {
      const { bytes, width, height, bytesPerCell } = content
      const shape = { kind: 'cells', width, bytesPerCell } as const
      return data('level', { bytes, words: bytesPerCell === 2 || undefined, shape }, { width, height, bytesPerCell })
    }
  }
}

function convertWithSource(
  art: Art,
  file: SourceFile,
  query: Query,
  target: TargetName,
  convertArt: ConvertArt,
): Conversion {
  const warnings: string[] = []
  try {
    const conversion = verifyByDrawing(convertArt(createSource(file, art, query, target, warnings)), converters[target])
    return { ...conversion, warnings: [...warnings, ...conversion.warnings] }
  } catch (error) {
    // An unmatched key colour, an enlarged picture or a misread palette may well be the cause.
    const clues = [...(art.warnings ?? []), ...(art.notes ?? []), ...warnings].map(
      (warning) => `\nNote that ${warning}.`,
    )
    if (error instanceof AssetError) error.message += clues.join('')
    throw error
  }
}

/** The tables are stored unpacked, so that a game can look things up in them where they lie. */
function addTables(conversion: Conversion, { parts, facts }: MapTables): Conversion {
  const clash = Object.keys(facts).find((name) => name in conversion.facts)
  if (clash)
    throw new AssetError(
      `a constant of the map would be called ${clash}, which is taken\nIn Tiled, rename what it is named after.`,
    )
  const stored = parts.map((part): Part => ({ ...part, stored: true }))
  return { ...conversion, parts: [...conversion.parts, ...stored], facts: { ...conversion.facts, ...facts } }
}
