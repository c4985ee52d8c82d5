import { Injectable } from '@nestjs/common';
import { below } from '#policy';
import type { Author } from '../budgets/administration.js';
import { Ledger } from '../ledger/ledger.js';
import { Database, type TenantDb } from '../platform/database/database.js';
import { Vault } from '../platform/secrets/vault.js';
import { MAX_BACKTEST_PERMITS } from '../policies/backtest.schemas.js';
import { Backtests } from '../policies/backtests.js';
import { readSurroundings } from '../policies/surroundings.js';
import { Catalogue } from '../tools/servers/catalogue.js';
import { Registry } from '../tools/servers/registry.js';
import type { ApplyRecord, ApplyRequest } from './apply.schemas.js';
import { configWarnings } from './config-warnings.js';
import { planKeys } from './key-plan.js';
import { planMcpServers } from './mcp-server-plan.js';
import { planModels } from './model-plan.js';
import { planPolicies } from './policy-plan.js';
import { planPrices } from './price-plan.js';
import { planProviders } from './provider-plan.js';

const LISTED_DECISIONS = 20;

type Outcome = Omit<ApplyRecord, 'warnings'>;

/** Brings a project into line with a keel.yaml. */
@Injectable()
export class Configurations {
  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
    private readonly vault: Vault,
    private readonly backtests: Backtests,
    private readonly registry: Registry,
    private readonly catalogue: Catalogue,
  ) {}

  async apply(author: Author, request: ApplyRequest): Promise<ApplyRecord> {
    const { projectId } = author;
    const known = await this.database.tenant(projectId, (db) => readSurroundings(db, projectId));
    const outcome = await (request.dry_run ? this.dryRun(projectId, request) : this.commit(author, request));
    return { ...outcome, warnings: below('config', configWarnings(request.config, known)) };
  }

  /** The difference is worked out under the project's lock, so what is reported is what was done. */
  private async commit(author: Author, request: ApplyRequest): Promise<Outcome> {
    const { projectId, actor } = author;
    const { retired, ...outcome } = await this.ledger.change(projectId, async (db, chain) => {
      const { changes, kept, edits, created, retired } = await this.plan(db, projectId, request);
      const applied = edits.length > 0;
      for (const edit of edits) await edit(chain, author);
      if (applied) {
        chain.append({
          type: 'config.applied',
          resource: { type: 'project', id: projectId },
          payload: { changes: changes.map(({ kind, name, action }) => ({ kind, name, action })), ...actor },
        });
      }
      return {
        applied,
        changes,
        kept,
        backtest: null,
        ...(created.length > 0 && { created_keys: created }),
        retired,
      };
    });
    await Promise.all(retired.map((server) => this.catalogue.release(server)));
    return outcome;
  }

  private async dryRun(project_id: string, request: ApplyRequest): Promise<Outcome> {
    const { changes, kept, draft } = await this.database.tenant(project_id, (db) =>
      this.plan(db, project_id, request),
    );
    const backtest = changes.some(
      ({ kind, action }) => kind === 'policy' || (kind === 'key' && action === 'update'),
    )
      ? await this.backtests.run({
          project_id,
          ...draft,
          from: request.backtest_from,
          max_permits: MAX_BACKTEST_PERMITS,
          max_changes: LISTED_DECISIONS,
        })
      : null;
    return { applied: false, changes, kept, backtest };
  }

  private async plan(db: TenantDb, projectId: string, { config, prune }: ApplyRequest) {
    const planning = { db, projectId, config, prune };
    const providers = await planProviders(planning, this.vault);
    const keptProviders = providers.kept.map(({ name }) => name);
    const models = await planModels(planning, keptProviders);
    const prices = await planPrices(planning);
    const servers = await planMcpServers(planning, this.registry.installation);
    const policies = await planPolicies(planning);
    const keys = await planKeys(planning);
    const plans = [providers, models, prices, servers, policies, keys];
    return {
      changes: plans.flatMap(({ changes }) => changes),
      kept: plans.flatMap(({ kept }) => kept),
      edits: plans.flatMap(({ edits }) => edits),
      draft: { ...policies.draft, key_limits: keys.draft },
      created: keys.created,
      retired: servers.retired,
    };
  }
}
