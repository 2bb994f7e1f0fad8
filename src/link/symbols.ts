import { codecNames } from '../codecs/codec.ts'
import { toLabel } from '../request/label.ts'
import { chunkTableLabel, descriptorLabel, valuesLabel } from './calls.ts'
import {
  allParts,
  chunkedParts,
  describedParts,
  type Group,
  type LinkedAsset,
  type LinkedAssets,
  type LinkedPart,
  type Program,
} from './program.ts'

const snakeCase = (name: string) => toLabel(name.replace(/[A-Z]/g, '_$&').toLowerCase())

/** An asset's constants, the same in every assembler and in C. A codec's number is its place in `codecNames`. */
export function listConstants(asset: LinkedAsset): [name: string, value: number][] {
  const constants = Object.entries(asset.facts).map(([name, value]): [string, number] => [
    `${asset.label}_${snakeCase(name)}`,
    value,
  ])
  for (const { label, bytes, packedSize, codec, chunk, pieces } of asset.parts) {
    constants.push([`${label}_size`, bytes.length], [`${label}_packed_size`, packedSize])
    constants.push([`${label}_codec`, codecNames.indexOf(codec)])
    if (chunk) constants.push([`${label}_chunk_size`, chunk], [`${label}_chunk_count`, pieces.length])
  }
  return constants
}

/** Where the labels of a part's streams fall. A part in several pieces has its own on the first. */
export const placeLabels = ({ label, pieces }: LinkedPart) => [
  ...(pieces.length > 1 ? [{ name: label, block: pieces[0].block, offset: pieces[0].offset }] : []),
  ...pieces.flatMap(({ label: name, block, offset, dataOffset }) => [
    { name, block, offset },
    ...(dataOffset === undefined ? [] : [{ name: valuesLabel(name), block, offset: dataOffset }]),
  ]),
]

/** The labels that `assets.s` exports for the streams. */
export const listLabels = (program: LinkedAssets): string[] =>
  allParts(program).flatMap((part) => placeLabels(part).map(({ name }) => name))

/** Every label of data that `assets.s` exports: streams, chunk tables, descriptors and the groups' tables of them. */
export const listDataLabels = (program: Pick<Program, 'assets' | 'groups'>): string[] => [
  ...listLabels(program),
  ...chunkedParts(program).map(chunkTableLabel),
  ...describedParts(program).map(descriptorLabel),
  ...program.groups.flatMap(({ tables }) => tables.map(({ label }) => label)),
]

export const listGroupConstants = ({ label, members }: Group): [name: string, value: number][] => [
  [`${label}_count`, members.length],
  ...members.map((member, index): [string, number] => [`${member}_index`, index]),
]
