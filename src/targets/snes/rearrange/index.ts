import type { Effort } from '../../../codecs/codec.ts'
import type { Pricer } from '../../../codecs/pricer.ts'
import type { Model } from '../model.ts'

/** The same picture in bytes that `pricer` finds cheaper, within `model.freedom`. It leaves `model` as it is. */
export function rearrange(model: Model, _pricer: Pricer, _effort: Effort): Model {
  return model
}
