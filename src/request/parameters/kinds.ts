import type { CodecName } from '../../codecs/codec.ts'
import type { TargetName } from '../settings.ts'
import { formatList } from '../wording.ts'

/** How a parameter's value is written. */
export interface ValueKind<T> {
  /** Completes "it takes ...". */
  takes: string
  /** Every valid spelling, where there are few. */
  choices?: readonly string[]
  /** `undefined` for a bad value. A parameter without `=` has the empty value. */
  parse(text: string): T | undefined
}

/** A kind, and where the parameter makes sense. Anywhere else it is an error. */
export interface Parameter<T> extends ValueKind<T> {
  targets?: readonly TargetName[]
  codecs?: readonly (CodecName | 'auto')[]
  /** Values of `as=`, given or by default. */
  as?: readonly string[]
}

export const flag: ValueKind<boolean> = {
  takes: 'true, false or no value',
  choices: ['true', 'false'],
  parse: (text) => (text === '' || text === 'true' ? true : text === 'false' ? false : undefined),
}

export const text: ValueKind<string> = { takes: 'a name', parse: (value) => value || undefined }

export const colour: ValueKind<number> = {
  takes: 'a colour written rrggbb, without #',
  parse: (value) => (/^[0-9a-f]{6}$/i.test(value) ? Number.parseInt(value, 16) : undefined),
}

export const dimensions: ValueKind<{ width: number; height: number }> = {
  takes: 'a size in pixels, such as 16x24',
  parse(value) {
    const match = /^([1-9]\d{0,3})(?:x([1-9]\d{0,3}))?$/.exec(value)
    return match ? { width: Number(match[1]), height: Number(match[2] ?? match[1]) } : undefined
  },
}

export function oneOf<const T extends string | number>(...values: T[]): ValueKind<T> {
  return {
    takes: formatList(values),
    choices: values.map(String),
    parse: (value) => values.find((v) => String(v) === value),
  }
}

export function integer(least: number, most: number): ValueKind<number> {
  return {
    takes: `a whole number from ${least} to ${most}`,
    parse(value) {
      const number = /^(\d+|0x[0-9a-f]+)$/i.test(value) ? Number(value) : Number.NaN
      return number >= least && number <= most ? number : undefined
    },
  }
}

export function either<A, B>(a: ValueKind<A>, b: ValueKind<B>): ValueKind<A | B> {
  return { takes: `${a.takes}, or ${b.takes}`, parse: (value) => a.parse(value) ?? b.parse(value) }
}

export function several<T>(kind: ValueKind<T>): ValueKind<T[]> {
  return {
    takes: `${kind.takes}, or several with commas between`,
    parse(value) {
      const items = value.split(',').map(kind.parse)
      return items.every((item) => item !== undefined) ? items : undefined
    },
  }
}
