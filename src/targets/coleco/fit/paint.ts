// Fits one picture to two colours in each row, as yet with no limit on its tiles.
import type { Effort } from '../../../codecs/codec.ts'
import type { Query } from '../../../request/query.ts'
import type { FitOptions } from '../../lossy/fitter.ts'
import type { Placement } from '../overlay/rows.ts'
import type { Drawing } from '../tiled.ts'
import { ErrorCanvas } from './canvas.ts'
import { paintOrderedRows } from './ordered.ts'
import { overlayArt, overlayPhoto } from './overlay.ts'
import { RowPainter } from './painter.ts'
import { RateModel } from './rate.ts'
import { padReference, type Reference } from './reference.ts'
import { keepRightRows } from './strays.ts'

interface Schedule {
  /** The share of plain error beside the blurred one. Less gives truer colours and more noise. */
  plainWeight: number
  /** Passes whose perturbation falls evenly from `FIRST_PERTURBATION`, and then passes without. */
  perturbed: number
  settling: number
  /** The same under a byte budget, where a pass takes ten times as long. */
  priced: { perturbed: number; settling: number }
}

/** Set by the `fit-coleco` benchmark. */
const SCHEDULES: Record<Effort, Schedule> = {
  fast: { plainWeight: 0.055, perturbed: 2, settling: 2, priced: { perturbed: 0, settling: 1 } },
  normal: { plainWeight: 0.049, perturbed: 16, settling: 3, priced: { perturbed: 0, settling: 3 } },
  max: { plainWeight: 0.047, perturbed: 80, settling: 6, priced: { perturbed: 6, settling: 3 } },
}
/**
 * The size of the random changes in the first perturbed pass. Half or twice this moves the `fit-coleco` pictures by
 * under 0.05 dB.
 */
const FIRST_PERTURBATION = 450

export interface RowPainting {
  reference: Reference
  painter: RowPainter
  rate?: RateModel
  placements?: Placement[]
}

export function paintPicture(reference: Reference, query: Query, options: FitOptions, bitCost: number): RowPainting {
  const padded = padReference(reference)
  const { plainWeight, settling } = SCHEDULES[options.effort]
  const canvas = new ErrorCanvas(padded.picture, reference.palette, query.dither ? plainWeight : undefined)
  const painter = new RowPainter(canvas)
  const rate = bitCost > 0 ? new RateModel(canvas.width / 8, painter.rows.length, bitCost, options.codecs) : undefined

  let placements = query.overlay && reference.isArt && !rate ? overlayArt(painter, padded) : undefined
  if (!rate) keepRightRows(painter, padded)
  if (query.dither === 'ordered') paintOrderedRows(painter, rate)
  else paintPasses(painter, options, rate)
  if (query.overlay && !placements) {
    // Sprites are left out once their bytes are worth more than they add, and they would break up an ordered pattern.
    placements = rate || query.dither === 'ordered' ? [] : overlayPhoto(painter)
    for (let pass = 0; pass < settling && placements.length > 0; pass++) painter.paintPass({ isThorough: true })
  }
  return { reference, painter, rate, placements }
}

function paintPasses(painter: RowPainter, { effort, onProgress }: FitOptions, rate?: RateModel): void {
  if (rate && painter.canvas.blurs) teachOrderedPatterns(painter, rate)
  painter.paintPass({ rate, isThorough: true })
  // Without blur or prices no row depends on another, so one pass finds the best picture.
  if (!painter.canvas.blurs && !rate) return
  const { perturbed, settling } = rate ? SCHEDULES[effort].priced : SCHEDULES[effort]
  for (let pass = 0; pass < perturbed + settling; pass++) {
    onProgress((pass + 1) / (perturbed + settling + 1))
    painter.paintPass({ rate, perturbation: pass < perturbed ? FIRST_PERTURBATION * (1 - pass / perturbed) : 0 })
  }
}

/** Left to itself, a rate model settles on stripes. An ordered dither is as cheap once learnt, and looks better. */
function teachOrderedPatterns(painter: RowPainter, rate: RateModel): void {
  paintOrderedRows(painter)
  for (const [row, encoded] of painter.rows.entries()) rate.record(row, encoded)
}

/** What has been painted, at the size of the source. */
export function finishPainting({ reference, painter: { canvas }, placements }: RowPainting): Drawing {
  const { picture, palette } = reference
  const numbers = new Uint8Array(picture.pixels.length)
  for (let y = 0; y < picture.height; y++) {
    numbers.set(canvas.numbers.subarray(y * canvas.width, y * canvas.width + picture.width), y * picture.width)
  }
  return { source: picture, numbers, palette, warnings: [], placements }
}
