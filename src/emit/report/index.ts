import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { codecNames } from '../../codecs/codec.ts'
import { allBlocks, type Program } from '../../link/program.ts'
import type { TargetName } from '../../request/settings.ts'
import { describeSupport } from '../../targets/machines.ts'
import { buildManifest } from '../manifest.ts'
import type { BuildData, ReportData } from './data.ts'

export interface Problem {
  message: string
  /** A PNG of the picture with the offending places marked. */
  marked?: Uint8Array
}

const base64 = (bytes: Uint8Array) => Buffer.from(bytes).toString('base64')

const pageScripts = new Map<TargetName, string>()

/** Each target has a script of its own, so that a report carries only its own converter. */
function readPageScript(target: TargetName): string {
  const script =
    pageScripts.get(target) ??
    readFileSync(createRequire(import.meta.url).resolve(`#report-page/${target}`), 'utf8').replace(
      /<(?=\/script|!--)/gi,
      '\\x3c',
    )
  pageScripts.set(target, script)
  return script
}

/**
 * `report.html`. The page carries the codecs and the reverse converters with it, so that drawing and comparing cost
 * the build nothing. The user's text appears only in the JSON, where `<` is escaped, and the page shows it as text.
 */
export function emitReport(program: Program | undefined, problems: Problem[]): string {
  // Any target's script can show problems alone.
  const script = readPageScript(program?.settings.target ?? 'riscos')
  const data: ReportData = {
    build: program && buildData(program),
    problems: problems.map(({ message, marked }) => ({ message, marked: marked && base64(marked) })),
  }
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>retropack report</title>
</head>
<body>
<noscript>This page draws itself with JavaScript. The figures are also in manifest.json.</noscript>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`
}

function buildData(program: Program): BuildData {
  const usable = codecNames.filter((codec) => describeSupport(codec, program.settings).hasDepacker)
  return {
    usable: Object.fromEntries(usable.map((codec) => [codec, describeSupport(codec, program.settings).packOptions])),
    manifest: buildManifest(program),
    extras: program.assets.map(({ layout, keepsOrder, parts, fitting }) => ({
      layout,
      keepsOrder,
      parts: parts.map(({ stored, shape, sharedAs }) => ({ stored, shape, sharedAs })),
      sourcePng: fitting && base64(fitting.sourcePng),
    })),
    files: Object.fromEntries(allBlocks(program).map((block) => [block.file, base64(block.bytes)])),
    notes: program.notes,
  }
}
