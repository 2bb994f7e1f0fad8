// The lossy stage: resizes a picture, has the target fit it, and keeps it within `maxBytes`.
import { codecNames } from '../codecs/codec.ts'
import { UsageError } from '../errors.ts'
import { type PackedPart, packingSize } from '../link/packed.ts'
import type { Content, Source } from '../loaders/content.ts'
import { encodePng } from '../loaders/png/encode.ts'
import { isLossy } from '../request/parameters/lossy.ts'
import type { Query } from '../request/query.ts'
import type { Settings } from '../request/settings.ts'
import { converters } from '../targets/converters.ts'
import { splitFileList } from '../targets/file-list.ts'
import { fitters } from '../targets/fitters.ts'
import { overBudgetError, searchBudget } from '../targets/lossy/budget.ts'
import { resizePicture } from '../targets/lossy/resize.ts'
import { scorePicture } from '../targets/lossy/score.ts'
import { describeSupport } from '../targets/machines.ts'
import type { Conversion } from '../targets/target.ts'
import { packArrangements } from './arrange.ts'
import { Packer } from './packer.ts'

/** Converts exactly, or as closely as the machine allows when the query asks for that. */
export function convertOrFit(source: Source, settings: Settings, onProgress?: (fraction: number) => void): Conversion {
  const { query } = source
  if (!isLossy(query)) {
    if (query.resize) throw new UsageError('resize changes colours, so it needs fit\nAdd fit or dither.')
    return converters[settings.target].convert(source)
  }
  if (query.fit === false) {
    throw new UsageError('dither, maxTiles and maxBytes change colours, which fit=false forbids\nRemove fit=false.')
  }
  const effort = query.effort ?? settings.effort
  const packer = new Packer(query, settings)
  // Nobody knows how many trials a budget will take, so each is given a share of the progress that is left.
  const share = query.maxBytes ? 0.25 : 1
  let done = 0
  const fitter = fitters[settings.target](withResizing(source), {
    effort,
    codecs:
      query.codec === 'auto'
        ? codecNames.filter((codec) => describeSupport(codec, settings).isOpenToAuto)
        : [query.codec],
    onProgress: (fraction) => onProgress?.(done + (1 - done) * share * fraction),
  })
  const attempt = (bitCost: number) => {
    const result = fitter(bitCost)
    const bytes = Math.min(...packArrangements(result, packer).map(fewestBytes))
    done += (1 - done) * share
    return { bitCost, result, bytes }
  }
  const { reference, ...conversion } = query.maxBytes ? searchBudget(attempt, query.maxBytes, effort).result : fitter(0)
  const score = scorePicture(reference, conversion.expected)
  return { ...conversion, fitting: { ...score, sourcePng: encodePng(reference) } }
}

/** `resize` applies to the asset and to the pictures that share its tiles. */
function withResizing(source: Source): Source {
  const { resize, tileset } = source.query
  if (!resize) return source
  const resized = (content: Content) => {
    if (content.kind === 'picture') return { kind: 'picture', picture: resizePicture(content.picture, resize) } as const
    throw new UsageError('the file is already converted, so it cannot be resized\nRemove resize.')
  }
  const load = tileset && splitFileList(tileset).length > 1 ? (path: string) => resized(source.load(path)) : source.load
  return { ...source, art: resized(source.art), load }
}

const smallestSize = ({ packings }: PackedPart) => Math.min(...packings.map(packingSize))
const fewestBytes = (parts: PackedPart[]) => parts.reduce((sum, part) => sum + smallestSize(part), 0)

/** Leaves the linker only the choices that are within `maxBytes`, since it may prefer a smaller depacker. */
export function keepWithinBudget(arrangements: PackedPart[][], { maxBytes }: Query): PackedPart[][] {
  if (!maxBytes) return arrangements
  const within = arrangements.filter((parts) => fewestBytes(parts) <= maxBytes)
  if (within.length === 0) throw overBudgetError(Math.min(...arrangements.map(fewestBytes)), maxBytes)
  return within.map((parts) => {
    const spare = (maxBytes - fewestBytes(parts)) / parts.length
    return parts.map((part) => ({
      ...part,
      packings: part.packings.filter((packing) => packingSize(packing) <= smallestSize(part) + spare),
    }))
  })
}
