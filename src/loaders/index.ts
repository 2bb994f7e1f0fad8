import type { Query } from '../request/query.ts'
import type { Content, SourceFile } from './content.ts'
import { isPng } from './png/chunks.ts'
import { decodePng } from './png/decode.ts'
import { keyOut, toPicture } from './raster.ts'

/** Finds out what a file is and reads it. `as=bytes` takes any file as it is. */
export function load(file: SourceFile, query: Query): Content {
  if (query.as === 'bytes' || !(isPng(file.bytes) || /\.png$/i.test(file.name))) {
    return { kind: 'bytes', bytes: file.bytes }
  }
  const raster = decodePng(file.bytes)
  if (query.transparent !== undefined) keyOut(raster, query.transparent)
  return { kind: 'picture', picture: toPicture(raster) }
}
