/** A rectangle of a picture, in pixels. */
export interface Box {
  x: number
  y: number
  width: number
  height: number
}

/** Something that the user can put right. It is shown without a stack trace. */
export class RetropackError extends Error {
  override name = 'RetropackError'
}

/** A wrong flag, option or query. The command line exits with 2. */
export class UsageError extends RetropackError {
  override name = 'UsageError'
}

/**
 * A file or stream that cannot be used as asked. The command line exits with 1.
 *
 * The first line gives the cause and the later ones the details and the way out. `build()` puts the file and its
 * query in front, indents the rest, and writes a copy of the picture with `marks` outlined.
 */
export class AssetError extends RetropackError {
  override name = 'AssetError'
  readonly marks: Box[]
  /** What the marks go on, when that is not the asset's own picture or the asset could not be loaded. */
  readonly picture?: { width: number; height: number; pixels: Int32Array }

  constructor(message: string, marks: Box[] = [], picture?: AssetError['picture']) {
    super(message)
    this.marks = marks
    this.picture = picture
  }
}
