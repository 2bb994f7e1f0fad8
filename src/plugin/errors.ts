// Bundlers print the stack of whatever a plugin throws. A user's mistake needs only its message.
import { inspect } from 'node:util'
import type { ViteBuilder } from 'vite'
import { RetropackError } from '../errors.ts'

export function withoutStack(error: unknown): unknown {
  if (!(error instanceof RetropackError)) return error
  // Rollup prints the message again unless a newline follows it, and Vite prints whatever `inspect` makes of an error.
  error.stack = `${error}\n`
  return Object.defineProperty(error, inspect.custom, { value: () => error.message, configurable: true })
}

/** Rolldown wraps our error in one with a stack of its own, which `vite build` would print. */
export function unwrapErrors(builder: ViteBuilder): void {
  const { build } = builder
  builder.build = (environment) =>
    build.call(builder, environment).catch((error) => {
      throw error?.errors?.length === 1 && error.errors[0] instanceof RetropackError ? error.errors[0] : error
    })
}
