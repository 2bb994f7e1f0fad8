import { createWebpackPlugin } from 'unplugin'
import { retropack } from '../plugin/index.ts'

export type { Options } from '../request/options.ts'
export default createWebpackPlugin(retropack)
