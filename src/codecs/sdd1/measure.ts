// The length of a stream without writing it. Choosing a header and rearranging art both come down to this loop.
import { afterFullRun, afterMiss, BYTE_MODE, CONTEXTS, contextOf, HEADER_BITS, orderOf, PLANE_PAIRS } from './format.ts'

// A glimpse is all that any template can see of one coded bit: the bit itself, above it nine bits of its plane's
// history, and above those the plane's parity. Glimpses do not depend on the template, so four headers share them.
const GLIMPSE = 0x3ff
const ODD_PLANE = 0x400
const CHUNK = 512
const glimpses = new Uint16Array(8 * CHUNK)
const contexts = Uint8Array.from({ length: 4 << 11 }, (_, at) => contextOf(at >> 11, at >> 10, at >> 1))

/** A run of order k counts its hits in k bits, so all eight counts fit one integer. This is k's field. */
const fieldOf = (order: number) => ((1 << order) - 1) << ((order * (order - 1)) / 2)

// A move is what one bit does to a context: 4 * its mood, + 1 if it fills a run, + 2 if it is a miss.
// The tables give the mood that follows (times 4), that mood's field, and the bits that the move costs.
const nextMoods = new Int32Array(512)
const nextFields = new Int32Array(512)
const costs = new Int32Array(512)
orderOf.forEach((order, mood) => {
  ;[mood, afterFullRun[mood], afterMiss[mood]].forEach((next, outcome) => {
    nextMoods[4 * mood + outcome] = 4 * next
    nextFields[4 * mood + outcome] = fieldOf(orderOf[next])
    costs[4 * mood + outcome] = [0, 1, 1 + order][outcome]
  })
})

// The coders of the four templates: each context's last move, the hit counts, and the bits so far.
const moves = new Int32Array(4 * CONTEXTS)
const allHits = new Int32Array(4)
const allBits = new Int32Array(4)

/** Whether a bit is a miss cannot be predicted, which is the point of the format, so this loop has no branches. */
function code(template: number, count: number) {
  let hits = allHits[template]
  let bits = allBits[template]
  for (let step = 0; step < count; step++) {
    const glimpse = glimpses[step]
    const context = (template << 5) | contexts[(template << 11) | glimpse]
    const last = moves[context]
    const mood = nextMoods[last]
    const field = nextFields[last]
    const miss = (glimpse ^ (mood >> 2)) & 1
    const before = hits & field
    const after = (before - field) & field & (miss - 1)
    hits ^= before ^ after
    const move = (mood + miss + ((after - 1) >>> 31)) | 0
    moves[context] = move
    bits = (bits + costs[move]) | 0
  }
  allHits[template] = hits
  allBits[template] = bits
}

function glimpsePairs(bytes: Uint8Array, from: number, to: number, mode: number, histories: Int32Array) {
  const lastPair = PLANE_PAIRS[mode] - 1
  for (let at = from; at < to; at++) {
    const plane = (((at >> 4) & lastPair) << 1) | (at & 1)
    const history = (histories[plane] << 8) | bytes[at]
    histories[plane] = history
    const parity = (at & 1) * ODD_PLANE
    let step = (((at - from) & ~1) << 3) | (at & 1)
    for (let bit = 7; bit >= 0; bit--, step += 2) glimpses[step] = parity | ((history >> bit) & GLIMPSE)
  }
}

function glimpseBytes(bytes: Uint8Array, from: number, to: number, histories: Int32Array) {
  for (let plane = 0; plane < 8; plane++) {
    const parity = (plane & 1) * ODD_PLANE
    let history = histories[plane]
    for (let at = from, step = plane; at < to; at++, step += 8) {
      history = (history << 1) | ((bytes[at] >> plane) & 1)
      glimpses[step] = parity | (history & GLIMPSE)
    }
    histories[plane] = history
  }
}

/** The second half of the last pair is whatever the coder guesses, so it goes a bit at a time. */
function codeOddByte(bytes: Uint8Array, mode: number, template: number, histories: Int32Array) {
  const at = bytes.length - 1
  const plane = ((at >> 4) & (PLANE_PAIRS[mode] - 1)) << 1
  const real = (histories[plane] << 8) | bytes[at]
  let guessed = histories[plane + 1]
  for (let bit = 7; bit >= 0; bit--) {
    glimpses[0] = (real >> bit) & GLIMPSE
    code(template, 1)
    const mood = nextMoods[moves[template * CONTEXTS + contextOf(template, 1, guessed)]] >> 2
    guessed = (guessed << 1) | (mood & 1)
    glimpses[0] = ODD_PLANE | (guessed & GLIMPSE)
    code(template, 1)
  }
}

/** The stream's exact length in bits with each of one mode's `templates`. One that passes `limit` gives Infinity. */
export function measure(bytes: Uint8Array, mode: number, templates: number[], limit = Infinity): number[] {
  moves.fill(0)
  allHits.fill(0)
  allBits.fill(HEADER_BITS)
  const histories = new Int32Array(8)
  const whole = mode === BYTE_MODE ? bytes.length : bytes.length & ~1
  const isIn = (template: number) => allBits[template] <= limit
  for (let from = 0; from < whole && templates.some(isIn); from += CHUNK) {
    const to = Math.min(whole, from + CHUNK)
    if (mode === BYTE_MODE) glimpseBytes(bytes, from, to, histories)
    else glimpsePairs(bytes, from, to, mode, histories)
    for (const template of templates) if (isIn(template)) code(template, 8 * (to - from))
  }
  return templates.map((template) => {
    if (!isIn(template)) return Infinity
    if (whole < bytes.length) codeOddByte(bytes, mode, template, histories)
    let unfinished = 0
    for (let order = 1; order < 8; order++) if (allHits[template] & fieldOf(order)) unfinished++
    return allBits[template] + unfinished
  })
}
