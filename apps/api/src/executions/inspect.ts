import { hash } from 'node:crypto';
import type { Verdict } from '#policy';
import { findPrice } from '../budgets/prices.js';
import type { PermitRequest } from '../permits/decisions.js';
import { encodeMultipart } from '../providers/multipart.js';
import type { Provider } from '../providers/provider.js';
import type { Attempt, GovernedCall } from './governed-call.js';
import { CHARACTERS_PER_TOKEN, Meter } from './meter.js';
import type { RoutingRecord } from './routing.js';

/** The bytes that go to a provider. */
export interface Body {
  bytes: Buffer;
  digest: string;
  contentType: string;
}

export interface Inspection {
  request: Omit<PermitRequest, 'parentPermitId' | 'holdSeconds'>;
  stream: boolean;
  meter: Meter;
  body(verdict: Verdict): Body;
}

function bodyUnder(verdict: Verdict, { protocol, payload, uploads }: Attempt, model: string): Body {
  const governed = protocol.govern(payload, { model, outputCap: verdict.constraints?.max_output_tokens });
  if (!uploads) return { bytes: governed.bytes, digest: governed.digest, contentType: 'application/json' };
  const form = encodeMultipart(governed.value, uploads);
  return { ...form, digest: hash('sha256', form.bytes) };
}

/** Reads what a decision needs from one attempt at a call. */
export function inspect(
  call: GovernedCall,
  attempt: Attempt,
  target: Provider,
  routing: RoutingRecord,
): Inspection {
  const { key } = call;
  const { payload, protocol } = attempt;
  const { selected_provider: provider, selected_model: model } = routing;
  const { operation, stream, outputCap, choices } = protocol.inspect(payload, attempt.uploads ?? []);
  const price = findPrice(target.pricedAs ?? provider, model);
  // No token is shorter than a byte, so this bounds the input however it is tokenised.
  const maxInputTokens = Buffer.byteLength(payload.text);
  const input = Math.ceil(payload.text.length / CHARACTERS_PER_TOKEN);

  let bound: { verdict: Verdict; body: Body } | undefined;
  const body = (verdict: Verdict) => {
    if (bound?.verdict !== verdict) bound = { verdict, body: bodyUnder(verdict, attempt, model) };
    return bound.body;
  };

  const request: Inspection['request'] = {
    requestId: call.requestId,
    surface: call.surface,
    facts: {
      project_id: key.project_id,
      key_id: key.id,
      provider,
      model,
      budget_envelope_id: call.budgetEnvelopeId ?? null,
      subject: call.subject,
      action: call.stated?.action ?? { name: `ai.${operation}` },
      resource: call.stated?.resource ?? { type: 'request', id: call.requestId },
      attrs: {
        ...call.stated?.attrs,
        provider,
        model,
        operation,
        execution_mode: stream ? 'stream' : 'sync',
        estimated_input_tokens: input,
        estimated_output_tokens: (outputCap ?? 0) * choices,
        max_output_tokens_requested: outputCap,
      },
      context: call.stated?.context ?? {},
    },
    demand: {
      input_tokens: maxInputTokens,
      output_tokens: outputCap,
      choices,
      rates: price?.ceiling(maxInputTokens) ?? null,
    },
    fingerprint: call.fingerprint,
    routing,
    bind: (verdict) => body(verdict).digest,
  };
  return { request, stream, meter: new Meter(() => price, { input }), body };
}
