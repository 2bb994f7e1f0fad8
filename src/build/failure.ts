import { RetropackError, UsageError } from '../errors.ts'

/** A user's mistake is shown as its message, and a bug of ours with its stack. */
export function textOf(error: unknown): string {
  return error instanceof RetropackError ? error.message : ((error as Error)?.stack ?? String(error))
}

/** Prints a failure, and gives the exit code for it. */
export function reportFailure(error: unknown): number {
  process.stderr.write(`${textOf(error)}\n`)
  return error instanceof UsageError ? 2 : 1
}
