import { Injectable } from '@nestjs/common';
import type { Actor } from '../../identity/caller.js';
import type { ConfigView, ProjectConfig } from '../../ledger/config.js';
import { Ledger } from '../../ledger/ledger.js';
import { Database } from '../../platform/database/database.js';
import { Vault } from '../../platform/secrets/vault.js';
import { PROVIDERS } from './catalogue.js';
import { openConnection } from './endpoints/connection.js';
import {
  deleteProvider,
  openSettings,
  providersInForce,
  setProvider,
  unsetRecord,
  type NewProviderKey,
} from './endpoints/stored-providers.js';
import type { Connection } from './provider.js';

export { newProviderKey } from './endpoints/stored-providers.js';

/** The keys that applications never hold. They leave here only in a header to their provider. */
@Injectable()
export class ProviderKeys {
  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
    private readonly vault: Vault,
  ) {}

  /** How a project reaches a provider, if it has been set up to. */
  find(config: ProjectConfig, name: string): Promise<Connection | undefined> {
    return config.get(this.connection, name);
  }

  /** The built-in providers, with a key or without, and then those that the project added. */
  async list(projectId: string) {
    const stored = await this.database.tenant(projectId, (db) => providersInForce(db, projectId));
    const builtIn = PROVIDERS.map(({ name }) => [name, unsetRecord(name)] as const);
    return [...new Map([...builtIn, ...stored.map((each) => [each.provider, each] as const)]).values()];
  }

  set(projectId: string, actor: Actor, provider: string, settings: NewProviderKey) {
    return this.ledger.change(projectId, (db, chain) =>
      setProvider(db, chain, { projectId, actor }, this.vault, provider, settings),
    );
  }

  async delete(projectId: string, actor: Actor, provider: string) {
    await this.ledger.change(projectId, (db, chain) =>
      deleteProvider(db, chain, { projectId, actor }, provider),
    );
    return { provider, status: 'deleted' as const };
  }

  private readonly connection: ConfigView<Connection | undefined> = async (db, project_id, provider) => {
    const stored = await db.providerKey.findUnique({
      where: { project_id_provider: { project_id, provider } },
    });
    return stored ? openConnection(provider, stored.kind, openSettings(this.vault, stored)) : undefined;
  };
}
