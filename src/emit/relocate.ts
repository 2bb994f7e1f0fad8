import { dataView } from '../codecs/bytes.ts'
import type { Block } from '../link/program.ts'

export type BlockBytes = Pick<Block, 'bytes' | 'pointers'>

/** A block's bytes as a linker would leave them at `address`. */
export function relocateBlock(block: BlockBytes, address: number): Uint8Array {
  const bytes = Uint8Array.from(block.bytes)
  const view = dataView(bytes)
  for (const at of block.pointers) view.setUint16(at, view.getUint16(at, true) + address, true)
  return bytes
}
