import { readFile } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { relative } from 'node:path'
import { MessageChannel, type MessagePort } from 'node:worker_threads'
import { RetropackError } from '../../errors.ts'
import { decodeText } from '../../loaders/text.ts'
import { about } from '../../request/request.ts'
import type { Builder } from '../builder.ts'
import { isInstalled } from '../paths.ts'
import { assetModule } from './asset-module.ts'
import type { Answer, Question } from './hooks.ts'
import { isAssetImport, keepImports, scriptFile, typeScriptFile } from './imports.ts'

const require = createRequire(import.meta.url)
const moduleSyntax = /^\s*(import\s*[\w{*'"]|export\s)/m

/** Answers the module hooks from the main thread, where the builder is, and notes all that a program imports. */
export class ModuleServer {
  /** The hooks' end of the line. */
  readonly port: MessagePort
  readonly ids = new Set<string>()
  /** The user's own modules, found or not. */
  readonly files = new Set<string>()
  hasBrokenAsset = false
  /** The first module that could not be served. */
  failure?: unknown
  readonly root: string
  readonly #builder?: Builder

  constructor(root: string, builder?: Builder) {
    const { port1, port2 } = new MessageChannel()
    port1.on('message', async (question: Question) => port1.postMessage(await this.#answer(question)))
    port1.unref()
    this.port = port2
    this.root = root
    this.#builder = builder
  }

  async #answer({ url, id, file }: Question): Promise<Answer> {
    try {
      return { url, source: id ? await this.#asset(id) : await this.#script(file as string) }
    } catch (error) {
      this.failure ??= error
      return { url, error: (error as Error).message }
    }
  }

  async #asset(id: string): Promise<string> {
    if (!this.#builder) {
      throw new RetropackError(`${relative(this.root, id)}: a config cannot import assets\n  List it under inputs.`)
    }
    this.ids.add(id)
    const { code, broken } = await assetModule(id, this.#builder)
    this.hasBrokenAsset ||= broken
    return code
  }

  async #script(file: string): Promise<string | undefined> {
    if (isInstalled(file) && !typeScriptFile.test(file)) return undefined
    this.files.add(file)
    const name = relative(this.root, file)
    const bytes = await readFile(file).catch(({ code }) => {
      const cause = code === 'ENOENT' ? 'there is no such script' : `the script cannot be read (${code})`
      throw new RetropackError(`${name}: ${cause}\n  Check the path where it is named or imported.`)
    })
    if (!scriptFile.test(file) && !file.endsWith('.json')) return undefined
    const text = textIn(bytes, name)
    if (file.endsWith('.json')) return `export default JSON.parse(${JSON.stringify(text)})`
    if (typeScriptFile.test(file)) return stripTypes(text, name)
    return file.endsWith('.mjs') || (file.endsWith('.js') && moduleSyntax.test(text)) ? text : undefined
  }
}

function textIn(bytes: Uint8Array, name: string): string {
  try {
    return decodeText(bytes)
  } catch (error) {
    throw new RetropackError(about({ source: name, text: '' }, (error as Error).message))
  }
}

function stripTypes(text: string, name: string): string {
  // Loaded on demand and as CommonJS, which is the quicker way.
  const { transform }: typeof import('sucrase') = require('sucrase')
  const isLocalDefault = (specifier: string, names: string) => specifier.startsWith('.') && !names.startsWith('{')
  const kept = keepImports(text, (specifier, names) => isAssetImport(specifier) || isLocalDefault(specifier, names))
  try {
    return transform(kept, { transforms: ['typescript'], disableESTransforms: true }).code
  } catch (error) {
    const { message, loc } = error as SyntaxError & { loc?: { line: number } }
    throw new RetropackError(`${name}${loc ? `:${loc.line}` : ''}: ${message.replace(/ \(\d+:\d+\)$/, '')}`)
  }
}
