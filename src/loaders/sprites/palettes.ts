const DESKTOP = [
  0xffffff, 0xdddddd, 0xbbbbbb, 0x999999, 0x777777, 0x555555, 0x333333, 0x000000, 0x004499, 0xeeee00, 0x00cc00,
  0xdd0000, 0xeeeebb, 0x558800, 0xffbb00, 0x00bbff,
]

/** The first 16 of the 256: index bits 3 and 2 are bit 2 of blue and of red, and the lowest two tint all three. */
const TINTS = Array.from({ length: 16 }, (_, i) => (i & 3) * 0x111111 + (i & 4 ? 0x440000 : 0) + (i & 8 ? 0x44 : 0))

/** The bit of colour that each of index bits 4 to 7 drives on the first video chip, which had only 16 registers. */
const WIRED_BITS = [0x880000, 0x004400, 0x008800, 0x000088]

/** The 256 colours that a palette of 16 or 64 entries stands for. */
export function widenPalette(entries: number[]): number[] {
  return Array.from({ length: 256 }, (_, index) => {
    const nibbles = entries[index % entries.length] & 0xf0f0f0
    return WIRED_BITS.reduce(
      (colour, bits, i) => (16 << i < entries.length ? colour : index & (16 << i) ? colour | bits : colour & ~bits),
      nibbles | (nibbles >> 4),
    )
  })
}

/** By bits a pixel: the colours in which the desktop shows a sprite that has no palette. */
export const defaultPalettes: Record<number, number[]> = {
  1: [0, 7].map((i) => DESKTOP[i]),
  2: [0, 2, 4, 7].map((i) => DESKTOP[i]),
  4: DESKTOP,
  8: widenPalette(TINTS),
}

/** Turns 0xRRGGBB into the machine's order, with red lowest, and back. */
export const swapRedAndBlue = (rgb: number) => ((rgb & 0xff) << 16) | (rgb & 0xff00) | ((rgb >> 16) & 0xff)

/** A 16 or 32bpp pixel as 0xRRGGBB. */
export function colourOfPixel(pixel: number, bpp: number): number {
  if (bpp === 32) return swapRedAndBlue(pixel)
  const tops = ((pixel & 0x1f) << 19) | ((pixel & 0x3e0) << 6) | ((pixel & 0x7c00) >> 7)
  return tops | ((tops >> 5) & 0x070707)
}

export function pixelOfColour(rgb: number, bpp: number): number {
  return bpp === 32 ? swapRedAndBlue(rgb) : (rgb >> 19) | ((rgb >> 6) & 0x3e0) | ((rgb << 7) & 0x7c00)
}
