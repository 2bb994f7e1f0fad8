import type { LoaderContext } from 'webpack'

export interface LoaderOptions {
  load(resourceQuery: string): Promise<string>
}

/** Answering in the pitch phase keeps every other loader away from the module. */
export function pitch(this: LoaderContext<LoaderOptions>): Promise<string> {
  // webpack's cache knows nothing of our options or our version. Our own does.
  this.cacheable(false)
  return this.getOptions().load(this.resourceQuery)
}
