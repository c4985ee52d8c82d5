import type { JsonObject } from '#evidence';
import type { Database } from '../../platform/database/database.js';
import type { ChainCheck } from '../integrity/chain-check.js';
import type { ProjectReader } from '../project-reader.js';
import type { Filters } from './filters.js';
import type { Selection } from './selection.js';

/** What says which export a file is. It is repeated inside the file, under the content hash. */
export interface Identity {
  /** Null for a direct export, which is not signed. */
  export_id: string | null;
  export_type: string;
  project_id: string;
  from: string | null;
  to: string;
  generated_at: string;
  filters: Filters;
}

/** All that an export's content is made from. */
export interface Source {
  identity: Identity;
  database: Database;
  reader: ProjectReader;
  selection: Selection;
  check: ChainCheck;
  revokedKeyIds: string[];
}

/** One kind of row in an export. */
export interface Section {
  /** Tags its lines in JSON Lines, and names its list in JSON. */
  name: string;
  /** Its file in a zip, less the extension. */
  file: string;
  /** Its CSV columns. A row may have more members, which the JSON forms keep. */
  columns: readonly string[];
  /** It reads `selection.permits()`. */
  ofPermits?: true;
  rows(source: Source): AsyncIterable<JsonObject>;
}

/** Counts the records of a file as they are written. */
export interface Tally {
  records: number;
}
