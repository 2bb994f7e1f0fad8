// Each toolchain's own files. They are listed apart from its defaults, which are read before any emitter is loaded.
import type { OutputFiles } from '../emit/back-end.ts'
import type { Program } from '../link/program.ts'
import type { ToolchainName } from '../request/settings.ts'
import { adaptForCvbasic } from './cvbasic/files.ts'
import { adaptPvsneslibFiles } from './pvsneslib/files.ts'

/** Given the files of the plain dialect, returns those that the toolchain's projects want. */
type AdaptFiles = (files: OutputFiles, program: Program) => OutputFiles

export const toolchainFiles: Partial<Record<ToolchainName, AdaptFiles>> = {
  pvsneslib: adaptPvsneslibFiles,
  cvbasic: adaptForCvbasic,
}
