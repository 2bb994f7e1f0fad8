import { AssetError } from '../errors.ts'
import type { Packed } from '../link/packed.ts'
import type { Content } from '../loaders/content.ts'
import { loadContent } from '../loaders/index.ts'
import type { Query } from '../request/query.ts'
import type { Settings } from '../request/settings.ts'
import { withCartridge } from '../targets/machines.ts'
import { toolchains } from '../toolchains/index.ts'
import { packArrangements } from './arrange.ts'
import { convert } from './convert.ts'
import { type Failure, toFailure } from './failure.ts'
import { type Dependencies, sourceFile } from './files.ts'
import { convertOrFit, keepWithinBudget } from './fit.ts'
import { drawMarkedCopy } from './marks.ts'
import { Packer } from './packer.ts'

/** The work on one asset, as plain data that can go to another thread. */
export interface Job {
  path: string
  bytes: Uint8Array
  query: Query
  settings: Settings
}

export type Outcome = { dependencies: Dependencies } & ({ packed: Packed } | { failure: Failure })

/** Loads, converts and packs one asset. Long work reports how much is done, from 0 to 1. */
export function runJob(job: Job, onProgress?: (fraction: number) => void): Outcome {
  const { path, bytes, settings } = job
  const query = withToolchainParameters(job.query, settings)
  const dependencies: Dependencies = {}
  const { target } = settings
  let content: Content | undefined
  try {
    const ownSettings = withCartridge(settings, [query])
    const packer = new Packer(query, ownSettings)
    const file = sourceFile(path, bytes, dependencies)
    content = loadContent(file, query, target)
    const conversion = convert(content, file, query, target, (source) =>
      convertOrFit({ ...source, query: withBuildPalette(source.query, settings) }, ownSettings, onProgress),
    )
    const mayReorder = query.reorder ?? conversion.rearrange !== undefined
    // Parting low and high bytes is one of the freedoms that reorder gives.
    if (!mayReorder) conversion.parts = conversion.parts.map(({ words: _, ...part }) => part)
    const { as, facts, layout, fitting } = conversion
    const packed = {
      ...{ as, facts, layout, fitting, notes: content.notes, dataOnly: packer.dataOnly },
      arrangements: keepWithinBudget(packArrangements(conversion, packer), query),
      warnings: [...(content.warnings ?? []), ...conversion.warnings, ...packer.warnings],
      keepsOrder: !mayReorder && content.kind === 'picture' && !content.spriteFile && !!content.picture.indexed,
    }
    return { dependencies, packed }
  } catch (error) {
    const failure = toFailure(error)
    if (error instanceof AssetError && error.marks.length > 0) {
      const picture = error.picture ?? (content?.kind === 'picture' ? content.picture : undefined)
      failure.marked = picture && drawMarkedCopy(picture, error.marks)
    }
    return { dependencies, failure }
  }
}

const withBuildPalette = (query: Query, { palette }: Settings): Query => (palette ? { palette, ...query } : query)

const withToolchainParameters = (query: Query, { toolchain }: Settings): Query => ({
  ...(toolchain && toolchains[toolchain].queryDefaults?.(query)),
  ...query,
})
