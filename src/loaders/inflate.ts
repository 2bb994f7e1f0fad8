import { gunzipSync, inflateSync } from 'node:zlib'
import { AssetError } from '../errors.ts'
import { limits } from '../limits.ts'
import { damaged } from './damage.ts'

/** Inflates zlib or gzip data whose size the file has declared, and never takes more memory than that. */
export function inflate(packed: Uint8Array, size: number, format: string): Uint8Array {
  checkInflatedSize(size)
  const isGzip = packed[0] === 0x1f && packed[1] === 0x8b
  let bytes: Uint8Array
  try {
    bytes = (isGzip ? gunzipSync : inflateSync)(packed, { maxOutputLength: Math.max(size, 1) })
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException
    const cause = code === 'ERR_BUFFER_TOO_LARGE' ? `holds more than ${size} bytes` : `cannot be read (${message})`
    throw damaged(format, `its compressed data ${cause}`)
  }
  if (bytes.length !== size) throw damaged(format, `its compressed data holds ${bytes.length} bytes, not ${size}`)
  return bytes
}

export function checkInflatedSize(size: number): void {
  if (size <= limits.inflatedBytes) return
  throw new AssetError(
    `the file unpacks to ${size} bytes or more, which is over the limit of ${limits.inflatedBytes}\nSplit it into smaller ones.`,
  )
}
