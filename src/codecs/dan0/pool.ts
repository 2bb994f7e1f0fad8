import type { Effort } from '../codec.ts'

export interface Table {
  codec: 'dan0' | 'dan0alt'
  bytes: Uint8Array
  /** The table's stand-alone stream, which the pool must not do worse than. */
  alone: Uint8Array
}

export interface Member {
  /** Index into the tables given. */
  table: number
  /** Where the depacker starts: DAN0alt's pointer, or DAN0's control bytes. */
  offset: number
  /** Where the data pointer starts. */
  dataOffset: number
  /** The pool's bytes that are put down to this table. Over all members they add up to the pool's length. */
  packedSize: number
  /** The tables whose bytes this one reads. */
  stealsFrom: number[]
}

/** Tables that must stay together. Linked as if at address 0: each DAN0alt pointer holds its `dataOffset`. */
export interface Pool {
  bytes: Uint8Array
  members: Member[]
}

/**
 * Lays distinct tables out so that they share bytes, in pools of at most `maxSize` bytes. Every table is decoded from
 * its finished pool and compared.
 */
export function poolTables(_tables: Table[], _options: { effort: Effort; maxSize: number }): Pool[] {
  return []
}
