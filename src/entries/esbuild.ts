import { createEsbuildPlugin } from 'unplugin'
import { retropack } from '../plugin/index.ts'

export type { Options } from '../request/options.ts'
export default createEsbuildPlugin(retropack)
