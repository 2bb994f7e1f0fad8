// The projects that "retropack init" starts: the text or the base64 of each file in templates/, and the commands that
// each Makefile runs once the assets are built, for computers that have no make.
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import glob from 'fast-glob'
import { inRepository } from './sources.ts'

const templates = inRepository('templates')

const readTemplate = (path: string) => readFileSync(join(templates, path), path.endsWith('.png') ? 'base64' : 'utf8')

function listCommands(project: string): string[] {
  const args = ['--dry-run', '--always-make', '--no-print-directory', 'RETROPACK=SKIP', 'TOUCH=SKIP']
  const output = execFileSync('make', args, { cwd: join(templates, project), encoding: 'utf8' })
  return output.split('\n').filter((line) => line && !line.startsWith('SKIP'))
}

export default function derive() {
  const paths = glob.sync('**', { cwd: templates, dot: true }).sort()
  // A Makefile that includes its kit's rules cannot do without make.
  const standsAlone = (path: string) => !/^include \$\(/m.test(readTemplate(path))
  const projects = paths.filter((path) => path.endsWith('/Makefile') && standsAlone(path)).map(dirname)
  return {
    'src/cli/derived-templates.json': {
      files: Object.fromEntries(paths.map((path) => [path, readTemplate(path)])),
      commands: Object.fromEntries(projects.map((project) => [project, listCommands(project)])),
    },
  }
}
