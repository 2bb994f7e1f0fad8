import { allBlocks, allParts, type Program, wholePartFile } from '../link/program.ts'
import type { TargetName } from '../request/settings.ts'
import { toolchainFiles } from '../toolchains/files.ts'
import { backEnd65816 } from './65816/index.ts'
import { backEndArm } from './arm/index.ts'
import type { BackEnd, OutputFiles } from './back-end.ts'
import { emitCHeader } from './header.ts'
import { joinLines } from './lines.ts'
import { colecoViewer } from './viewer/coleco.ts'
import { snesViewer } from './viewer/snes.ts'
import { backEndZ80 } from './z80/index.ts'

const backEnds: Record<TargetName, BackEnd> = { snes: backEnd65816, coleco: backEndZ80, riscos: backEndArm }

const viewers: Partial<Record<TargetName, { file: string; make(program: Program): Uint8Array | undefined }>> = {
  snes: { file: 'viewer.sfc', make: snesViewer },
  coleco: { file: 'viewer.col', make: colecoViewer },
}

/** The binaries, and the sources that the game is built with. */
export function emitSources(program: Program): OutputFiles {
  const { target, toolchain, assembler } = program.settings
  const { assemblers, source, include, declarations } = backEnds[target]
  const dialect = assemblers[assembler]
  const files: OutputFiles = new Map(allBlocks(program).map((block) => [block.file, block.bytes]))
  for (const part of allParts(program)) {
    const file = wholePartFile(part)
    if (file) files.set(file, part.bytes)
  }
  files
    .set('assets.s', joinLines(source(program, dialect), dialect))
    .set('assets.inc', joinLines(include(program, dialect), dialect))
    .set('assets.h', emitCHeader(program, declarations(program, dialect)))
  return (toolchain && toolchainFiles[toolchain]?.(files, program)) ?? files
}

/** The viewer ROM, where the target has one and the build has something to show. */
export function emitViewer(program: Program): OutputFiles {
  const viewer = viewers[program.settings.target]
  const rom = viewer?.make(program)
  return new Map(viewer && rom ? [[viewer.file, rom]] : [])
}
