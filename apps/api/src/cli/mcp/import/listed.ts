import { StartupError } from '../../../platform/errors.js';
import { parseClientConfig, type ClientConfigEntry } from '../../../tools/upstreams/client-config.js';

/** One server in a client's file. */
export interface Listed {
  name: string;
  /** Or why it cannot be read, which does not stop the others. */
  entry: ClientConfigEntry | StartupError;
  /** The folder of the project that it is listed under. */
  workspace?: string;
}

/** What a client's file holds. */
export interface ClientFile {
  listed: Listed[];
  /** The member under which the client looks for servers. */
  listName: string;
  /** VS Code's `inputs`, each with its default if it has one. */
  inputs: Map<string, string | undefined>;
}

/** Reads one entry from its JSON. */
export function listedAs(name: string, json: string, source: string): Listed[] {
  try {
    return parseClientConfig(`{"mcpServers":{${JSON.stringify(name)}:${json}}}`, source).map((entry) => ({
      name,
      entry,
    }));
  } catch (error) {
    if (!(error instanceof StartupError)) throw error;
    return [{ name, entry: error }];
  }
}
