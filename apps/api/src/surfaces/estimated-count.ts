import type { FastifyReply } from 'fastify';
import { estimateInput } from '../models/cost/input-size.js';
import { anthropicCountTokens } from '../models/providers/anthropic/count-tokens.js';
import { geminiCountTokens } from '../models/providers/gemini/count-tokens.js';
import { openAiInputTokens } from '../models/providers/openai/input-tokens.js';
import type { Protocol } from '../models/providers/protocol.js';
import type { JsonDocument } from '../platform/http/json-document.js';
import { NotOffered } from './compatible/attempt.js';
import { httpSink, jsonReply } from './http-sink.js';

/** The reply of each protocol that counts tokens. */
const COUNT_REPLIES = new Map<Protocol, (tokens: number) => object>([
  [anthropicCountTokens, (input_tokens) => ({ input_tokens })],
  [geminiCountTokens, (totalTokens) => ({ totalTokens })],
  [openAiInputTokens, (input_tokens) => ({ object: 'response.input_tokens', input_tokens })],
]);

/**
 * Answers a count that the provider has no endpoint for, and throws any other error again. Agents count before
 * every turn, and would stop at an error. Nothing leaves Keel, so there is no permit.
 */
export function estimateOrThrow(
  error: unknown,
  protocol: Protocol,
  payload: JsonDocument,
  reply: FastifyReply,
): void {
  const worded = COUNT_REPLIES.get(protocol);
  if (!worded || !(error instanceof NotOffered)) throw error;
  const counted = jsonReply(200, worded(estimateInput(payload, protocol.inspect(payload, []))));
  httpSink(reply).send({ ...counted, headers: { ...counted.headers, 'x-keel-estimated': 'true' } });
}
