import { Injectable } from '@nestjs/common';
import type { ProjectConfig } from '../../ledger/config.js';
import { invalidRequest } from '../../platform/errors.js';
import type { Fault } from '../providers/blame.js';
import { OPENAI, PROVIDERS, findProvider } from '../providers/catalogue.js';
import { OTHER_PREFIXES } from '../providers/prefixes.js';
import type { Operation } from '../providers/protocol.js';
import { ProviderKeys } from '../providers/provider-keys.js';
import { aliasesInForce } from './aliases.js';
import type { Edit } from './edits/edit.js';

export interface ModelRef {
  provider: string;
  model: string;
}

/** What a caller asks for. Whatever it leaves out is resolved. */
export interface ModelRequest {
  provider: string | null;
  model: string | null;
  /** The route chose the provider, and the caller did not. */
  proxied?: true;
  /** Chooses the default model. */
  operation?: Operation;
  stream: boolean;
  /** The size of the request's body. */
  bytes: number;
  /** Tried in order after a failure. Those of another provider need `crossProvider`. */
  fallbacks?: readonly ModelRef[];
  crossProvider?: boolean;
}

export interface Target extends ModelRef {
  edits?: readonly Edit[];
  /** A pause before the attempt, which `skip` may lengthen. */
  delayMs?: number;
  /** Asked once, just before the attempt. */
  skip?(): boolean;
  /** How much is left of a wait that its provider asked for. */
  restMs?(): number;
  /** Told how an attempt that ran its course ended: with a fault, or with none. */
  report?(fault: Fault | undefined): void;
}

/** The targets of a call, in the order to try them. */
export interface Plan {
  reasonCode: string;
  /** The name that stood for the targets, if one did. */
  alias: string | null;
  targets: readonly Target[];
}

/** How an attempt came by its target. Its permit signs this. */
export interface RoutingRecord {
  requested_provider: string | null;
  requested_model: string | null;
  selected_provider: string;
  selected_model: string;
  reason_code: string;
  fallback_occurred: boolean;
  alias: string | null;
  /** The model that a budget rule sent the call away from. */
  downgraded_from?: string;
  /** Names the target's edits, if they changed the request. */
  edits_digest?: string;
}

/** Gives a plan for the requests that it knows, and undefined for the rest. */
export type Resolver = (config: ProjectConfig, wanted: ModelRequest) => Promise<Plan | undefined>;

const single = (reasonCode: string, target: Target, alias: string | null = null): Plan => ({
  reasonCode,
  alias,
  targets: [target],
});

function defaultPlan({ provider: named, operation = 'generate.text' }: ModelRequest): Plan {
  const provider = named ?? OPENAI.name;
  const model = findProvider(provider)?.defaultModels?.[operation];
  if (!model)
    throw invalidRequest('routing.model', `is required: ${provider} has no default for ${operation}`);
  return single('default_model', { provider, model });
}

/** Turns the model that a caller names into the targets to try. */
@Injectable()
export class Routing {
  private readonly resolvers: Resolver[] = [];

  constructor(private readonly providerKeys: ProviderKeys) {}

  /** Adds a resolver, which is asked before aliases and model ids are. */
  extend(resolver: Resolver): void {
    this.resolvers.push(resolver);
  }

  async resolve(config: ProjectConfig, wanted: ModelRequest): Promise<Plan> {
    const plan = await this.firstChoice(config, wanted);
    if (!wanted.fallbacks) return plan;
    const mayCross = wanted.crossProvider && !wanted.stream;
    const fallbacks = wanted.fallbacks.filter(
      ({ provider }) => mayCross || provider === plan.targets[0]?.provider,
    );
    return { ...plan, targets: [...plan.targets, ...fallbacks] };
  }

  private async firstChoice(config: ProjectConfig, wanted: ModelRequest): Promise<Plan> {
    if (wanted.model === null) return defaultPlan(wanted);
    for (const resolver of this.resolvers) {
      const plan = await resolver(config, wanted);
      if (plan) return plan;
    }
    const { provider } = wanted;
    // Google's own lists put `models/` before an id, which prices and rules do not.
    const model = wanted.model.replace(/^models\/(?=gem|text-embedding)/, '');
    const aliases = (await config.get(aliasesInForce)).get(model);
    const aliased = aliases?.find((target) => provider === null || target.provider === provider);
    if (aliased) return single('model_alias', aliased, model);
    if (provider !== null) return single('explicit_request', { provider, model });

    const [, prefix, rest] = /^([^/]+)\/(.+)$/.exec(model) ?? [];
    const named = prefix && (await this.providerCalled(config, prefix));
    if (named && rest) return single('explicit_request', { provider: named, model: rest });
    const owner = PROVIDERS.find(({ models }) => models.test(model));
    if (owner) return single('explicit_request', { provider: owner.name, model });
    throw invalidRequest('model', 'is no alias, and belongs to no known provider; name it as provider/model');
  }

  private async providerCalled(config: ProjectConfig, prefix: string): Promise<string | undefined> {
    const isKnown = findProvider(prefix) ?? (await this.providerKeys.find(config, prefix));
    return isKnown ? prefix : OTHER_PREFIXES.get(prefix);
  }
}
