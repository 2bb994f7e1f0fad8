import { lstatSync, mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { name } from '../../package.json'
import { AssetError, UsageError } from '../errors.ts'
import { errorCode } from '../pipeline/files.ts'
import type { TargetName } from '../request/settings.ts'
import { formatList } from '../request/wording.ts'
import { toolchains } from '../toolchains/index.ts'
import type { Toolchain } from '../toolchains/toolchain.ts'
import { type Command, columns } from './flags.ts'
import { findOwnSource, isPlugAndPlay } from './own-source.ts'
import { isOnPath, linkTools } from './tools.ts'

type ProjectFiles = Map<string, string | Uint8Array>

interface Project {
  /** What building it makes. */
  product: string
  /** What the user must install first, if anything. */
  explainMissingTools(): string | undefined
}

function explainMissingCommand({ command, debian, product }: (typeof linkTools)[TargetName]): string | undefined {
  if (isOnPath(command)) return undefined
  const how = isOnPath('apt') ? ` (apt install ${debian})` : ''
  return `The build needs ${command} on the PATH, so first install ${product}${how}.`
}

function explainMissingKit({ commands, library }: Toolchain['project']): string | undefined {
  if (commands.every((command) => isOnPath(command)) && (!library || process.env[library.variable])) return undefined
  const needs = formatList(library ? [...commands, library.title] : commands, 'and')
  const then = library ? `set ${library.variable} to the folder of ${library.title}` : 'put their folders on the PATH'
  return `The build needs ${needs}, so first install them, and ${then}.`
}

/** Each has a folder of its name in templates/. */
const projects: Record<string, Project> = {
  snes: { product: 'build/game.sfc', explainMissingTools: () => explainMissingCommand(linkTools.snes) },
  coleco: { product: 'build/game.col', explainMissingTools: () => explainMissingCommand(linkTools.coleco) },
  riscos: { product: 'build/!Game', explainMissingTools: () => explainMissingCommand(linkTools.riscos) },
  ...Object.fromEntries(
    Object.entries(toolchains).map(([name, { project }]) => [
      name,
      { product: project.product, explainMissingTools: () => explainMissingKit(project) },
    ]),
  ),
}

/** A folder that is already a project has its own of these, and the template works without ours. */
const optional = ['package.json', 'tsconfig.json', '.gitignore', 'yarn.lock']

const [installCommand, retropackCommand] = isPlugAndPlay
  ? ['yarn install', 'yarn retropack']
  : ['npm install', 'npx retropack']

async function listProjectFiles(project: string): Promise<ProjectFiles> {
  const { default: templates } = await import('./derived-templates.json')
  const commands = (templates.commands as Record<string, string[] | undefined>)[project]
  const files: ProjectFiles = new Map([['package.json', formatPackageFile()]])
  // Without a lock file of its own, Yarn takes the folder for a stray part of the project around it.
  if (isPlugAndPlay) files.set('yarn.lock', '')
  // A project's own file takes the place of a common one.
  for (const wanted of ['common', project]) {
    for (const [path, text] of Object.entries(templates.files)) {
      const [folder, file] = path.split(/\/(.*)/)
      if (folder !== wanted) continue
      files.set(file, file.endsWith('.png') ? Buffer.from(text, 'base64') : fitToComputer(text, commands))
    }
  }
  return files
}

/** Where there is no make, the config runs the Makefile's commands itself. */
function fitToComputer(template: string, commands: string[] | undefined): string {
  const text = isPlugAndPlay ? template.replace('npx --no -- retropack', retropackCommand) : template
  if (!commands || isOnPath('make')) return text
  const lines = commands.map((command) => `    ${/["']/.test(command) ? `\`${command}\`` : `'${command}'`},\n`)
  const comment = "// The commands of the Makefile. Where make is installed, run: 'make' does the same."
  return text.replace("run: 'make',", () => `${comment}\n  run: [\n${lines.join('')}  ].join(' && '),`)
}

function formatPackageFile(): string {
  const devDependencies = { [name]: findOwnSource() }
  const scripts = { build: 'retropack build', watch: 'retropack watch --serve' }
  return `${JSON.stringify({ private: true, type: 'module', scripts, devDependencies }, null, 2)}\n`
}

function writeProject(folder: string, files: ProjectFiles): void {
  try {
    // A link that leads nowhere is in the way too.
    const present = [...files.keys()].filter((file) => lstatSync(join(folder, file), { throwIfNoEntry: false }))
    const inTheWay = present.filter((file) => !optional.includes(file))
    if (inTheWay.length > 0) {
      throw new UsageError(
        `init would write over ${formatList(inTheWay, 'and')}\n  Name a new folder after the target.`,
      )
    }
    for (const [file, content] of files) {
      mkdirSync(dirname(join(folder, file)), { recursive: true })
      if (!present.includes(file)) writeFileSync(join(folder, file), content, { flag: 'wx' })
    }
  } catch (error) {
    if (!errorCode(error)) throw error
    throw new AssetError(`cannot write to ${folder} (${errorCode(error)})\n  Name another folder after the target.`)
  }
}

function formatNextSteps({ product, explainMissingTools }: Project, folder: string): string {
  const steps = [
    [installCommand, ''],
    [`${retropackCommand} build`, `makes ${product}`],
    [`${retropackCommand} watch --serve`, 'does so whenever you save art/title.png, and shows the report'],
  ]
  if (resolve(folder) !== resolve()) steps.unshift([`cd ${/^[\w./-]+$/.test(folder) ? folder : `"${folder}"`}`, ''])
  const text = columns(steps).replace(/ +$/gm, '')
  const missing = explainMissingTools()
  return missing ? `${text}\n\n${missing}` : text
}

export const initCommand: Command = {
  usage: '<target or toolchain> [folder]',
  summary: `Start a project for ${formatList(Object.keys(projects))}.`,
  flags: {},
  examples: ['snes my-game'],
  async run([word, folder = '.']) {
    if (!Object.hasOwn(projects, word)) {
      throw new UsageError(`there is no target "${word}"\n  Use ${formatList(Object.keys(projects))}.`)
    }
    writeProject(folder, await listProjectFiles(word))
    console.error(`Started a project in ${resolve(folder)}. Next:\n\n${formatNextSteps(projects[word], folder)}`)
  },
}
