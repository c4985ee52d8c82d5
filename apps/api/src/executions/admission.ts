import { Inject, Injectable } from '@nestjs/common';
import { assertKeyInForce } from '../identity/api-keys.js';
import type { ProjectConfig } from '../ledger/config.js';
import { Ledger } from '../ledger/ledger.js';
import { Decisions } from '../permits/decisions.js';
import type { Permit } from '../permits/permit.js';
import { ApiError, invalidRequest, unavailable } from '../platform/errors.js';
import { SETTINGS, type Settings } from '../platform/settings.js';
import { findProvider } from '../providers/catalogue.js';
import { ProviderKeys } from '../providers/provider-keys.js';
import type { Connection } from '../providers/provider.js';
import { publishAttempt } from './attempt-channel.js';
import type { Attempt, Execution, GovernedCall } from './governed-call.js';
import { inspect, type Inspection } from './inspect.js';
import { Routing, type Plan, type RoutingRecord, type Target } from './routing.js';

/** How long a hold outlives its call's time limit, so that the sweeper does not race a live call. */
const SETTLING_SECONDS = 5;

/** An attempt that is ready to be decided. */
export interface Prepared {
  config: ProjectConfig;
  target: Target;
  /** The targets to try if this one fails. */
  rest: readonly Target[];
  routing: RoutingRecord;
  connection: Connection;
  attempt: Attempt;
  inspection: Inspection;
}

/** An attempt with its signed decision, whatever that is. */
export interface Decided extends Prepared, Execution {}

type Choice = Pick<Prepared, 'target' | 'rest' | 'routing'>;

function firstChoice({ wanted }: GovernedCall, { targets, reasonCode, alias }: Plan): Choice {
  const index = targets.findIndex((each) => !each.skip?.());
  const target = targets[index];
  if (!target) throw unavailable('Every target of this model is failing. Try again shortly.');
  const routing = {
    requested_provider: wanted.provider,
    requested_model: wanted.model,
    selected_provider: target.provider,
    selected_model: target.model,
    reason_code: reasonCode,
    fallback_occurred: false,
    alias,
  };
  return { target, rest: targets.slice(index + 1), routing };
}

function notConnected(projectId: string, provider: string): ApiError {
  if (!findProvider(provider))
    return invalidRequest('provider', `"${provider}" is not a provider of this project`);
  const fix = `PUT /v1/projects/${projectId}/providers/${provider}/key`;
  return new ApiError(
    403,
    'provider_key_not_configured',
    `This project has no ${provider} key. Add one with ${fix}.`,
  );
}

const isRefusal = (error: unknown) => error instanceof ApiError && error.status < 500;

/** The first half of a call's path: chooses a target, inspects the attempt and has it decided. */
@Injectable()
export class Admission {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly ledger: Ledger,
    private readonly routing: Routing,
    private readonly providerKeys: ProviderKeys,
    private readonly decisions: Decisions,
  ) {}

  /**
   * Decides a call's first attempt.
   *
   * @param waitSeconds how long the call may wait before it is sent, for which its hold is kept too
   */
  async admit(call: GovernedCall, waitSeconds = 0): Promise<Decided> {
    try {
      return await this.decide(call, call.parentPermitId, waitSeconds, async (config) =>
        this.prepare(config, call, firstChoice(call, await this.routing.resolve(config, call.wanted))),
      );
    } catch (error) {
      // A refusal can describe the project's set-up, which a revoked key must not learn.
      if (isRefusal(error)) await this.assertKeyInForce(call);
      throw error;
    }
  }

  /** The next attempt after a failure. A target that cannot take this call is passed over. */
  async nextAfter(call: GovernedCall, failed: Decided): Promise<Prepared | undefined> {
    for (const [index, target] of failed.rest.entries()) {
      if (target.skip?.()) continue;
      const routing = { ...failed.routing, reason_code: 'fallback', fallback_occurred: true };
      const next = await this.prepareIfAble(failed.config, call, {
        target,
        rest: failed.rest.slice(index + 1),
        routing,
      });
      if (next) return next;
    }
    return undefined;
  }

  /** Decides an attempt that takes the place of `parent`'s. */
  admitChild(call: GovernedCall, parent: Permit, next: Prepared, waitSeconds = 0): Promise<Decided> {
    return this.decide(call, parent.id, waitSeconds, (config) =>
      config === next.config ? Promise.resolve(next) : this.prepare(config, call, next),
    );
  }

  /** Takes up a permit that `admit` gave earlier, perhaps in another process. */
  async recall(call: GovernedCall, permit: Permit): Promise<Decided> {
    const routing = permit.signed.canonical_payload.routing as RoutingRecord;
    const target = { provider: permit.provider, model: permit.model };
    const config = await this.ledger.currentConfig(permit.project_id);
    return { ...(await this.prepare(config, call, { target, rest: [], routing })), permit };
  }

  /** For whatever answers a governed route without a decision, since its key may have come from a cache. */
  assertKeyInForce({ key }: Pick<GovernedCall, 'key'>): Promise<void> {
    return this.ledger.submit(key.project_id, (tx) => assertKeyInForce(tx, key.id));
  }

  private async decide(
    call: GovernedCall,
    parentPermitId: string | null,
    waitSeconds: number,
    prepare: (config: ProjectConfig) => Promise<Prepared>,
  ): Promise<Decided> {
    const holdSeconds = waitSeconds + this.settings.KEEL_PROVIDER_TIMEOUT_SECONDS + SETTLING_SECONDS;
    const decided = await this.ledger.withConfig(call.key.project_id, async (config) => {
      const prepared = await prepare(config);
      const request = { ...prepared.inspection.request, parentPermitId, holdSeconds };
      return { ...prepared, permit: await this.decisions.decide(config, request) };
    });
    if (decided.permit.state.decision !== 'allow')
      publishAttempt({ permit: decided.permit, ending: null, healthy: undefined });
    return decided;
  }

  private async prepare(config: ProjectConfig, call: GovernedCall, choice: Choice): Promise<Prepared> {
    const { target, rest } = choice;
    const routing = { ...choice.routing, selected_provider: target.provider, selected_model: target.model };
    const connection = await this.providerKeys.find(config, target.provider);
    if (!connection) throw notConnected(config.projectId, target.provider);
    const attempt = call.attempt(connection.provider, target.model);
    const inspection = inspect(call, attempt, connection.provider, routing);
    return { config, target, rest, routing, connection, attempt, inspection };
  }

  private prepareIfAble(
    config: ProjectConfig,
    call: GovernedCall,
    choice: Choice,
  ): Promise<Prepared | undefined> {
    return this.prepare(config, call, choice).catch((error: unknown) => {
      if (isRefusal(error)) return undefined;
      throw error;
    });
  }
}
