import { Injectable } from '@nestjs/common';
import type { ProjectConfig } from '../../ledger/config.js';
import type { ServerInForce } from './server-in-force.js';

/** Each project's servers, and the definitions that are pinned for them. */
@Injectable()
export abstract class Catalogue {
  /** By slug. The same map for as long as the configuration is the same. */
  abstract serversOf(config: ProjectConfig): Promise<ReadonlyMap<string, ServerInForce>>;
  /**
   * Resolves at once if this replica has compared the server's definitions with the pinned ones, lately and since it
   * last connected or was told of a change. Otherwise it compares them, and commits any difference. Never rejects.
   */
  abstract upToDate(server: ServerInForce): Promise<void> | undefined;
}
