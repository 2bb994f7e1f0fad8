// Makes every derived file from the hand-written assembly. With --check it only says which are stale.
// Usage: npm run derive [-- --check] [NAME...], where NAME is a module in scripts/derive/.
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { parseArgs } from 'node:util'

const { values, positionals } = parseArgs({ options: { check: { type: 'boolean' } }, allowPositionals: true })
// The ColecoVision's viewer is made from the derived Z80 depackers, so it comes after them.
const all = ['65816', 'arm', 'z80', 'coleco-viewer', 'snes-viewer', 'templates']

for (const name of positionals.length > 0 ? positionals : all) {
  // Each module's default export returns a map from a path in the repository to its JSON value.
  const { default: derive } = await import(`./derive/${name}.ts`)
  for (const [path, value] of Object.entries(await derive())) {
    const file = new URL(`../${path}`, import.meta.url)
    const text = `${JSON.stringify(value, null, 2)}\n`
    if (existsSync(file) && readFileSync(file, 'utf8') === text) continue
    if (values.check) {
      console.error(`${path} is stale. Run "npm run derive".`)
      process.exitCode = 1
    } else {
      writeFileSync(file, text)
    }
  }
}
