import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'

test('a search for an exported name finds one definition', () => {
  const root = new URL('../src/', import.meta.url)
  const files = readdirSync(root, { recursive: true }).filter((path) => path.endsWith('.ts'))
  const definitions = files.flatMap((path) => [
    ...readFileSync(new URL(path, root), 'utf8').matchAll(
      /^export (?:async )?(?:function\*?|const|class|interface|type) (\w+)/gm,
    ),
  ])
  const names = definitions.map(([, name]) => name)
  expect(names).toContain('packChecked')
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([])
})
