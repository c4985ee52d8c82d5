const SEQUENCE_DIGITS = 12;
const FILE_NAME = /^\d{12}-[0-9a-f-]{36}\.json$/;

/** A place outside the database where checkpoints are kept, in one folder for each project. */
export interface CheckpointStore {
  readonly name: 'folder' | 'bucket';
  /** Resolves once the file is durable. */
  write(projectId: string, fileName: string, text: string): Promise<void>;
  read(projectId: string, fileName: string): Promise<string>;
  /** Pages of the names of checkpoint files that sort after `after`. */
  list(projectId: string, after: string): AsyncIterable<string[]>;
}

/** Names begin with the sequence number, so that they sort as the chain does. */
export function fileNamePrefix(sequenceNumber: number): string {
  return String(sequenceNumber).padStart(SEQUENCE_DIGITS, '0');
}

export function fileNameOf({ sequence_number, id }: { sequence_number: number; id: string }): string {
  return `${fileNamePrefix(sequence_number)}-${id}.json`;
}

export function isCheckpointFile(fileName: string): boolean {
  return FILE_NAME.test(fileName);
}

export function checkpointIdOf(fileName: string): string {
  return fileName.slice(SEQUENCE_DIGITS + 1, -'.json'.length);
}
