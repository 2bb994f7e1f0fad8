// Describes the public interface as a list of facts, one a line, so that an addition never changes a line.
import { readdirSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import ts from 'typescript'
import manifest from '../../package.json'
import { commands } from '../../src/cli/index.ts'
import { codecNames } from '../../src/codecs/codec.ts'
import * as core from '../../src/core.ts'
import { encodePng } from '../../src/loaders/png/encode.ts'
import { optionNames } from '../../src/request/options.ts'
import { codecChoices, parameters } from '../../src/request/query.ts'
import { platforms, toolchainNames } from '../../src/request/settings.ts'
import { mixed } from '../support/data.ts'
import { tileLayer, tmx, wav } from '../support/files.ts'
import { paint } from '../support/pictures.ts'
import { project } from '../support/projects.ts'

const stripes = (width, height) => encodePng(paint(width, height, (x, y) => ((x + y) & 4 ? 0xffffff : 0)))
const files = {
  'art.png': stripes(16, 16),
  'screen.png': stripes(256, 192),
  'tiles.png': stripes(4, 2),
  'level.tmx': tmx(tileLayer('1,2')),
  'sound.wav': wav({}, '80818283'),
  'table.bin': mixed(600),
  'dance.txt': 'DANCE',
  'arcade.txt': 'ARCADE',
}
const kinds = {
  snes: ['bg', 'tiles', 'sprites', 'mode7'],
  coleco: ['bg', 'tiles', 'sprites'],
  riscos: ['sprite', 'pixels'],
}
const ownInputs = {
  snes: ['table.bin?name=sdd1&sdd1', 'table.bin?name=threer&3r'],
  coleco: ['screen.png?rle'],
  riscos: ['table.bin?name=squeeze&squeeze', 'table.bin?name=threer&3r', 'table.bin?name=program&executable&squeeze'],
}
const inputsFor = (target) => [
  ...kinds[target].map((as) => `art.png?as=${as}&name=${as}&rle`),
  ...['zx0', 'dan0alt', 'store', 'auto'].map((codec) => `table.bin?name=${codec}&${codec}`),
  ...['level.tmx?as=level&rle', 'sound.wav?rle', 'dance.txt?dan0', 'arcade.txt?dan0'],
  ...['table.bin?name=chunked&chunk=400&rle', 'table.bin?name=own&backwards&classic&dataOnly&zx0'],
  ...['table.bin?name=described&chunk=400&group=levels&rle', 'art.png?name=pix&pix'],
  ...ownInputs[target],
]

/** Every field that the types of the manifest and of an import declare, whether or not a build here has it. */
function listDeclaredFields() {
  const entry = fileURLToPath(new URL('../../src/core.ts', import.meta.url))
  const options = { strict: true, module: ts.ModuleKind.Preserve, lib: ['lib.es2023.d.ts'], types: [] }
  const program = ts.createProgram([entry], options)
  const checker = program.getTypeChecker()
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))
  function listFields(optional, path) {
    const type = checker.getNonNullableType(optional)
    if (checker.isArrayType(type)) return listFields(checker.getTypeArguments(type)[0], `${path}[]`)
    if (!(type.flags & ts.TypeFlags.Object) || type.symbol?.name === 'Uint8Array') return [path]
    if (type.getStringIndexType()) return listFields(type.getStringIndexType(), `${path}.*`)
    return type.getProperties().flatMap((field) => listFields(checker.getTypeOfSymbol(field), `${path}.${field.name}`))
  }
  const typeNamed = (name) =>
    checker.getDeclaredTypeOfSymbol(checker.getAliasedSymbol(exported.find((symbol) => symbol.name === name)))
  return [...listFields(typeNamed('Manifest'), 'manifest'), ...listFields(typeNamed('Asset'), 'import')]
}

const withoutComments = (text) => text.replace(/\/\*.*?\*\/|(;|@ ).*/g, '')

/** The names that a file gives the game, without the parts' own macros and the names that stand for error messages. */
function listSymbols(text, { assets, groups = [] }) {
  const stems = ['unpack', ...assets.map(({ name }) => name), ...groups.map(({ label }) => label)]
  const isMessage = (name) => /_(is_dataOnly|is_packed|has_no|was_built|takes_\d|is_larger)/.test(name)
  return (withoutComments(text).match(/\b[a-z]\w+/g) ?? []).filter(
    (name) =>
      stems.some((stem) => name.startsWith(`${stem}_`)) &&
      !isMessage(name) &&
      !/(?<!^unpack|^unpack_chunk)_(to|at)_(v|cg)?ram$/.test(name),
  )
}

/** The arguments of each macro and C function, in their order. */
function listSignatures(text) {
  const definition =
    /^\s*(?:\.?macro |#define |void \*?|unsigned short )(unpack_\w+)[ ,(]+([^)\n]+)|^(unpack_\w+) \.macro (.+)/gm
  return [...withoutComments(text).matchAll(definition)].map((match) => {
    const [name, list] = match.slice(1).filter(Boolean)
    return `${name}(${list
      .split(',')
      .map((parameter) => /(\w+)\s*$/.exec(parameter)[1])
      .join(', ')})`
  })
}

/** WLA-DX's parameters have only numbers, so their order shows in how a macro hands them on to the part's own. */
function listNumberedSignatures(text) {
  const definition = /^\.macro (unpack_\w+)$[\s\S]*?^ +\\(\d)_\w+ \\(\d)$/gm
  return [...text.matchAll(definition)].map(([, name, part, address]) => {
    const names = { [part]: 'part', [address]: 'address' }
    return `${name}(${names[1]}, ${names[2]})`
  })
}

/** The Z80 depackers' entry points, and the parts' own where there are no macros. */
function listZ80Entries(text, hasMacros) {
  const labels = [...text.matchAll(/^(?:ASM )?(\w+):/gm)].map(([, name]) => name)
  return labels.filter(
    (name) => /_v?ram$/.test(name) && (/^retropack_[a-z]/.test(name) || !hasMacros) && !/__/.test(name),
  )
}

async function describeOutput(target, assembler, inputs) {
  const app = project(files, { target, assembler, report: false })
  const built = await app.build(inputs)
  const isDefault = assembler === platforms[target].assemblers[0]
  const lines = Object.entries({ [assembler]: 'assets.inc', ...(isDefault && { C: 'assets.h' }) }).flatMap(
    ([language, file]) => [
      ...listSymbols(app.text(file), built).map((name) => `${target} ${language} symbol ${name}`),
      ...[...listSignatures(app.text(file)), ...listNumberedSignatures(app.text(file))].map(
        (signature) => `${target} ${language} call ${signature}`,
      ),
    ],
  )
  const entries = target === 'coleco' ? listZ80Entries(app.text('assets.s'), assembler !== 'gasm80') : []
  lines.push(...entries.map((name) => `${target} ${assembler} entry ${name}`))
  const registers = isDefault ? app.text('assets.s').match(/\b(In|Inputs?|Changes|Clobbers|Keeps):.*/g) : []
  return [...lines, ...registers.map((line) => `${target} depacker ${line.replace(/\s+/g, ' ')}`)]
}

/** The files that a toolchain's project includes, and the names and calls in them. */
async function describeToolchain(toolchain) {
  const app = project(files, { target: undefined, toolchain, report: false })
  const built = await app.build([
    'art.png?as=bg&rle',
    'table.bin?name=level&chunk=400&group=levels&zx0',
    'dance.txt?store',
  ])
  const sources = readdirSync(app.out).filter((name) => /^\w+\.(?!bin|json)\w+$/.test(name))
  const text = app.text(sources.includes('assets.h') ? 'assets.h' : 'constants.bas')
  const entries = sources.includes('assets.bas') ? listZ80Entries(app.text('assets.bas'), false) : []
  return [
    ...sources.map((name) => `file ${name}`),
    ...listSymbols(text, built).map((name) => `symbol ${name}`),
    ...listSignatures(text).map((signature) => `call ${signature}`),
    ...entries.map((name) => `entry ${name}`),
  ].map((line) => `${toolchain} ${line}`)
}

export async function describeInterface() {
  const lines = [
    ...Object.keys(manifest.exports).map((path) => `entry ${path}`),
    ...Object.keys(core).map((name) => `export ${name}`),
    ...optionNames.map((name) => `option ${name}`),
    ...codecChoices.map((name) => `query ${name}`),
    ...codecNames.map((name, number) => `codec number ${number} ${name}`),
    ...Object.entries(parameters).flatMap(([name, { choices = [''] }]) =>
      choices.map((value) => `query ${name}=${value}`),
    ),
    ...Object.entries(commands).flatMap(([name, { flags }]) => [
      `command ${name}`,
      ...Object.entries(flags).map(([flag, { short }]) => `command ${name} --${flag}${short ? ` -${short}` : ''}`),
    ]),
    ...toolchainNames.map((name) => `toolchain ${name}`),
    ...listDeclaredFields(),
  ]
  for (const [target, { assemblers, cartridges }] of Object.entries(platforms)) {
    lines.push(...cartridges.map((name) => `${target} cartridge ${name}`))
    for (const assembler of assemblers) {
      lines.push(`${target} assembler ${assembler}`, ...(await describeOutput(target, assembler, inputsFor(target))))
    }
  }
  for (const toolchain of toolchainNames) lines.push(...(await describeToolchain(toolchain)))
  return [...new Set(lines)].sort()
}
