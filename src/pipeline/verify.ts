import type { Picture } from '../loaders/content.ts'
import type { Conversion, Converter, Part } from '../targets/target.ts'

/**
 * Draws a conversion from its bytes and compares it with its source, so that a fault in any stage stops the build and
 * never reaches a game. In the result, every rearrangement is drawn and compared too.
 */
export function verifyByDrawing(conversion: Conversion, { render }: Converter): Conversion {
  const { rearrange, numberTilesByMap } = conversion
  let { expected } = conversion
  if (expected) compare(render(conversion), expected, 'converting', '')
  function verify(parts: Part[]): Part[] {
    expected ??= render(conversion)
    compare(render({ ...conversion, parts }), expected, 'rearranging', ', which reorder=false avoids')
    return parts
  }
  return {
    ...conversion,
    rearrange: rearrange && ((pricer, effort) => verify(rearrange(pricer, effort))),
    numberTilesByMap: numberTilesByMap && ((parts) => verify(numberTilesByMap(parts))),
  }
}

function compare(shown: Picture, expected: Picture, step: string, wayOut: string): void {
  const { width, height, pixels } = expected
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (x < shown.width && shown.pixels[y * shown.width + x] === pixels[y * width + x]) continue
      throw new Error(`${step} changed the picture at x=${x}, y=${y}; this is a bug in retropack${wayOut}`)
    }
  }
}
