import { lstatSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { UsageError } from '../../errors.ts'
import { fileIdentity, identifyFiles, shortestPath } from '../files.ts'
import { tryStat } from '../paths.ts'
import {
  type Claims,
  checksum,
  formatLedger,
  isMarkedUnfinished,
  LEDGER,
  looksLikeOurs,
  readClaims,
} from './ownership.ts'
import { retryWhileLocked } from './retry.ts'

/** Names and contents. */
export type FolderContents = Map<string, Uint8Array>

/** What has to be done to an output folder. */
export interface OutputPlan {
  removals: string[]
  writes: FolderContents
  /** What the files to be removed or replaced hold now. */
  previous: FolderContents
  /** Names the old files and the new, so that a killed build leaves none unclaimed. */
  interimLedger: Uint8Array
  finalLedger: Uint8Array
}

const claimFiles = (files: FolderContents): Claims =>
  new Map([...files].map(([name, bytes]) => [name, checksum(bytes)]))

export const buildLedger = (files: FolderContents): Uint8Array => formatLedger(claimFiles(files))

export function refuseToOverwriteInputs(folder: string, files: FolderContents, inputs: string[]): void {
  const inputFiles = identifyFiles(inputs)
  const names = [LEDGER, ...files.keys()].filter((name) => inputFiles.has(fileIdentity(join(folder, name))))
  if (names.length > 0) throw refuse(folder, names, 'an input')
}

/** Decides what to write and remove, and refuses to write over a file that is not ours. */
export async function planOutput(
  folder: string,
  files: FolderContents,
  inputs: string[],
  keepOthers: boolean,
): Promise<OutputPlan> {
  const inputFiles = identifyFiles(inputs)
  const isInput = (name: string) => inputFiles.has(fileIdentity(join(folder, name)))
  const claims = readClaims(folder)
  // Where the file system ignores case, a claimed file may be there under another spelling.
  const claimedFiles = identifyFiles([...claims.keys()].map((name) => join(folder, name)))

  const previous: FolderContents = new Map()
  for (const name of new Set([...claims.keys(), ...files.keys()])) {
    const path = join(folder, name)
    if (tryStat(path)?.isFile()) previous.set(name, await retryWhileLocked(path, () => readFileSync(path)))
  }

  const foreign = [...files].filter(([name, bytes]) => {
    const path = join(folder, name)
    const present = previous.get(name)
    if (!present) return lstatSync(path, { throwIfNoEntry: false }) !== undefined
    return (
      !claimedFiles.has(fileIdentity(path)) && !looksLikeOurs(name, present) && checksum(present) !== checksum(bytes)
    )
  })
  if (foreign.length > 0) throw refuse(folder, [...new Map(foreign).keys()], 'not something that retropack wrote')

  // After an interrupted build, a file that differs from the ledger was not edited but replaced.
  const wasInterrupted = [...claims.keys()].some((name) => isMarkedUnfinished(join(folder, name)))
  // An old output that the user has edited or now imports has become theirs. It stays, and leaves the ledger.
  const removals = [...claims].flatMap(([name, expected]) => {
    const present = previous.get(name)
    if (keepOthers || !present || files.has(name) || isInput(name)) return []
    return wasInterrupted || !expected || expected === checksum(present) ? [name] : []
  })
  const removedFiles = identifyFiles(removals.map((name) => join(folder, name)))
  const writes = [...files].filter(([name, bytes]) => {
    const present = previous.get(name)
    return !present || Buffer.compare(present, bytes) !== 0 || removedFiles.has(fileIdentity(join(folder, name)))
  })

  const newClaims = claimFiles(files)
  return {
    removals,
    writes: new Map(writes),
    previous,
    interimLedger: formatLedger(new Map([...newClaims, ...claims])),
    finalLedger: formatLedger(keepOthers ? new Map([...claims, ...newClaims]) : newClaims),
  }
}

/** The `dts` file may be anywhere, so its first line is all that makes it ours. A killed build may leave it empty. */
export function refuseToOverwriteWithDeclarations(path: string, inputs: string[]): void {
  if (!tryStat(path)?.isFile()) return
  const isInput = identifyFiles(inputs).has(fileIdentity(path))
  if (!isInput && /^(\uFEFF?\/\/ Written by retropack|$)/.test(readFileSync(path, 'utf8'))) return
  const what = isInput ? 'an input' : 'not something that retropack wrote'
  throw new UsageError(
    `${shortestPath(path)} is ${what}, and the build would write declarations over it\n  Choose another file for dts.`,
  )
}

function refuse(folder: string, names: string[], what: string): UsageError {
  const lines = names.map((name) => `${shortestPath(join(folder, name))} is ${what}, and the build would write over it`)
  return new UsageError(`${lines.join('\n')}\n  Move it away, or choose another output folder with --out or outDir.`)
}
