import { Builder } from '../pipeline/builder.ts'
import { resolveInputs } from '../pipeline/inputs.ts'
import { fileFingerprint } from '../pipeline/paths.ts'
import { type Project, Watch } from '../pipeline/watch.ts'
import type { Command, Given } from './flags.ts'
import { optionFlags, readOptions } from './options.ts'

/** A project that reads its config again when that changes. */
async function openProject(words: string[], given: Given): Promise<Project> {
  const configFiles: string[] = []
  const configState = () => configFiles.map(fileFingerprint).join()
  let options = await readOptions(words, given, configFiles)
  let inUse = configState()

  const reload = async () => {
    const before = configState()
    const files: string[] = []
    try {
      options = await readOptions(words, given, files)
    } finally {
      configFiles.push(...files.filter((file) => !configFiles.includes(file)))
    }
    await project.builder.close()
    project.builder = new Builder(options)
    project.builder.stayResponsive()
    inUse = before
  }
  const project: Project = {
    builder: new Builder(options),
    async list(listing) {
      try {
        if (configState() !== inUse) await reload()
      } finally {
        listing.files.push(...configFiles)
      }
      await resolveInputs(options.inputs, project.builder, listing)
    },
  }
  return project
}

export const watchCommand: Command = {
  usage: '[input...]',
  summary: 'Build, and build again whenever a file changes.',
  flags: {
    ...optionFlags,
    serve: { help: 'serve the report, which reloads itself after each build' },
    port: { value: 'N', help: "the report's port (default 6502, or any that is free)" },
    host: { value: 'ADDRESS', help: "the report's address (default 127.0.0.1, which is this computer only)" },
  },
  examples: ['"art/*.png?auto" --target coleco --serve', '--run make'],
  async run(words, given) {
    const watching = new Watch(await openProject(words, given))
    const { serve, port, host } = given
    if (serve || port || host) {
      const { serveReport } = await import('./serve.ts')
      process.stderr.write(`The report is at ${await serveReport(watching.report, port as string, host as string)}\n`)
    }
    if (!given.quiet) process.stderr.write('Watching for changes. Ctrl-C stops.\n')
    watching.start()
  },
}
