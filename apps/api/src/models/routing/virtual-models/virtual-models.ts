import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { Actor } from '../../../identity/caller.js';
import type { ProjectConfig } from '../../../ledger/config.js';
import { Ledger } from '../../../ledger/ledger.js';
import { Database } from '../../../platform/database/database.js';
import { invalidRequest, notFound } from '../../../platform/errors.js';
import { CHARACTERS_PER_TOKEN } from '../../providers/protocol.js';
import { Routing, type ModelRequest, type Plan } from '../routing.js';
import { Balancer } from './balancer.js';
import {
  deleteVirtualModel,
  setVirtualModel,
  virtualModelsInForce,
  type StoredVirtualModel,
} from './stored-virtual-models.js';
import type { VirtualModelDefinition, VirtualModelRecord } from './virtual-model.js';

const REMEMBERED_MODELS = 10_000;

/** Stable names over several targets. Each attempt that one leads to is a permit of its own. */
@Injectable()
export class VirtualModels {
  /** Kept apart from the cached configuration, so that an unrelated change closes no breaker. */
  private readonly balancers = new LRUCache<string, Balancer>({ max: REMEMBERED_MODELS });

  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
    routing: Routing,
  ) {
    routing.extend((config, wanted) => this.resolve(config, wanted));
  }

  async list(projectId: string) {
    const stored = await this.database.tenant(projectId, (db) => virtualModelsInForce(db, projectId));
    return { items: [...stored.values()].map((each) => this.toRecord(each)) };
  }

  async get(projectId: string, name: string): Promise<VirtualModelRecord> {
    const found = (await this.list(projectId)).items.find((each) => each.name === name);
    if (!found) throw notFound('virtual model');
    return found;
  }

  async set(projectId: string, actor: Actor, name: string, definition: VirtualModelDefinition) {
    return this.toRecord(
      await this.ledger.change(projectId, (db, chain) =>
        setVirtualModel(db, chain, { projectId, actor }, name, definition),
      ),
    );
  }

  delete(projectId: string, actor: Actor, name: string): Promise<void> {
    return this.ledger.change(projectId, (db, chain) =>
      deleteVirtualModel(db, chain, { projectId, actor }, name),
    );
  }

  private async resolve(
    config: ProjectConfig,
    { provider, model, bytes }: ModelRequest,
  ): Promise<Plan | undefined> {
    if (provider !== null || model === null) return undefined;
    const stored = (await config.get(virtualModelsInForce)).get(model);
    if (!stored) return undefined;
    const inputTokens = Math.ceil(bytes / CHARACTERS_PER_TOKEN);
    const targets = this.balancerOf(stored).plan(inputTokens);
    if (targets.length === 0)
      throw invalidRequest('model', `${model} has no target for a request of about ${inputTokens} tokens`);
    return { reasonCode: 'virtual_model', alias: model, targets };
  }

  private balancerOf({ project_id, name, updated_at, definition }: StoredVirtualModel): Balancer {
    const key = `${project_id}/${name}/${updated_at.getTime()}`;
    let balancer = this.balancers.get(key);
    if (!balancer) this.balancers.set(key, (balancer = new Balancer(definition)));
    return balancer;
  }

  private toRecord(stored: StoredVirtualModel): VirtualModelRecord {
    return {
      name: stored.name,
      ...stored.definition,
      targets: this.balancerOf(stored).members.map(({ breaker, credit, ...target }) => ({
        ...target,
        circuit: breaker.isOpen ? 'open' : 'closed',
      })),
      created_at: stored.created_at.toISOString(),
      updated_at: stored.updated_at.toISOString(),
    };
  }
}
