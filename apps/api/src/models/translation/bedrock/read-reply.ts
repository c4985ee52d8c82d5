import { isJsonObject, type JsonObject } from '#evidence';
import { count, objectAt, objectsAt, textAt } from '../../providers/reply-fields.js';
import { writeExact } from '../exact-json.js';
import { failure, uncarried, upstreamFault } from '../faults.js';
import type { ReplyEvent, StopReason } from '../neutral.js';

const STOP_REASONS = new Map<string, StopReason>([
  ['max_tokens', 'length'],
  ['model_context_window_exceeded', 'length'],
  ['stop_sequence', 'stop_sequence'],
  ['guardrail_intervened', 'filtered'],
  ['content_filtered', 'filtered'],
]);

function readReasoning(content: JsonObject): ReplyEvent[] {
  const redacted = textAt(content.redactedContent);
  if (redacted)
    return [{ type: 'hidden_reasoning', seal: { issuer: 'bedrock', signature: redacted, on: 'redacted' } }];
  const reasoning = { ...content, ...objectAt(content.reasoningText) };
  const signature = textAt(reasoning.signature);
  const text: ReplyEvent = { type: 'reasoning', text: textAt(reasoning.text) };
  return signature ? [text, { type: 'seal', seal: { issuer: 'bedrock', signature } }] : [text];
}

/** A whole block, the start of one or a delta: each is an object with one member, named for its kind. */
function readBlock(block: JsonObject, key: number): ReplyEvent[] {
  const [kind] = Object.keys(block);
  if (kind === undefined) return [];
  if (kind === 'text') return [{ type: 'text', text: textAt(block.text) }];
  if (kind === 'reasoningContent') return readReasoning(objectAt(block.reasoningContent));
  if (kind !== 'toolUse') return [uncarried(`a block of type ${kind}`)];
  const { toolUseId, name, input } = objectAt(block.toolUse);
  const given: ReplyEvent = {
    type: 'arguments',
    key,
    text: isJsonObject(input) ? writeExact(input) : textAt(input),
  };
  return name == null ? [given] : [{ type: 'call', key, id: textAt(toolUseId), name: textAt(name) }, given];
}

function readStop({ stopReason }: JsonObject): ReplyEvent {
  const reason = textAt(stopReason);
  if (reason.startsWith('malformed'))
    return { type: 'error', fault: upstreamFault(`The model stopped with ${reason}.`) };
  return { type: 'stop', reason: STOP_REASONS.get(reason) ?? 'end' };
}

export function readReply(reply: JsonObject): ReplyEvent[] {
  return [...objectsAt(objectAt(objectAt(reply.output).message).content).flatMap(readBlock), readStop(reply)];
}

export function readEvent(data: JsonObject, event: string | undefined): ReplyEvent[] {
  if (event?.endsWith('Exception')) return [failure({ ...data, code: event })];
  if (event === 'messageStop') return [readStop(data)];
  return readBlock(objectAt(data.start ?? data.delta), count(data.contentBlockIndex));
}
