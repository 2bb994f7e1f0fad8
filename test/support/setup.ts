import { afterAll } from 'vitest'
import { removeScratch } from './folders.ts'

afterAll(removeScratch)
