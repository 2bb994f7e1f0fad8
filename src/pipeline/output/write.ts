// Updates the output folder. docs/output-folder.md states the rules.
import { existsSync, mkdirSync, renameSync, statSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { AssetError } from '../../errors.ts'
import { areCurrent, type Dependencies, errorCode } from '../files.ts'
import { hashItems } from '../hash.ts'
import { isLocked, withLock } from './lock.ts'
import { hasBanner, isMarkedUnfinished, LEDGER, UNFINISHED } from './ownership.ts'
import { buildLedger, type FolderContents, type OutputPlan, planOutput, refuseToOverwriteInputs } from './plan.ts'
import { BusyError, retryWhileLocked } from './retry.ts'

const causes: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EEXIST: 'a file is in its place',
  ENOTDIR: 'a file is in its way',
}

/**
 * Makes the folder hold `files`, writing only those that differ. Files from earlier builds that are no longer among
 * them are removed, unless `keepOthers` is set. None of `inputs` is touched.
 */
export async function writeOutput(
  folder: string,
  files: FolderContents,
  inputs: string[],
  { keepOthers = false } = {},
): Promise<void> {
  try {
    mkdirSync(folder, { recursive: true })
    refuseToOverwriteInputs(folder, files, inputs)
    if (holdsOutput(folder, hashOutput(files))) return
    await withLock(folder, async (stage) => {
      const plan = await planOutput(folder, files, inputs, keepOthers)
      await applyPlan(folder, stage, plan, findMainSource(files))
    })
  } catch (error) {
    const code = errorCode(error)
    if (!code) throw error
    if (code === 'ENOENT' && existsSync(folder)) {
      throw new BusyError(`the output folder ${folder} was changed by another program during the build\n  Build again.`)
    }
    const cause = `${causes[code] ?? 'it is not writable'} (${code})`
    throw new AssetError(
      `cannot write to the output folder ${folder}: ${cause}\n  Put that right, or choose another with --out or outDir.`,
    )
  }
}

/** The hash of every file that `writeOutput` leaves, the ledger included. */
export function hashOutput(files: FolderContents): Dependencies {
  const all: FolderContents = new Map([...files, [LEDGER, buildLedger(files)]])
  return Object.fromEntries([...all].map(([name, bytes]) => [name, hashItems(bytes)]))
}

/** Whether the folder holds the finished output that has these hashes. */
export function holdsOutput(folder: string, hashes: Dependencies): boolean {
  return (
    areCurrent(hashes, folder) &&
    !isLocked(folder) &&
    !Object.keys(hashes).some((name) => isMarkedUnfinished(join(folder, name)))
  )
}

/** The file that a Makefile has a rule for, such as `assets.s`. It is the first source that the emitters give. */
const findMainSource = (files: FolderContents) => [...files].find(([, bytes]) => hasBanner(bytes))?.[0]

/**
 * Several files cannot be replaced in one step. So the main source is first dated before every input, and is replaced
 * last: wherever the build is killed, Make finds that file either out of date or part of a whole set.
 */
async function applyPlan(
  folder: string,
  stage: string,
  plan: OutputPlan,
  mainSource: string | undefined,
): Promise<void> {
  const { removals, writes, previous } = plan
  const stageFile = (name: string, bytes: Uint8Array) => writeFileSync(join(stage, name), bytes)
  const moveIn = (name: string) =>
    retryWhileLocked(join(folder, name), () => renameSync(join(stage, name), join(folder, name)))
  const moveOut = (name: string) =>
    retryWhileLocked(join(folder, name), () => renameSync(join(folder, name), join(stage, `.removed-${name}`)))
  const replace = async (name: string, bytes: Uint8Array | undefined) => {
    if (bytes) stageFile(name, bytes)
    await (bytes ? moveIn(name) : moveOut(name))
  }

  // A full disk shows here, before anything has changed.
  for (const [name, bytes] of writes) stageFile(name, bytes)
  await replace(LEDGER, plan.interimLedger)
  stageFile(LEDGER, plan.finalLedger)

  const mainPath = mainSource && previous.has(mainSource) ? join(folder, mainSource) : undefined
  const mainTime = mainPath && !isMarkedUnfinished(mainPath) ? statSync(mainPath).mtimeMs : Date.now()
  if (mainPath && removals.length + writes.size > 0) setTime(mainPath, UNFINISHED.getTime())

  const order = [...writes.keys(), LEDGER].sort((a, b) => Number(a === mainSource) - Number(b === mainSource))
  const undoSteps: (() => Promise<void>)[] = []
  try {
    for (const name of removals) {
      await moveOut(name)
      undoSteps.unshift(() => replace(name, previous.get(name)))
    }
    for (const name of order) {
      await moveIn(name)
      undoSteps.unshift(() => replace(name, name === LEDGER ? plan.interimLedger : previous.get(name)))
    }
  } catch (error) {
    // Puts the last good output back, as far as that can be done. The main source stays out of date.
    for (const undo of undoSteps) await undo().catch(() => {})
    throw error
  }
  if (mainPath && isMarkedUnfinished(mainPath)) setTime(mainPath, mainTime)
}

function setTime(path: string, milliseconds: number): void {
  try {
    utimesSync(path, milliseconds / 1000, milliseconds / 1000)
  } catch {
    // Only a file's owner may date it. Replacing it last still covers a build that an edited input set off.
  }
}
