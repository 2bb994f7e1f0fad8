// The files that a PVSnesLib project builds: an object for its linker, a header for 816-tcc, and rules for its Makefile.
import type { OutputFiles } from '../../emit/back-end.ts'
import { emitCHeader } from '../../emit/header.ts'
import { banner } from '../../emit/lines.ts'
import type { Program } from '../../link/program.ts'
import { emitTccDeclarations } from './header.ts'
import { emitObject } from './object.ts'

export function adaptPvsneslibFiles(files: OutputFiles, program: Program): OutputFiles {
  const others = [...files].filter(([name]) => name !== 'assets.s')
  return new Map([['assets.asm', emitObject(program)], ...others])
    .set('assets.h', emitCHeader(program, emitTccDeclarations(program)))
    .set('assets.mk', emitMakeRules(program))
}

function emitMakeRules({ settings }: Program): string {
  const name = `${settings.prefix.toUpperCase()}RETROPACK_FOLDER`
  const folder = `$(${name})`
  return `# ${banner}
# Include it at the end of the project's Makefile.
${name} := $(patsubst ./%,%,$(dir $(lastword $(MAKEFILE_LIST))))
CFLAGS += -I./${folder}

# PVSnesLib's rules do not follow includes, and so would link objects that were compiled for other assets.
$(OFILES): ${folder}assets.h ${folder}assets.inc

# They also find only the .asm files that lie in the project's folder or under src.
ifeq ($(filter ${folder}assets.obj,$(OFILES)),)
OFILES += ${folder}assets.obj
$(ROMNAME).sfc: ${folder}assets.obj
endif
`
}
