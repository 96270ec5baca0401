/** The folders within a data folder. docs/deployment.md says what each holds. */
import { join } from 'node:path'

export type Store = 'files' | 'results' | 'uploads' | 'downloads' | 'cache' | 'tasks' | 'postgres'

export const folderOf = (dataFolder: string, store: Store): string => join(dataFolder, store)
