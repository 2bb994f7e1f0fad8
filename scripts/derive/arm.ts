// The ARM depackers as flat sources with their sizes, and squeeze's self-extractors as machine code.
import { machineCode } from '../../test/machines/arm.ts'
import { flatten } from './arm/flatten.ts'

const inSource = (path: string) => new URL(`../../src/${path}`, import.meta.url)

/** A variant that can be linked beside the plain routine has its labels renamed. */
function depacker(source: string, defined: string[] = [], renamed = source) {
  const labels = new RegExp(`(unpack_|\\.L)${source}`, 'g')
  const lines = flatten(inSource(`targets/riscos/depackers/${source}.s`), defined).map((line) =>
    line.replace(labels, `$1${renamed}`),
  )
  return { bytes: machineCode([...lines, 'unpack_workspace:'].join('\n')).length, lines }
}

function extractor(...defined: string[]) {
  const code = machineCode(flatten(inSource('codecs/squeeze/arm/extractor.s'), defined).join('\n'))
  return Buffer.from(code).toString('base64')
}

export default () => ({
  'src/targets/riscos/depackers/derived.json': {
    store: depacker('store'),
    rle: depacker('rle'),
    dan0alt: depacker('dan0', ['ALT'], 'dan0alt'),
    dan0: depacker('dan0'),
    zx0: depacker('zx0'),
    'zx0-classic': depacker('zx0', ['CLASSIC'], 'zx0_classic'),
    squeeze: depacker('squeeze'),
    '3r': depacker('3r'),
    '3r-pictures': depacker('3r', ['PICTURES']),
  },
  'src/codecs/squeeze/derived.json': {
    plain: extractor(),
    newAif: extractor('AIF', 'NEW_AIF'),
    oldAif: extractor('AIF', 'OLD_AIF'),
  },
})
