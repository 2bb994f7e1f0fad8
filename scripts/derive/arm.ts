// The ARM depackers as flat sources with their sizes, and squeeze's self-extractors as machine code.
import { takeBranches } from '../../src/targets/assembly.ts'
import { type ArmDepacker, riscosTable } from '../../src/targets/riscos/depackers/table.ts'
import { machineCode } from '../../test/machines/arm.ts'
import { readSource } from './sources.ts'

const folder = 'src/targets/riscos/depackers'

const withSize = (lines: string[]) => ({ bytes: machineCode([...lines, 'unpack_workspace:'].join('\n')).length, lines })

/** A variant that can be linked beside the plain routine has the labels of its own entry. */
function deriveRoutine({ codec, entry, routine = entry, source = { file: codec, defined: [] } }: ArmDepacker) {
  const labels = new RegExp(`(unpack_|\\.L)${source.file}`, 'g')
  const lines = takeBranches(readSource(`${folder}/${source.file}.s`), source.defined)
  return [routine, withSize(lines.map((line) => line.replace(labels, `$1${entry}`)))]
}

function extractor(...defined: string[]) {
  const code = machineCode(takeBranches(readSource('src/codecs/squeeze/arm/extractor.s'), defined).join('\n'))
  return Buffer.from(code).toString('base64')
}

export default () => ({
  [`${folder}/derived.json`]: {
    ...Object.fromEntries(riscosTable.rows.map(deriveRoutine)),
    'descriptor-calls': withSize(readSource(`${folder}/descriptors.s`)),
  },
  'src/codecs/squeeze/derived.json': {
    plain: extractor(),
    newAif: extractor('AIF', 'NEW_AIF'),
    oldAif: extractor('AIF', 'OLD_AIF'),
  },
})
