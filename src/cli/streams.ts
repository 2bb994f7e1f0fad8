import { randomUUID } from 'node:crypto'
import { lstatSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { type CodecName, codecNames, type PackOptions, type Stream, type UnpackOptions } from '../codecs/codec.ts'
import { AssetError, RetropackError, UsageError } from '../errors.ts'
import { errorCode, fileIdentity, readInput } from '../pipeline/files.ts'
import { retryWhileLocked } from '../pipeline/output/retry.ts'
import { tryStat } from '../pipeline/paths.ts'
import { checkCodecCall } from '../request/codec-call.ts'
import { about } from '../request/request.ts'
import { formatList } from '../request/wording.ts'
import { type Command, parseNumberFlag } from './flags.ts'
import { optionFlags } from './options.ts'

const sharedFlags = {
  classic: { help: 'zx0: the version 1 format' },
  backwards: { help: 'zx0: a stream that is unpacked from its end' },
  quiet: optionFlags.quiet,
}

type Conversion = (codec: CodecName, bytes: Uint8Array, options: PackOptions & UnpackOptions) => Omit<Stream, 'facts'>

const aboutFile = (source: string, message: string) => about({ source, text: '' }, message)

const fileToFile =
  (choose: (library: typeof import('../codecs/index.ts')) => Conversion): Command['run'] =>
  async ([codec, from, to], { quiet, ...flags }) => {
    const options = Object.fromEntries(Object.entries(flags).map(([name, value]) => [name, parseNumberFlag(value)]))
    checkCodecCall(codec, new Uint8Array(), options)
    // Loaded only now, because a build that has nothing to do should not wait for the codecs' tables.
    const convert = choose(await import('../codecs/index.ts'))
    const input = concerning(from, () => readInput(from))
    refuseAlias(from, to)
    const { bytes, warnings = [] } = concerning(from, () => convert(codec as CodecName, input, options))
    await writeWhole(to, bytes)
    for (const warning of warnings) console.error(`warning: ${aboutFile(from, warning)}`)
    if (!quiet) console.error(aboutFile(to, `${bytes.length} bytes, from ${input.length}`))
  }

function concerning<T>(file: string, work: () => T): T {
  try {
    return work()
  } catch (error) {
    if (error instanceof RetropackError) error.message = aboutFile(file, error.message)
    throw error
  }
}

/** Giving one name twice asks for the file to be converted in place. Two names for one file are a mistake. */
function refuseAlias(from: string, to: string): void {
  if (from === to || fileIdentity(from) !== fileIdentity(to)) return
  throw new UsageError(aboutFile(to, `it is the same file as the input, ${from}\nName another file for the output.`))
}

/** A file appears whole or not at all. A link, or a device such as /dev/stdout, must not be replaced. */
async function writeWhole(path: string, bytes: Uint8Array): Promise<void> {
  const draft = `${path}.${randomUUID().slice(0, 8)}.tmp`
  try {
    mkdirSync(dirname(path), { recursive: true })
    const isPlain = lstatSync(path, { throwIfNoEntry: false })?.isFile() ?? true
    writeFileSync(isPlain ? draft : path, bytes)
    if (isPlain) await retryWhileLocked(path, () => renameSync(draft, path))
  } catch (error) {
    if (tryStat(draft)) rmSync(draft)
    if (error instanceof RetropackError) throw error
    const message = `the file cannot be written (${errorCode(error)})\nCheck the path and its permissions.`
    throw new AssetError(aboutFile(path, message))
  }
}

export const packCommand: Command = {
  usage: '<codec> <in> <out>',
  summary: `Pack with ${formatList(codecNames)}.`,
  flags: {
    effort: optionFlags.effort,
    header: { value: 'N', help: 'sdd1: use this header, 0 to 15, and not the best one' },
    executable: { help: 'squeeze: make a self-extracting RISC OS program' },
    bits: { value: 'N', help: '3r: values of 8 or 16 bits (default whichever packs smaller)' },
    ...sharedFlags,
  },
  examples: ['zx0 level.bin level.zx0', 'squeeze game.aif "game,ff8" --executable'],
  run: fileToFile(({ packChecked }) => packChecked),
}

export const unpackCommand: Command = {
  usage: '<codec> <in> <out>',
  summary: 'Unpack one stream, or a squeezed RISC OS program.',
  flags: {
    size: { value: 'N', help: 'the unpacked length: sdd1 needs it, and squeeze uses it to drop padding' },
    ...sharedFlags,
  },
  examples: ['zx0 level.zx0 level.bin', 'sdd1 title_tiles.bin tiles.chr --size 8192'],
  run: fileToFile(({ codecs }) => (codec, bytes, options) => ({ bytes: codecs[codec].unpack(bytes, options) })),
}
