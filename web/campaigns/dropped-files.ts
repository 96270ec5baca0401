export interface Picked {
  /** With its folders, which can tell a campaign from a permanent solution. */
  name: string
  file: File
}

async function filesIn(entry: FileSystemEntry): Promise<Picked[]> {
  if (entry.name.startsWith('.')) return []
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject))
    return [{ name: entry.fullPath.slice(1), file }]
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader()
  const found: Picked[] = []
  // A reader gives a folder's entries a hundred at a time.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject))
    if (entries.length === 0) return found
    found.push(...(await Promise.all(entries.map(filesIn))).flat())
  }
}

export const chosenFiles = (files: FileList | null): Picked[] =>
  [...(files ?? [])].map((file) => ({ name: file.name, file }))

/** The files of a drop, those within its folders included. It must be called while the event lasts. */
export async function droppedFiles({ items, files }: DataTransfer): Promise<Picked[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? [])
  return entries.length === 0 ? chosenFiles(files) : (await Promise.all(entries.map(filesIn))).flat()
}
