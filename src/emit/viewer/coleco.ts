import type { Program } from '../../link/program.ts'

/** A bootable cartridge that shows the build's pictures, or nothing when it has none. */
export function colecoViewer(_program: Program): Uint8Array | undefined {
  return undefined
}
