import { AssetError, UsageError } from '../../errors.ts'
import { NAME_LENGTH } from '../../loaders/sprites/file.ts'

/** Hands out the names in one sprite file: those that `spriteName=` gives, in order, and then the pictures' own. */
export class SpriteNames {
  readonly warnings: string[] = []
  readonly #given: string[]
  readonly #taken = new Set<string>()

  constructor(given: string[] = []) {
    this.#given = [...given]
  }

  /** For the next picture. The frames of an animation are numbered from 0. */
  next(own: string, frames = 1): string[] {
    const wanted = this.#given.shift() ?? own.normalize().toLowerCase()
    const digits = frames > 1 ? String(frames - 1).length : 0
    const stem = wanted.replace(/[^!-~\x80-\xff]/gu, '_').slice(0, NAME_LENGTH - digits)
    if (stem !== wanted) {
      this.warnings.push(
        `the sprite ${JSON.stringify(wanted)} is named "${stem}", to fit ${NAME_LENGTH} plain characters; spriteName= chooses another name`,
      )
    }
    const names = Array.from({ length: frames }, (_, i) => (frames > 1 ? `${stem}${i}` : stem))
    for (const name of names) {
      if (this.#taken.has(name)) {
        throw new AssetError(`two sprites would be named "${name}"\nName each picture in turn with spriteName=a,b.`)
      }
      this.#taken.add(name)
    }
    return names
  }

  checkAllUsed(): void {
    if (this.#given.length === 0) return
    throw new UsageError(
      `there is no picture for the sprite name "${this.#given[0]}"\nRemove it, or add one with with=.`,
    )
  }
}
