import * as v from 'valibot'
import { efforts } from '../codecs/codec.ts'
import { UsageError } from '../errors.ts'
import { toolchains } from '../toolchains/index.ts'
import { platforms, type Settings, type TargetName, toolchainNames } from './settings.ts'
import { nearest } from './suggest.ts'
import { formatList } from './wording.ts'

/** What `build()`, the plugins and `retropack.config.ts` accept. */
export interface Options extends Partial<Settings> {
  /** Build scripts, and files or globs with a query. */
  inputs?: string[]
  /** The folder that other paths are relative to. Default: the current one. */
  root?: string
  /** Default `build/assets`. */
  outDir?: string
  /** A shell command that follows each good build, such as `make`. */
  run?: string
  /** `false`, or the cache's folder. Default `node_modules/.cache/retropack`. */
  cache?: boolean | string
  /** The most worker threads to use. Default: one for each core. */
  threads?: number
  /** Write `report.html`. Default `true`. */
  report?: boolean
  /** Write a cartridge that shows the build's pictures. */
  viewer?: boolean
  /** Write `assets.d`, a Make rule that lists every file that was read. */
  depfile?: boolean
  /** Write declarations for the build's imports to this file. */
  dts?: string
  /** Print neither the size table nor progress. */
  quiet?: boolean
}

const choice = <const T extends string>(values: readonly T[]) => v.picklist(values, formatList(values))
const onOff = v.boolean('true or false')
const path = v.pipe(v.string('a path'), v.nonEmpty('a path'))
const named = (pattern: RegExp, takes: string) => v.pipe(v.string(takes), v.regex(pattern, takes))
const label = named(/^[A-Za-z_]\w*$/, 'a name made of letters, digits and _')
const segment = v.union([label, v.pipe(v.array(label), v.nonEmpty('at least one name'))], 'a name or a list of names')

function whole(least: number, most: number) {
  const takes = `a whole number from ${least} to ${most}`
  return v.pipe(v.number(takes), v.integer(takes), v.minValue(least, takes), v.maxValue(most, takes))
}

const addressOrLabel = v.union([whole(0, 2 ** 32 - 1), label])
const place = v.custom<number | string>((value) => v.is(addressOrLabel, value), 'an address, as a number, or a label')
const segments = { code: v.optional(label), data: v.optional(segment), sdd1: v.optional(segment) }
const duration = 'a time in milliseconds'
const room = whole(256, 2 ** 31)
const ports = { data: whole(0, 255), control: whole(0, 255) }
/** The options that decide the output's bytes. */
const settingEntries = {
  toolchain: v.optional(choice(toolchainNames)),
  target: choice(Object.keys(platforms) as TargetName[]),
  assembler: v.optional(v.string('a name')),
  effort: v.optional(choice(efforts), 'normal'),
  depacker: v.optional(choice(['small', 'fast']), 'small'),
  cartridge: v.optional(v.string('a name')),
  to: v.optional(choice(['vram', 'ram', 'both']), 'both'),
  prefix: v.optional(named(/^([A-Za-z]\w*)?$/, 'a letter followed by letters, digits and _'), ''),
  segments: v.optional(v.strictObject(segments, 'code, data and sdd1'), {}),
  capacity: v.optional(
    v.union([room, v.record(v.string(), room)], 'a number of bytes, or one for each segment by name'),
  ),
  descriptors: v.optional(onOff, false),
  dmaChannel: v.optional(whole(0, 7)),
  guard: v.optional(v.strictObject({ enter: label, leave: label }, 'enter and leave')),
  ports: v.optional(v.strictObject(ports, 'data and control'), { data: 0xbe, control: 0xbf }),
  ram: v.optional(whole(1, 0x10000)),
  buffer: v.optional(place),
  workspace: v.optional(place),
  palette: v.optional(path),
  dataOnly: v.optional(onOff, false),
  within: v.optional(v.pipe(v.number(duration), v.finite(duration), v.gtValue(0, duration))),
  budget: v.optional(whole(0, 2 ** 31)),
} satisfies Record<keyof Settings, unknown>

/** The options that say where the files are, which to write, and how to run. */
const runEntries = {
  inputs: v.optional(v.array(path, 'a list of paths')),
  root: v.optional(path),
  outDir: v.optional(path),
  run: v.optional(v.string('a command')),
  cache: v.optional(v.union([onOff, path], 'false or a folder')),
  threads: v.optional(whole(1, 256)),
  report: v.optional(onOff),
  viewer: v.optional(onOff),
  depfile: v.optional(onOff),
  dts: v.optional(path),
  quiet: v.optional(onOff),
} satisfies Record<Exclude<keyof Options, keyof Settings>, unknown>

const entries = { ...settingEntries, ...runEntries }

export const optionNames = Object.keys(entries)

/** The options, with the toolchain's defaults for those that are not given. */
export function withToolchainDefaults<Given extends Options>(options: Given): Given {
  const name = toolchainNames.find((name) => name === options?.toolchain)
  if (!name) return options
  const { defaults } = toolchains[name]
  if (options.target && options.target !== defaults.target) {
    throw new UsageError(
      `the toolchain ${name} is for the target ${defaults.target}, not ${options.target}\n  Remove the target option.`,
    )
  }
  if (options.assembler && options.assembler !== defaults.assembler) {
    throw new UsageError(
      `the toolchain ${name} uses ${defaults.assembler}, not ${options.assembler}\n  Remove the assembler option.`,
    )
  }
  const given = Object.entries(options).filter(([, value]) => value !== undefined)
  return { ...options, ...defaults, ...Object.fromEntries(given) }
}

/** Checks every option, and fills in the defaults of those that decide the output. */
export function resolveSettings(given: Options): Settings {
  const options = withToolchainDefaults(given)
  const unknown = Object.keys(options ?? {}).find((name) => !optionNames.includes(name))
  if (unknown) throw new UsageError(`there is no option "${unknown}"\n  Did you mean ${nearest(unknown, optionNames)}?`)
  if (!options?.target && !options?.toolchain) {
    throw new UsageError(
      `no target is given\n  Set the target option or --target to ${formatList(Object.keys(platforms))}.`,
    )
  }
  const { success, output, issues } = v.safeParse(v.object(entries), options)
  if (!success) {
    const [issue] = issues
    throw new UsageError(`the option ${v.getDotPath(issue)} cannot be ${issue.received}\n  It takes ${issue.message}.`)
  }
  const { target } = output
  const { assemblers, cartridges } = platforms[target]
  const settings = Object.entries(output).filter(([name]) => !(name in runEntries))
  return {
    ...(Object.fromEntries(settings) as typeof output),
    assembler: pick('assembler', output.assembler, assemblers, target) ?? assemblers[0],
    cartridge: pick('cartridge', output.cartridge, cartridges, target),
  }
}

/** A warning for each option that means nothing for the target. It is no error, since one config may serve several. */
export function warnOfIgnoredOptions(options: Options): string[] {
  const { target } = resolveSettings(options)
  const given = { ...options, 'segments.sdd1': options.segments?.sdd1 }
  return Object.entries(given).flatMap(([name, value]) => {
    const targets = Object.entries(platforms).flatMap(([target, { options }]) =>
      options.some((own) => own === name) ? target : [],
    )
    if (value === undefined || value === false || targets.length === 0 || targets.includes(target)) return []
    return `the option ${name} does nothing on the target ${target}. It is for ${formatList(targets, 'and')}, so remove it.`
  })
}

function pick<T extends string>(option: string, value: string | undefined, choices: readonly T[], target: string) {
  const found = choices.find((name) => name === value)
  if (found || value === undefined) return found
  const wayOut = choices.length > 0 ? `Use ${formatList(choices)}.` : 'Remove the option.'
  throw new UsageError(`the target ${target} has no ${option} "${value}"\n  ${wayOut}`)
}
