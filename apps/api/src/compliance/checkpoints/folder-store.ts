import { mkdir, open, readFile, readdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { errorCode } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import { isCheckpointFile, type CheckpointStore } from './stores.js';

const NAMES_PER_PAGE = 1000;

export class FolderStore implements CheckpointStore {
  readonly name = 'folder';

  constructor(private readonly root: string) {}

  async write(projectId: string, fileName: string, text: string): Promise<void> {
    const folder = join(this.root, projectId);
    await mkdir(folder, { recursive: true });
    // Renamed into place once whole, so that a reader never sees half a checkpoint.
    const draft = join(folder, `.${newId()}.draft`);
    await writeFile(draft, text, { flush: true });
    await rename(draft, join(folder, fileName));
    const opened = await open(folder);
    await opened.sync().finally(() => opened.close());
  }

  read(projectId: string, fileName: string): Promise<string> {
    return readFile(join(this.root, projectId, fileName), 'utf8');
  }

  async *list(projectId: string, after: string): AsyncGenerator<string[]> {
    const all = await readdir(join(this.root, projectId)).catch((error: unknown) => {
      if (errorCode(error) === 'ENOENT') return [];
      throw error;
    });
    const names = all.filter((name) => isCheckpointFile(name) && name > after).sort();
    while (names.length > 0) yield names.splice(0, NAMES_PER_PAGE);
  }
}
