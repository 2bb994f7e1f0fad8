import type { Query } from '../request/query.ts'
import type { Content, SourceFile } from './content.ts'

/** Finds out what a file is and reads it. `as=bytes` takes any file as it is. */
export function load(file: SourceFile, _query: Query): Content {
  return { kind: 'bytes', bytes: file.bytes }
}
