import { Injectable } from '@nestjs/common';
import { Administration } from '../../budgets/administration.js';
import type { ProjectCaller } from '../../identity/caller.js';
import { Vault } from '../../platform/secrets/vault.js';
import { Upstreams } from '../upstreams/upstreams.js';
import { Catalogue } from './catalogue.js';
import { showServer } from './records.js';
import { acceptChanges } from './reviews.js';
import type { NewServer, ServerPatch, ServerRecord } from './server.schemas.js';
import {
  archiveServer,
  createServer,
  findServer,
  updateServer,
  type Installation,
} from './stored-servers.js';

/** The changes that routes make to servers. Each commits before the server is contacted, so none can be lost to it. */
@Injectable()
export class Registry {
  constructor(
    private readonly administration: Administration,
    private readonly vault: Vault,
    private readonly upstreams: Upstreams,
    private readonly catalogue: Catalogue,
  ) {}

  get installation(): Installation {
    return { vault: this.vault, upstreams: this.upstreams };
  }

  localServers({ projectId }: ProjectCaller) {
    return { items: this.upstreams.localNamesFor(projectId).map((name) => ({ name })) };
  }

  async add(caller: ProjectCaller, given: NewServer): Promise<ServerRecord> {
    const server = await this.administration.change(caller, createServer, this.installation, given);
    if (server.enabled) await this.catalogue.refresh(server);
    return this.administration.read(caller, showServer, server.id);
  }

  async update(caller: ProjectCaller, ref: string, patch: ServerPatch): Promise<ServerRecord> {
    const before = await this.administration.read(caller, findServer, ref);
    const server = await this.administration.change(
      caller,
      updateServer,
      this.installation,
      before.id,
      patch,
    );
    if (!server.enabled) await this.catalogue.release(before);
    else if (!before.enabled || server.address_set_at > before.address_set_at)
      await this.catalogue.refresh(server);
    return this.administration.read(caller, showServer, server.id);
  }

  async archive(caller: ProjectCaller, ref: string) {
    const server = await this.administration.change(caller, archiveServer, ref);
    await this.catalogue.release(server);
    return { mcp_server_id: server.id, status: 'archived' as const };
  }

  async refresh(caller: ProjectCaller, ref: string): Promise<ServerRecord> {
    await this.catalogue.refresh(await this.administration.read(caller, findServer, ref));
    return this.administration.read(caller, showServer, ref);
  }

  async accept(caller: ProjectCaller, ref: string, digests: string[]): Promise<ServerRecord> {
    await this.administration.change(caller, async (db, chain, author) =>
      acceptChanges(db, chain, author, await findServer(db, author.projectId, ref), digests),
    );
    return this.administration.read(caller, showServer, ref);
  }
}
