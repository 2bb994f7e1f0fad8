import { noSuch } from '../choose.ts'
import type { Image } from '../raster.ts'
import { drawSprites } from './decode.ts'
import { joinSprites, nameOf, splitSprites } from './file.ts'

/** All of a RISC OS sprite file's sprites, or those that `names` lists. */
export function loadSprites(bytes: Uint8Array, names: string[] | undefined): Image {
  const sprites = splitSprites(bytes)
  if (!names) return { ...drawSprites(sprites), spriteFile: bytes }
  const chosen = names.map((name) => {
    const sprite = sprites.find((other) => nameOf(other) === name.toLowerCase())
    if (!sprite) throw noSuch('sprite', name, sprites.map(nameOf))
    return sprite
  })
  return { ...drawSprites(chosen), spriteFile: joinSprites(chosen) }
}
