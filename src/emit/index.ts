import { allBlocks, allParts, type Program, wholePartFile } from '../link/program.ts'
import type { TargetName } from '../request/settings.ts'
import { toolchainFiles } from '../toolchains/files.ts'
import { dialects65816 } from './65816/index.ts'
import { dialectsArm } from './arm/index.ts'
import type { OutputFiles } from './dialect.ts'
import { emitCHeader } from './header.ts'
import { colecoViewer } from './viewer/coleco.ts'
import { snesViewer } from './viewer/snes.ts'
import { dialectsZ80 } from './z80/index.ts'

const dialects = { ...dialects65816, ...dialectsZ80, ...dialectsArm }

const viewers: Partial<Record<TargetName, { file: string; make(program: Program): Uint8Array | undefined }>> = {
  snes: { file: 'viewer.sfc', make: snesViewer },
  coleco: { file: 'viewer.col', make: colecoViewer },
}

/** The binaries, and the sources that the game is built with. */
export function emitSources(program: Program): OutputFiles {
  const { toolchain, assembler } = program.settings
  const dialect = dialects[assembler]
  const files: OutputFiles = new Map(allBlocks(program).map((block) => [block.file, block.bytes]))
  for (const part of allParts(program)) {
    const file = wholePartFile(part)
    if (file) files.set(file, part.bytes)
  }
  files
    .set('assets.s', dialect.source(program))
    .set('assets.inc', dialect.include(program))
    .set('assets.h', emitCHeader(program, dialect.declarations(program)))
  return (toolchain && toolchainFiles[toolchain]?.(files, program)) ?? files
}

/** The viewer ROM, where the target has one and the build has something to show. */
export function emitViewer(program: Program): OutputFiles {
  const viewer = viewers[program.settings.target]
  const rom = viewer?.make(program)
  return new Map(viewer && rom ? [[viewer.file, rom]] : [])
}
