// `fit`, `dither`, `maxTiles` and `maxBytes`: changes a picture until the VDP can show it, and converts that exactly.

import { sameBytes } from '../../../codecs/bytes.ts'
import type { Effort } from '../../../codecs/codec.ts'
import { AssetError, UsageError } from '../../../errors.ts'
import type { Picture, Source } from '../../../loaders/content.ts'
import { within } from '../../../loaders/damage.ts'
import type { Query } from '../../../request/query.ts'
import { spriteGrid } from '../../grid.ts'
import { checkTilesetLimits, notInTilesetError } from '../../lossy/checks.ts'
import type { FitOptions, Fitter } from '../../lossy/fitter.ts'
import type { Conversion } from '../../target.ts'
import { BANK_TILES, type BankRules, bankOfCell } from '../background.ts'
import { numberColours } from '../colours.ts'
import { loadGivenPalette } from '../given-palette.ts'
import { chooseBankRules, hasNames, type PictureKind } from '../kinds.ts'
import { drawArt, warnOfLostSprites, withNativeKind } from '../native.ts'
import { checkPicture, convertDrawing } from '../picture.ts'
import { cutGivenTiles, type Drawing } from '../tiled.ts'
import { cutTiles, tileKey } from '../tiles.ts'
import { loadTilesetPictures, type TilesetFiles } from '../tileset.ts'
import { chooseTiles, listShownTiles, mergeCells, type PaintedCell, repaintTiles } from './merge.ts'
import { finishPainting, paintPicture, type RowPainting } from './paint.ts'
import { buildNumberedReference, type Reference } from './reference.ts'
import { fitSheet } from './sheet.ts'

/** A photograph of more pixels than this, about 21 screens, has surely not been resized yet. */
const MOST_PHOTO_PIXELS = 1024 * 1024
/**
 * Rounds of repainting the merged tiles of a photograph and choosing among them. Doubling the figure for `normal` gains
 * under 0.1 dB on the `fit-coleco` pictures.
 */
const ROUNDS: Record<Effort, number> = { fast: 1, normal: 4, max: 12 }

export function fitColeco(source: Source, options: FitOptions): Fitter<Conversion> {
  const { query } = withNativeKind(source)
  const given = loadGivenPalette(source)
  const picture = drawArt(source.art, given?.colours)
  const as = checkPicture(picture, query)
  const tileset = loadTilesetPictures(source, given?.colours)
  checkCombination(query, tileset)
  const refer = (other: Picture) => checkPhotoSize(buildNumberedReference(other, given?.colours, query))
  const reference = refer(picture)

  const convert = (bitCost: number): Conversion => {
    const paint = (other: Reference) => paintPicture(other, query, options, bitCost)
    if (as === 'sprites') {
      const numbers = fitSheet(reference, spriteGrid(picture, query), Boolean(query.dither), bitCost)
      return convertDrawing({ source: reference.picture, numbers, palette: reference.palette, warnings: [] }, as, query)
    }
    if (!tileset) return convertDrawing(limitTiles([paint(reference)], as, query, options.effort)[0], as, query)
    if (tileset.members.length === 1) {
      const [{ path, picture: sheet }] = tileset.members
      const tiles = within(path, () => numberColours(sheet, given?.colours), sheet)
      const drawing = drawWithGivenTiles(paint(reference), path, tiles, query)
      return convertDrawing(drawing, as, query, { ...tileset, members: [{ path, picture: tiles }] })
    }
    const paintings = tileset.members.map((member) => paint(refer(member.picture)))
    const drawings = limitTiles(paintings, as, query, options.effort)
    const members = tileset.members.map(({ path }, i) => ({ path, picture: drawings[i] }))
    return convertDrawing(drawings[findOwnMember(picture, tileset)], as, query, { ...tileset, members })
  }
  return (bitCost) => {
    const conversion = convert(bitCost)
    const warnings = [...(given?.warnings ?? []), ...warnOfLostSprites(source.art), ...conversion.warnings]
    return { ...conversion, warnings, expected: conversion.expected as Picture, reference: reference.picture }
  }
}

function checkCombination(query: Query, tileset?: TilesetFiles<Picture>): void {
  const { overlay, maxTiles } = query
  if (overlay && (maxTiles || tileset)) {
    throw new UsageError(
      `tiles that lie under sprites cannot be merged or swapped\nRemove overlay, or ${maxTiles ? 'maxTiles' : 'tileset'}.`,
    )
  }
  checkTilesetLimits(query, tileset?.members.length === 1)
}

function checkPhotoSize(reference: Reference): Reference {
  const { width, height } = reference.picture
  if (reference.isArt || width * height <= MOST_PHOTO_PIXELS) return reference
  throw new AssetError(
    `the picture is ${width}x${height}, and one that is not in the console's colours can be fitted up to ${MOST_PHOTO_PIXELS} pixels\n` +
      'Add resize=256x192 to make it a screen.',
  )
}

function findOwnMember(picture: Picture, { members }: TilesetFiles<Picture>): number {
  const viewPixelBytes = ({ pixels }: Picture) => new Uint8Array(pixels.buffer, pixels.byteOffset, pixels.byteLength)
  const own = members.findIndex(
    (member) =>
      member.picture.width === picture.width && sameBytes(viewPixelBytes(member.picture), viewPixelBytes(picture)),
  )
  if (own >= 0) return own
  throw notInTilesetError()
}

function listCells(painting: RowPainting, { banked }: BankRules): PaintedCell[] {
  const { painter, rate } = painting
  const columns = painter.canvas.width / 8
  return cutTiles(finishPainting(painting), painter.canvas).map((tile, cell) => {
    const top = painter.findStoredRow(8 * cell)
    return { painter, rate, top, bank: bankOfCell(cell, columns, banked), tile }
  })
}

const drawCells = (painting: RowPainting, cells: PaintedCell[]) => ({
  ...finishPainting(painting),
  cells: cells.map(({ tile }) => tile),
})

/** Finishes the pictures that share a tile set, merging tiles if there are more than `maxTiles` or a bank holds. */
function limitTiles(paintings: RowPainting[], as: PictureKind, query: Query, effort: Effort): Drawing[] {
  if (!hasNames(as, query) || query.merge === false || query.overlay) return paintings.map(finishPainting)
  const rules = chooseBankRules(Math.max(...paintings.map(({ reference }) => reference.picture.height)), as, query)
  const cellsByPicture = paintings.map((painting) => listCells(painting, rules))
  const cells = cellsByPicture.flat()
  const counts = listShownTiles(cells).map((tiles) => new Set(tiles.map(tileKey)).size)
  const perBank = BANK_TILES - rules.tileOffset
  const total = Math.min(query.maxTiles ?? Number.POSITIVE_INFINITY, counts.length * perBank)
  if (total < counts.length) {
    throw new UsageError(`each third needs a tile, so maxTiles cannot be ${total}\nUse banks=1, or more tiles.`)
  }
  if (Math.max(...counts) > perBank || counts.reduce((sum, count) => sum + count) > total) {
    const isArt = paintings.every(({ reference, rate }) => reference.isArt && !rate)
    mergeCells(cells, total, perBank, !isArt && Boolean(query.dither))
    for (let round = 0; round < ROUNDS[effort] && !isArt; round++) {
      if (round > 0) chooseTiles(cells, listShownTiles(cells))
      repaintTiles(cells, query.dither === 'ordered')
    }
  }
  return paintings.map((painting, i) => drawCells(painting, cellsByPicture[i]))
}

function drawWithGivenTiles(painting: RowPainting, path: string, tiles: Drawing, query: Query): Drawing {
  const { banks, rules } = cutGivenTiles(path, tiles, painting.reference.picture, query)
  const cells = listCells(painting, rules)
  const keys = banks.map((bank) => new Set(bank.map(tileKey)))
  const missing = cells.filter(({ bank, tile }) => !keys[bank]?.has(tileKey(tile)))
  // A dithered choice depends on the cells around, so it is made again once they have all been chosen.
  for (let round = 0; round < (query.dither ? 2 : 1); round++) chooseTiles(missing, banks)
  return drawCells(painting, cells)
}
