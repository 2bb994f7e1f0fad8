import { AssetError } from '../../errors.ts'
import { limits } from '../../limits.ts'
import type { SourceFile } from '../content.ts'
import { checkPresent, within } from '../damage.ts'
import type { DrawOptions } from '../formats.ts'
import { Allowance } from '../inflate.ts'
import { asSigned, type Keyed, keyOut, keyOutExactly, type Raster } from '../raster.ts'
import type { ImageReference } from './document.ts'

type Decode = (file: SourceFile, choice: DrawOptions, references: References) => Raster

/** Follows one asset's references to tilesets and images. An image may itself be a map, of metatiles. */
export class References {
  readonly allowance = new Allowance()
  /** What the key colour has matched so far, in all the images. */
  readonly keyed: Keyed = { colours: [], isExact: false }
  readonly #decode: Decode
  readonly #key: number | undefined
  readonly #images = new Map<string, Raster>()
  /** The files that are being read, outermost first. */
  readonly #chain: string[]

  /** `key` is see-through in every image, so that lower layers show through it. */
  constructor(asset: SourceFile, decode: Decode, key: number | undefined) {
    this.#chain = [asset.path]
    this.#decode = decode
    this.#key = key
  }

  /** Opens a file that `from` names and reads it with `read`, whose errors then say which file they mean. */
  follow<T>(from: SourceFile, path: string, read: (file: SourceFile) => T): T {
    const file = openPortably(from, path)
    if (this.#chain.includes(file.path)) {
      const loop = [...this.#chain.slice(this.#chain.indexOf(file.path)), file.path].join(' -> ')
      throw new AssetError(`a tileset refers to itself: ${loop}\nIn Tiled, give the tileset an image of its own.`)
    }
    if (this.#chain.length > limits.nesting) {
      throw new AssetError(`files refer to files more than ${limits.nesting} deep\nUse the last of them directly.`)
    }
    this.#chain.push(file.path)
    const result = within(file.path, () => {
      this.allowance.spend(file.bytes.length)
      checkPresent(file.bytes)
      return read(file)
    })
    this.#chain.pop()
    return result
  }

  /** Whether no image that has been read has a see-through pixel. */
  get areImagesOpaque(): boolean {
    return [...this.#images.values()].every(({ argb }) => asSigned(argb).every((colour) => colour >>> 24 === 255))
  }

  image(from: SourceFile, { image = '', transparentcolor }: ImageReference): Raster {
    const id = JSON.stringify([from.path, image, transparentcolor])
    let raster = this.#images.get(id)
    if (raster) return raster
    raster = this.follow(from, image, (file) => this.#decode(file, { firstFrameOnly: true }, this))
    this.allowance.spend(raster.argb.byteLength)
    if (transparentcolor) keyOutExactly(raster, Number.parseInt(transparentcolor.slice(-6), 16))
    if (this.#key !== undefined) {
      const { colours, isExact } = keyOut(raster, this.#key)
      this.keyed.colours.push(...colours.filter((rgb) => !this.keyed.colours.includes(rgb)))
      this.keyed.isExact ||= isExact
    }
    this.#images.set(id, raster)
    return raster
  }
}

/** A map from Windows may have backslashes, and one from macOS may spell accents as two characters. */
function openPortably(from: SourceFile, written: string): SourceFile {
  const path = written.replaceAll('\\', '/')
  const respelled = path === path.normalize('NFC') ? path.normalize('NFD') : path.normalize('NFC')
  try {
    return from.open(path)
  } catch (error) {
    if (respelled === path) throw error
    return from.open(respelled)
  }
}
