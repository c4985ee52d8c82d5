import { canonicalHash } from '#evidence';
import { nodePrimitives } from '#evidence/node';
import type { Demand, Facts } from '#policy';
import type { PriceList } from '../budgets/project-prices.js';
import type { KeyLine } from '../identity/key.js';
import { invalidRequest } from '../platform/errors.js';
import type { NewPermit } from './permits.schemas.js';

/** Every permit keeps its facts for good, and patterns run over them while other decisions wait. */
const MAX_RECORDED_BYTES = 64 * 1024;

/** @param stated what a caller says about its request, on any route that lets it */
export function assertRecordable(field: string, stated: object): void {
  if (Buffer.byteLength(JSON.stringify(stated)) > MAX_RECORDED_BYTES)
    throw invalidRequest(
      field,
      `its context, attributes and metadata come to more than ${MAX_RECORDED_BYTES} bytes`,
    );
}

/** A call's idempotency key as its permit has it. Clients make such keys of the prompt, which must stay out of evidence. */
export const asRecorded = (idempotencyKey: string) => `sha256:${nodePrimitives.sha256(idempotencyKey)}`;

/** What rules may read of a request for a permit. */
export function factsOf(
  body: NewPermit,
  key: KeyLine & Pick<Facts, 'context'>,
  subject: Facts['subject'],
): Facts {
  // `inputs` may hold prompt text and `callback_url` a secret, and neither belongs in evidence.
  const { inputs, callback_url, tool_names, similarity_digest, ...attrs } = body.resource.attributes;
  const { _keel, ...context } = key.context;
  const facts: Facts = {
    project_id: body.project_id,
    ...key,
    provider: attrs.provider,
    model: attrs.model,
    budget_envelope_id: body.budget_envelope_id ?? null,
    subject,
    action: body.action,
    resource: { type: body.resource.type, id: body.resource.id },
    attrs: {
      ...attrs,
      estimated_input_tokens: attrs.estimated_input_tokens ?? 0,
      estimated_output_tokens: attrs.estimated_output_tokens ?? attrs.max_output_tokens_requested ?? 0,
    },
    context,
    ...(tool_names && { tools: tool_names }),
    ...(similarity_digest && { similarity_digest }),
  };
  assertRecordable('body', [facts, body.custom_metadata]);
  return facts;
}

/** The caller makes this call itself, so its own figures are all that there is to go on. */
export function demandOf(
  { resource: { attributes: attrs } }: NewPermit,
  prices: Pick<PriceList, 'find'>,
): Demand {
  const input_tokens = attrs.estimated_input_tokens ?? 0;
  const price = prices.find(attrs.provider, attrs.model);
  const unit_cost_micros = price?.unitCost(attrs.operation.endsWith('.image') ? { images: 1 } : {});
  return {
    input_tokens,
    output_tokens: attrs.max_output_tokens_requested ?? attrs.estimated_output_tokens ?? null,
    choices: 1,
    rates: price?.plainRates(input_tokens) ?? null,
    ...(unit_cost_micros && { unit_cost_micros }),
    ...(price?.assumedFrom && { assumed_price: { model: attrs.model, from: price.assumedFrom } }),
  };
}

/** Equal for two requests that differ at most in their idempotency key. */
export function fingerprintOf({ idempotency_key, ...body }: NewPermit): string {
  return canonicalHash(nodePrimitives, body);
}
