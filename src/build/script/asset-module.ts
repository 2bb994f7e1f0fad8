import { RetropackError } from '../../errors.ts'
import type { Builder } from '../builder.ts'
import { splitQuery } from './imports.ts'

/** What importing an asset gives a host. */
export interface AssetModule {
  code: string
  /** What it was made from. */
  files: string[]
  broken: boolean
}

/**
 * A broken asset becomes a module that throws when it is run. The host then goes on to find the other imports, and
 * the build reports all the broken ones together.
 */
export async function assetModule(id: string, builder: Builder): Promise<AssetModule> {
  try {
    const { asset, files } = await builder.asset(id)
    const bytes = 'const bytes = (base64) => Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))'
    return { code: `${bytes}\nexport default ${literal(asset)}\n`, files, broken: false }
  } catch (error) {
    if (!(error instanceof RetropackError)) throw error
    const code = `export default undefined\nthrow new Error(${JSON.stringify(error.message)})\n`
    return { code, files: [splitQuery(id)[0], ...builder.files], broken: true }
  }
}

function literal(value: unknown): string {
  if (value instanceof Uint8Array) return `bytes("${Buffer.from(value).toString('base64')}")`
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`
  if (typeof value !== 'object' || value === null) return JSON.stringify(value)
  const fields = Object.entries(value).filter(([, field]) => field !== undefined)
  return `{ ${fields.map(([name, field]) => `${JSON.stringify(name)}: ${literal(field)}`).join(', ')} }`
}
