import type { Picture } from '../loaders/content.ts'
import { loadContent } from '../loaders/index.ts'
import { isLossy } from '../request/parameters/lossy.ts'
import { parseRequest } from '../request/request.ts'
import type { TargetName } from '../request/settings.ts'
import { converters } from '../targets/converters.ts'
import { convert } from './convert.ts'
import { readInput, sourceFile } from './files.ts'

/** A preview is drawn on the main thread, which anything larger would keep from the build. */
const MOST_FILE_BYTES = 2 ** 20
const MOST_PIXELS = 2 ** 20

/** An import's picture as its file now has it, without fitting or packing. */
export function drawPreview(id: string, root: string, target: TargetName): Picture | undefined {
  const { path, query } = parseRequest(id, root, target)
  const bytes = readInput(path)
  if (bytes.length > MOST_FILE_BYTES || query.resize) return undefined
  const file = sourceFile(path, bytes, {})
  const content = loadContent(file, query, target)
  if (content.kind === 'picture') return content.picture.pixels.length > MOST_PIXELS ? undefined : content.picture
  const isConverted = (content.kind === 'screen' || content.kind === 'tiles') && !isLossy(query)
  return isConverted ? converters[target].render(convert(content, file, query, target)) : undefined
}
