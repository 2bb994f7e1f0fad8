import { AssetError } from '../errors.ts'

/** `format` is a name such as "PNG". */
export function damaged(format: string, cause: string): AssetError {
  return new AssetError(`the ${format} file is damaged: ${cause}\nSave it again, or restore it from a good copy.`)
}

export function cutOff(format: string, where: string): AssetError {
  return new AssetError(
    `the ${format} file is cut off: it ends ${where}\nA save or a download did not finish. Save or fetch it again.`,
  )
}
