// The projects that "retropack init" starts, as the text or the base64 of each file in templates/.
import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import glob from 'fast-glob'

export default function derive() {
  const cwd = fileURLToPath(new URL('../../templates', import.meta.url))
  const contentOf = (path: string) => readFileSync(`${cwd}/${path}`, path.endsWith('.png') ? 'base64' : 'utf8')
  const paths = glob.sync('**', { cwd, dot: true }).sort()
  return { 'src/cli/derived-templates.json': Object.fromEntries(paths.map((path) => [path, contentOf(path)])) }
}
