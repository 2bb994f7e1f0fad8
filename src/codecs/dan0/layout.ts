import type { Chain } from './chains.ts'
import type { Address } from './decode.ts'
import { bytesOf, hostsOf, overlapOf, POINTER } from './text.ts'

export interface Layout {
  bytes: Uint8Array
  /** The table that each byte is put down to. */
  owners: number[]
  places: (Address & { table: number })[]
}

/** A control table or the data of a chain. */
interface Piece {
  text: string
  /** The tables that it is made of, and where each one's bytes start. */
  shares: { table: number; start: number }[]
  chain: Chain
  /** The piece that it lies inside, and its offset there or, if it has none, in the pool. */
  host?: Piece
  at: number
}

/** Gives every chain and control table a place. Chains are in one pool only if they have bytes in common. */
export function layOut(chains: Chain[]): Layout[] {
  const piecesByChain = new Map(chains.map((chain) => [chain, piecesOf(chain)]))
  const pieces = [...piecesByChain.values()].flat()
  const families = new Map(chains.map((chain) => [chain, [chain]]))
  for (const [guest, { host, at }] of hostsOf(pieces.map(({ text }) => text))) {
    Object.assign(pieces[guest], { host: pieces[host], at })
    const [mine, theirs] = [guest, host].map((piece) => families.get(pieces[piece].chain) as Chain[])
    if (mine === theirs) continue
    theirs.push(...mine)
    for (const chain of mine) families.set(chain, theirs)
  }
  return [...new Set(families.values())].map((family) => join(family.map((chain) => piecesByChain.get(chain) ?? [])))
}

/** The control tables and then the data. The first table's control comes last, as its data may begin with its end. */
function piecesOf(chain: Chain): Piece[] {
  const controls = chain.members.map(({ table, control }) => ({ text: control, shares: [{ table, start: 0 }] }))
  const data = { text: chain.data, shares: chain.members }
  return [...controls.reverse(), data].map((piece) => ({ ...piece, chain, at: 0 }))
}

function join(family: Piece[][]): Layout {
  const owners: number[] = []
  let [text, previous] = ['', '']
  for (const piece of family.flat().filter(({ host }) => !host)) {
    const overlap = overlapOf(previous, piece.text)
    piece.at = text.length - overlap
    text += piece.text.slice(overlap)
    previous = piece.text
    for (const [i, { table }] of piece.shares.entries()) {
      const end = piece.at + (piece.shares[i + 1]?.start ?? piece.text.length)
      while (owners.length < end) owners.push(table)
    }
  }
  const bytes = bytesOf(text)
  const offsetOf = ({ host, at }: Piece) => at + (host?.at ?? 0)
  const places = family.flatMap((pieces) => {
    const [data, ...controls] = pieces.toReversed()
    return data.chain.members.map(({ table, control, dataOffset }, i) => {
      const place = { table, offset: offsetOf(controls[i]), dataOffset: offsetOf(data) + dataOffset }
      if (control[0] === POINTER) bytes.set([place.dataOffset & 255, place.dataOffset >> 8], place.offset)
      return place
    })
  })
  return { bytes, owners, places }
}
