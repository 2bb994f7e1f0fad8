import type { Program } from '../../link/program.ts'

export interface Problem {
  message: string
  marked?: Uint8Array
}

export function reportOf(_program: Program | undefined, _problems: Problem[]): string {
  return '<!doctype html><html><head></head><body></body></html>'
}
