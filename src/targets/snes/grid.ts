export * from '../grid.ts'
