import { isMainThread } from 'node:worker_threads'
import { register } from '../plugin/node.ts'

// A program's threads inherit its --import flag.
if (isMainThread) await register()
