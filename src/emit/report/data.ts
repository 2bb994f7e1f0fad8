import type { CodecName, PackOptions } from '../../codecs/codec.ts'
import type { Converted } from '../../targets/target.ts'
import type { Manifest } from '../manifest.ts'

/** All that the page is given. It unpacks and draws the pictures itself, from the bytes that go into the ROM. */
export interface ReportData {
  /** Absent until a build has succeeded. */
  build?: {
    manifest: Manifest
    /** What the manifest leaves out, for each of its assets. */
    extras: { layout: Converted['layout']; keepsOrder: boolean; stored: string[] }[]
    /** The codecs that have a depacker here, with what it asks of them. */
    usable: Partial<Record<CodecName, PackOptions>>
    /** The packed files in base 64, by name. */
    files: Record<string, string>
    notes: string[]
  }
  /** `marked` is a PNG in base 64. */
  problems: { message: string; marked?: string }[]
}

export type BuildData = NonNullable<ReportData['build']>
