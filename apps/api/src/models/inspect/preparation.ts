import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { priceList } from '../../budgets/project-prices.js';
import type { ProjectConfig } from '../../ledger/config.js';
import type { Permit } from '../../permits/permit.js';
import { ApiError, conflict, invalidRequest, isRefusal, unavailable } from '../../platform/errors.js';
import { StoredInputs } from '../cost/stored-inputs.js';
import type { Attempt, ModelCall } from '../model-call.js';
import type { Fault } from '../providers/blame.js';
import { findProvider } from '../providers/catalogue.js';
import { ProviderKeys } from '../providers/provider-keys.js';
import type { Connection } from '../providers/provider.js';
import { digestOf } from '../routing/edits/edit.js';
import { editedAttempt } from '../routing/edits/edited-attempt.js';
import { Routing, type ModelRef, type RoutingRecord, type Target } from '../routing/routing.js';
import { editsSignedIn } from '../routing/virtual-models/stored-virtual-models.js';
import { inspect, type Inspection } from './inspect.js';
import { Screening } from './screening.js';

/** One target of a call. */
export interface Choice {
  target: Target;
  /** The targets to try if this one fails. */
  rest: readonly Target[];
  routing: Omit<RoutingRecord, 'selected_provider' | 'selected_model'>;
}

/** An attempt that is ready to be decided. */
export interface Prepared extends Choice {
  config: ProjectConfig;
  routing: RoutingRecord;
  connection: Connection;
  attempt: Attempt;
  inspection: Inspection;
}

function notConnected(projectId: string, { provider, model }: Target): ApiError {
  if (!findProvider(provider))
    return invalidRequest('provider', `"${provider}" is not a provider of this project`);
  const fix = `PUT /v1/projects/${projectId}/providers/${provider}/key`;
  return new ApiError(
    403,
    'provider_key_not_configured',
    `This project has no ${provider} key, which ${model} needs. Add one with ${fix}.`,
  );
}

function noTargetReady(targets: readonly Target[]): ApiError {
  const rests = targets.map((target) => target.restMs?.() ?? 0).filter(Boolean);
  if (rests.length === 0) return unavailable('Every target of this model is failing. Try again shortly.');
  const seconds = Math.ceil(Math.min(...rests) / 1000);
  const message = `This model's provider has asked for a pause. Try again in ${seconds} seconds.`;
  return unavailable(message, undefined, seconds);
}

const isSame = (one: ModelRef, other: ModelRef) =>
  one.provider === other.provider && one.model === other.model;

/** Chooses a call's next target, and words and inspects the attempt at it. Nothing here has an effect. */
@Injectable()
export class Preparation {
  constructor(
    private readonly routing: Routing,
    private readonly providerKeys: ProviderKeys,
    private readonly storedInputs: StoredInputs,
    private readonly screening: Screening,
  ) {}

  async first(config: ProjectConfig, call: ModelCall): Promise<Prepared> {
    const { wanted } = call;
    const { targets, reasonCode, alias } = await this.routing.resolve(config, wanted);
    const found = await this.firstAble(config, call, targets, {
      requested_provider: wanted.provider,
      requested_model: wanted.model,
      reason_code: reasonCode,
      fallback_occurred: false,
      alias,
    });
    if (!found) throw noTargetReady(targets);
    if (found instanceof ApiError) throw found;
    if (found.target.delayMs) await sleep(found.target.delayMs);
    // The caller's own chain is only reached by falling back, whatever kept its first choice from being tried.
    if (!wanted.fallbacks?.includes(found.target)) return found;
    return { ...found, routing: { ...found.routing, reason_code: 'fallback', fallback_occurred: true } };
  }

  /** The attempt that takes the place of one that failed, if any target is left. */
  async fallback(
    call: ModelCall,
    { config, target, rest, routing }: Prepared,
    fault: Fault | undefined,
  ): Promise<Prepared | undefined> {
    // A caller's chain may name a target twice. A virtual model's targets see to that themselves.
    const isSpent = (next: Target) =>
      !next.skip && isSame(next, target) && (fault?.blame === 'key' || Boolean(fault?.retryAfterMs));
    const left = rest.filter((next) => !isSpent(next));
    const found = await this.firstAble(config, call, left, {
      ...routing,
      reason_code: 'fallback',
      fallback_occurred: true,
    });
    return found instanceof ApiError ? undefined : found;
  }

  /** The attempt at the cheaper target that a verdict names, if that can take the call. */
  async downgrade(
    call: ModelCall,
    { config, routing }: Prepared,
    target: Target,
  ): Promise<Prepared | undefined> {
    const downgraded = {
      ...routing,
      reason_code: 'budget_downgrade',
      downgraded_from: routing.selected_model,
    };
    const found = await this.firstAble(config, call, [target], downgraded);
    return found instanceof ApiError ? undefined : found;
  }

  /** The attempt that a permit was given for, wherever routing would send the call now. It has no fallback. */
  async recall(
    config: ProjectConfig,
    call: ModelCall,
    { provider, model, signed }: Permit,
  ): Promise<Prepared> {
    const routing = signed.canonical_payload.routing as RoutingRecord;
    const edits = await editsSignedIn(config, routing);
    if (routing.edits_digest && !edits) {
      const message =
        "The edits of this model's target have changed since the permit was given. Make a new call.";
      throw call.approvedPermitId ? new ApiError(409, 'approval_mismatch', message) : conflict(message);
    }
    return this.prepare(config, call, { target: { provider, model, edits }, rest: [], routing });
  }

  async prepare(config: ProjectConfig, call: ModelCall, choice: Choice): Promise<Prepared> {
    const { target, rest } = choice;
    const { edits_digest, ...chosen } = choice.routing;
    const routing: RoutingRecord = {
      ...chosen,
      selected_provider: target.provider,
      selected_model: target.model,
    };
    const connection = await this.providerKeys.find(config, target.provider);
    if (!connection) throw notConnected(config.projectId, target);
    const { name, pricedAs: listedAs } = connection.provider;
    const facts = (await config.get(priceList)).factsOf(name, target.model, { listedAs });
    const worded = call.attempt(connection.provider, target.model, facts);
    // Before anything judges it, so that what is judged is what is sent.
    const edited = target.edits ? editedAttempt(worded, target.edits) : worded;
    if (target.edits && edited !== worded) routing.edits_digest = digestOf(target.edits);
    const attempt = await this.screening.of(config, call, edited);
    try {
      const inspection = await inspect(
        config,
        call,
        attempt,
        connection.provider,
        routing,
        this.storedInputs,
      );
      return { config, target, rest, routing, connection, attempt, inspection };
    } catch (error) {
      if (edited === worded || !isRefusal(error)) throw error;
      // The field that it names may not be one that the caller wrote.
      const message = `${error.message} (after the edits of this model's target)`;
      throw new ApiError(error.status, error.code, message, error.extras);
    }
  }

  /**
   * Passes over targets that cannot take the call. If none can, it gives the first one's reason, unless one that
   * was skipped might take it later.
   */
  private async firstAble(
    config: ProjectConfig,
    call: ModelCall,
    targets: readonly Target[],
    routing: Choice['routing'],
  ): Promise<Prepared | ApiError | undefined> {
    let refusal: ApiError | undefined;
    const unable: Target[] = [];
    for (const [index, target] of targets.entries()) {
      if (target.skip?.()) continue;
      try {
        return await this.prepare(config, call, { target, rest: targets.slice(index + 1), routing });
      } catch (error) {
        if (!isRefusal(error)) throw error;
        refusal ??= error;
        unable.push(target);
      }
    }
    return targets.every((target) => unable.some((each) => isSame(each, target))) ? refusal : undefined;
  }
}
