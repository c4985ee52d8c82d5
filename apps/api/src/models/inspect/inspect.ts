import { z } from 'zod';
import type { Facts, Verdict } from '#policy';
import { priceList } from '../../budgets/project-prices.js';
import { similarityDigest } from '../../calls/similarity.js';
import { keyFacts } from '../../identity/key.js';
import type { ProjectConfig } from '../../ledger/config.js';
import { ApiError } from '../../platform/errors.js';
import { parseInput, shortText } from '../../platform/http/validation.js';
import { rulesInForce } from '../../policies/rules-in-force.js';
import { AttemptPrices } from '../cost/attempt-prices.js';
import { Costing } from '../cost/costing.js';
import type { StoredInputs } from '../cost/stored-inputs.js';
import { COUNT_SURFACE, type Attempt, type ModelCall } from '../model-call.js';
import { toolNames as recordable } from '../providers/payload-fields.js';
import type { PayloadFacts } from '../providers/protocol.js';
import type { Provider } from '../providers/provider.js';
import type { RoutingRecord } from '../routing/routing.js';
import { governedBody, type Body } from './governed-body.js';
import { placed, type ScreenedAttempt } from './screening.js';

export interface Inspection {
  facts: Facts;
  stream: boolean;
  costing: Costing;
  body(verdict: Verdict): Body;
}

const betaList = z.array(shortText).max(64);

function readPayload(attempt: Attempt): PayloadFacts {
  try {
    const read = attempt.protocol.inspect(attempt.payload, attempt.uploads ?? []);
    return attempt.capIsOurs ? { ...read, outputCap: null } : read;
  } catch (error) {
    if (!(error instanceof ApiError && error.extras.field)) throw error;
    const field = placed(attempt, error.extras.field);
    throw new ApiError(error.status, error.code, placed(attempt, error.message), { field });
  }
}

/** A rule on a tool must hold whatever the tool had to be called for its provider. */
function asTheCallerNamesThem(sent: string[], { toolNames: renamed }: Attempt): string[] {
  return renamed?.size ? recordable(sent.flatMap((name) => renamed.get(name) ?? name)) : sent;
}

/** The provider features that the caller's headers turn on. */
function betasOf({ headers }: ModelCall): { betas?: string[] } {
  const [name] = ['anthropic-beta', 'openai-beta'].filter((each) => headers[each]);
  if (!name) return {};
  const given = [headers['anthropic-beta'], headers['openai-beta']].join().split(/[\s,]+/);
  return { betas: parseInput(betaList, given.filter(Boolean), [name]) };
}

/** Reads what a decision needs from one attempt at a call. */
export async function inspect(
  config: ProjectConfig,
  call: ModelCall,
  attempt: ScreenedAttempt,
  target: Provider,
  routing: RoutingRecord,
  storedInputs: StoredInputs,
): Promise<Inspection> {
  const rules = await config.get(rulesInForce);
  const prices = await config.get(priceList);
  const { key, stated } = call;
  const { payload } = attempt;
  const [provider, model] = [target.name, routing.selected_model];
  const read = readPayload(attempt);
  const { stream, outputCap, contents, toolNames = [], fallbackModels = [], subModels = [] } = read;
  const keeper = { projectId: key.project_id, provider };
  const costing = new Costing(payload, read, new AttemptPrices(prices, target, model, read), {
    tokens: contents?.stored.length ? await storedInputs.tokensOf(keeper, contents.stored) : 0,
    note: (sizes) => storedInputs.note(keeper, sizes),
  });
  const purpose = attempt.operation ?? read.operation;
  const operation = purpose === 'generate.text' && contents?.images ? 'understand.image' : purpose;

  const { key_id, derived_keys, context } = await keyFacts(config, key, call.context);
  const endUser = rules.overrides.subject_from_user_field && call.endUser;

  const facts: Facts = {
    project_id: key.project_id,
    key_id,
    provider,
    model,
    budget_envelope_id: call.budgetEnvelopeId ?? null,
    subject: endUser ? { type: 'user', id: endUser } : call.subject,
    action: stated?.action ?? { name: `ai.${operation}` },
    resource: stated?.resource ?? { type: 'request', id: call.requestId },
    attrs: {
      ...stated?.attrs,
      provider,
      model,
      operation,
      execution_mode: stream ? 'stream' : (stated?.attrs?.execution_mode ?? 'sync'),
      estimated_input_tokens: costing.size.estimate,
      estimated_output_tokens: (outputCap ?? 0) * read.choices,
      max_output_tokens_requested: outputCap,
      ...betasOf(call),
    },
    context,
    firewall: attempt.firewall,
  };
  if (derived_keys) facts.derived_keys = derived_keys;
  if (toolNames.length > 0) facts.tools = asTheCallerNamesThem(toolNames, attempt);
  if (read.toolAliases) facts.tool_aliases = read.toolAliases;
  if (fallbackModels.length + subModels.length > 0)
    facts.fallback_models = [...new Set([...fallbackModels, ...subModels].map((each) => each.model))];
  if (routing.downgraded_from) facts.downgraded_from = routing.downgraded_from;
  // Our own second try or count is no loop of the caller's, and two forms can differ in their files alone.
  const isOurs = routing.fallback_occurred || call.surface === COUNT_SURFACE;
  if (rules.needs.similarityDigest && !isOurs && !attempt.uploads)
    facts.similarity_digest = similarityDigest(payload.value);

  return { facts, stream, body: governedBody(attempt, model), costing };
}
