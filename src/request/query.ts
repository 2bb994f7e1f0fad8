import { codecNames } from '../codecs/codec.ts'
import { UsageError } from '../errors.ts'
import { coleco } from './parameters/coleco.ts'
import { general } from './parameters/general.ts'
import type { Parameter, ValueKind } from './parameters/kinds.ts'
import { loading } from './parameters/loading.ts'
import { lossy } from './parameters/lossy.ts'
import { riscos } from './parameters/riscos.ts'
import { snes } from './parameters/snes.ts'
import type { TargetName } from './settings.ts'
import { nearest } from './suggest.ts'
import { formatList } from './wording.ts'

const table = { ...general, ...loading, ...lossy, ...snes, ...coleco, ...riscos }
type Table = typeof table

export const parameters: Record<string, Parameter<unknown>> = table
export const codecChoices = [...codecNames, 'auto'] as const

/** Vite adds these to ids, or gives them a meaning of its own. */
export const hostParameters = ['import', 't', 'v', 'raw', 'url', 'inline', 'worker']

export type CodecChoice = (typeof codecChoices)[number]

export type Query = {
  codec: CodecChoice
  /** The parts that take another codec than the rest, as `store=names` says. */
  partCodecs?: Record<string, CodecChoice>
} & {
  [Name in keyof Table]?: Table[Name] extends ValueKind<infer T> ? T : never
}

/** The names and values of a query, as written but for percent escapes. */
export function queryEntries(query: string): [name: string, value: string][] {
  return query
    .split('&')
    .filter(Boolean)
    .map((item) => {
      const [name, ...value] = item.split('=')
      return [name, percentDecoded(value.join('='))]
    })
}

function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}

const isCodec = (name: string): name is Query['codec'] => codecChoices.some((codec) => codec === name)

/** One spelling for all orders of the same parameters: sorted, with the codec last. */
export function canonicalQuery(query: string): string {
  const items = queryEntries(query)
    .filter(([name]) => !hostParameters.includes(name))
    .map(([name, value]) => (value ? `${name}=${value.replace(/[%&?#]/g, encodeURIComponent)}` : name))
  const sorted = [...new Set(items)].sort()
  return [...sorted.filter((item) => !isCodec(item)), ...sorted.filter(isCodec)].join('&')
}

/** Reads the part of an import after the `?`. */
export function parseQuery(text: string, target: TargetName): Query {
  const codecs: Query['codec'][] = []
  const partCodecs = new Map<string, CodecChoice>()
  const values: Record<string, unknown> = {}
  for (const [name, value] of queryEntries(canonicalQuery(text))) {
    if (isCodec(name)) {
      if (!value) codecs.push(name)
      for (const part of value.split(',').filter(Boolean)) {
        if (partCodecs.has(part)) throw new UsageError(`the part ${part} is given two codecs\nKeep one of them.`)
        partCodecs.set(part, name)
      }
    } else if (Object.hasOwn(values, name)) {
      throw new UsageError(`${name} is given twice, with different values\nKeep one of them.`)
    } else {
      values[name] = parseValue(name, value)
    }
  }
  if (codecs.length === 0 && partCodecs.size > 0) {
    const [[part, codec]] = partCodecs
    throw new UsageError(
      `${codec}=${part} gives a codec to a part called ${part}, and the query names none for the rest\nWrite it alone, as ?${codec}, or add a codec.`,
    )
  }
  if (codecs.length === 0) throw new UsageError(`the query names no codec\nAdd one of ${formatList(codecChoices)}.`)
  if (codecs.length > 1) {
    throw new UsageError(
      `the query names the codecs ${formatList(codecs, 'and')}\nKeep one, or use auto to have the smallest.`,
    )
  }
  const query: Query = { ...values, codec: codecs[0] }
  if (partCodecs.size > 0) query.partCodecs = Object.fromEntries(partCodecs)
  checkScope(query, 'targets', [target], (allowed) => `the target ${allowed}`)
  checkScope(query, 'codecs', listNamedCodecs(query), (allowed) => `the codec ${allowed}`)
  return query
}

export const listNamedCodecs = ({ codec, partCodecs = {} }: Query): CodecChoice[] => [
  codec,
  ...Object.values(partCodecs),
]

/** Refuses parameters that mean nothing for what the file turned out to be. */
export function checkQueryFor(query: Query, as: string): void {
  checkScope(query, 'as', [as], (allowed) => `as=${allowed}`)
}

function parseValue(name: string, text: string): unknown {
  if (!Object.hasOwn(parameters, name)) {
    const meant =
      name === 'codec' && isCodec(text) ? text : nearest(name, [...codecChoices, ...Object.keys(parameters)])
    throw new UsageError(`there is no parameter "${name}"\nDid you mean ${meant}?`)
  }
  const { parse, takes, choices } = parameters[name]
  const value = parse(text)
  if (value !== undefined) return value
  const hint = choices && text ? ` Did you mean ${name}=${nearest(text, choices)}?` : ''
  throw new UsageError(`${name} cannot be "${text}"\nIt takes ${takes}.${hint}`)
}

function checkScope(
  query: Query,
  scope: 'targets' | 'codecs' | 'as',
  actual: string[],
  say: (value: string) => string,
) {
  for (const [name, parameter] of Object.entries(parameters)) {
    const allowed: readonly string[] | undefined = parameter[scope]
    if (name in query && allowed && !actual.some((value) => allowed.includes(value))) {
      throw new UsageError(`${name} does not go with ${say(actual[0])}\nRemove it, or use ${say(formatList(allowed))}.`)
    }
  }
}
