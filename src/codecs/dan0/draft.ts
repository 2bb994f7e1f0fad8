import { addressIn, walk } from './decode.ts'
import { encodeBits } from './encode.ts'
import { type Format, formats, type Variant, windowSize } from './format.ts'
import { search } from './search.ts'
import { FRESH, RUN, type Spans, spansOf } from './spans.ts'
import { bytesOf, POINTER, textOf } from './text.ts'

/** A table as it is when it stands alone, taken apart. */
export interface Draft {
  table: number
  format: Format
  spans: Spans
  parse: Uint8Array
  /** The spans that what lies before the data can make a difference to. */
  headSpans: number
  /** With DAN0alt's pointer. */
  control: string
  /** The data, after `lead` bytes that the table reads through its window. */
  data: string
  lead: number
  /** Its bytes in ROM. */
  size: number
}

/** The head ends when the data table has turned the window over this often, or after this many spans. */
const HEAD = { windows: 3, spans: 256 }

const controlText = ({ pointerBytes }: Format, control: Uint8Array) => POINTER.repeat(pointerBytes) + textOf(control)

export function draftOf(table: number, variant: Variant, bytes: Uint8Array, alone: Uint8Array): Draft {
  const format = formats[variant]
  const address = addressIn(variant, alone)
  const stored = format.hasStorage && alone[address.dataOffset] === 0
  const spans = spansOf(bytes) as Spans
  const parse = new Uint8Array(spans.values.length)
  let [span, written, stores, headSpans, first] = [0, 0, 0, 0, address.dataOffset]
  const controlEnd = walk(variant, alone, address, (source, count, fresh) => {
    first = Math.min(first, source)
    if (fresh) stores++
    if (written === 0) parse[span] = (count > 1 ? RUN : 0) | (fresh && !stored ? FRESH : 0)
    written += count
    if (written < spans.lengths[span]) return
    written = 0
    span++
    if (stores <= HEAD.windows * windowSize(format) && span <= HEAD.spans) headSpans = span
  })
  const control = controlText(format, alone.subarray(2, controlEnd))
  const data = textOf(alone.subarray(first))
  const size = alone.length - address.offset
  return { table, format, spans, parse, headSpans, control, data, lead: address.dataOffset - first, size }
}

/** The table packed again for data that follows `text`, or `undefined` if it cannot be. Only its head is searched. */
export function redraft(draft: Draft, text: string, width: number): { control: string; data: string } | undefined {
  const { format, spans, parse, headSpans } = draft
  const before = bytesOf(text.slice(-windowSize(format)))
  const found = search(format, spans, { before, width, guide: { parse, from: headSpans } })
  if (!found) return undefined
  const { control, data } = encodeBits(format, spans, found, before)
  return { control: controlText(format, control), data: textOf(data) }
}
