import { hash } from 'node:crypto';
import type { Verdict } from '#policy';
import { findPrice, type Price } from '../budgets/prices.js';
import type { PermitRequest } from '../permits/decisions.js';
import type { GovernedCall } from './governed-call.js';

export const CHARACTERS_PER_TOKEN = 4;

export interface Inspection {
  request: PermitRequest;
  price: Price | null;
  /** The bytes that go to the provider under a verdict. */
  body(verdict: Verdict): Buffer;
}

/** Reads what a decision needs from a call. */
export function inspect(call: GovernedCall, holdSeconds: number): Inspection {
  const { key, model, payload, protocol } = call;
  const provider = call.provider.name;
  const { operation, stream, outputCap, choices } = protocol.inspect(payload);
  const price = findPrice(provider, model);
  // No token is shorter than a byte, so this bounds the input however it is tokenised.
  const maxInputTokens = Buffer.byteLength(payload.text);

  let bound: { verdict: Verdict; bytes: Buffer } | undefined;
  const body = (verdict: Verdict) => {
    if (bound?.verdict !== verdict) {
      bound = {
        verdict,
        bytes: Buffer.from(
          protocol.govern(payload, { model, outputCap: verdict.constraints?.max_output_tokens }).text,
        ),
      };
    }
    return bound.bytes;
  };

  const request: PermitRequest = {
    requestId: call.requestId,
    surface: call.surface,
    facts: {
      project_id: key.project_id,
      key_id: key.id,
      provider,
      model,
      budget_envelope_id: null,
      subject: call.subject,
      action: { name: `ai.${operation}` },
      resource: { type: 'request', id: call.requestId },
      attrs: {
        provider,
        model,
        operation,
        execution_mode: stream ? 'stream' : 'sync',
        estimated_input_tokens: Math.ceil(payload.text.length / CHARACTERS_PER_TOKEN),
        estimated_output_tokens: (outputCap ?? 0) * choices,
        max_output_tokens_requested: outputCap,
      },
      context: {},
    },
    demand: {
      input_tokens: maxInputTokens,
      output_tokens: outputCap,
      choices,
      rates: price?.ceiling(maxInputTokens) ?? null,
    },
    fingerprint: hash('sha256', payload.text),
    parentPermitId: call.parentPermitId,
    routing: null,
    holdSeconds,
    bind: (verdict) => hash('sha256', body(verdict)),
  };
  return { request, price, body };
}
