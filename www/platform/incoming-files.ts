// Copies files from a picker, a drop or the clipboard into memory, so that a later change on the
// disk cannot break them.

/** These repeat the engine's limits, which it can check only once it has the bytes. */
const MAX_BYTES = 2_000_000_000;
const MAX_FILES = 100_000;

type FileAtPath = [path: string, file: File];

let pasteCount = 0;

async function copyFiles(files: FileAtPath[]): Promise<File[]> {
  if (files.length === 0) throw new Error("There are no files in that.");
  if (files.reduce((sum, [, file]) => sum + file.size, 0) > MAX_BYTES) {
    throw new Error("These files are too large. The limit is 2 GB for all of them.");
  }
  const copy = async ([path, file]: FileAtPath): Promise<File> => {
    const bytes = await file.arrayBuffer().catch(() => {
      throw new Error(`${path} cannot be read.`);
    });
    return new File([bytes], path);
  };
  return Promise.all(files.map(copy));
}

async function collect(entry: FileSystemEntry, files: FileAtPath[]): Promise<void> {
  if (files.length > MAX_FILES) throw new Error("There are too many files. The limit is 100,000.");
  if (entry.isFile) {
    const file = await new Promise<File>((...callbacks) =>
      (entry as FileSystemFileEntry).file(...callbacks),
    );
    files.push([entry.fullPath.slice(1), file]);
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  // A folder's entries come in batches, until an empty one.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((...callbacks) =>
      reader.readEntries(...callbacks),
    );
    if (batch.length === 0) return;
    for (const child of batch) if (!child.name.startsWith(".")) await collect(child, files);
  }
}

export function readPickedFiles(files: File[]): Promise<File[]> {
  return copyFiles(files.map((file) => [file.name, file]));
}

/** Call this during the drop event, because the browser empties the items afterwards. */
export async function readDroppedFiles({ items }: DataTransfer): Promise<File[]> {
  const entries = [...items].map((item) => [item.webkitGetAsEntry(), item.getAsFile()] as const);
  const files: FileAtPath[] = [];
  for (const [entry, file] of entries) {
    if (entry?.isDirectory) await collect(entry, files);
    else if (file) files.push([file.name, file]);
  }
  return copyFiles(files);
}

export function fileFromPaste(text: string, existing: File[]): File {
  const name = (): string => `pasted ${pasteCount}.txt`;
  do pasteCount++;
  while (existing.some((file) => file.name === name()));
  return new File([text], name());
}
