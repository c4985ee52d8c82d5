import type { JsonObject } from '#evidence';
import { count, objectAt, objectsAt, textAt } from '../../providers/reply-fields.js';
import { writeExact } from '../exact-json.js';
import { failure, uncarried } from '../faults.js';
import type { ReplyEvent, Seal, StopReason } from '../neutral.js';

const STOP_REASONS = new Map<unknown, StopReason>([
  ['max_tokens', 'length'],
  ['model_context_window_exceeded', 'length'],
  ['stop_sequence', 'stop_sequence'],
  ['refusal', 'filtered'],
]);

export const thinkingSeal = (signature: string): Seal => ({ issuer: 'anthropic', signature });
export const redactedSeal = (data: string): Seal => ({
  issuer: 'anthropic',
  signature: data,
  on: 'redacted',
});

const sealed = (signature: string): ReplyEvent[] =>
  signature ? [{ type: 'seal', seal: thinkingSeal(signature) }] : [];

/** A whole block, or the empty one that starts a streamed block. */
function readBlock(block: JsonObject, key: number): ReplyEvent[] {
  switch (block.type) {
    case 'text':
      return [{ type: 'text', text: textAt(block.text) }];
    case 'thinking':
      return [{ type: 'reasoning', text: textAt(block.thinking) }, ...sealed(textAt(block.signature))];
    case 'redacted_thinking':
      return [{ type: 'hidden_reasoning', seal: redactedSeal(textAt(block.data)) }];
    case 'tool_use': {
      const input = objectAt(block.input);
      return [
        { type: 'call', key, id: textAt(block.id), name: textAt(block.name) },
        { type: 'arguments', key, text: Object.keys(input).length > 0 ? writeExact(input) : '' },
      ];
    }
    default:
      return [uncarried(`a block of type ${textAt(block.type)}`)];
  }
}

function readDelta(delta: JsonObject, key: number): ReplyEvent[] {
  switch (delta.type) {
    case 'text_delta':
      return [{ type: 'text', text: textAt(delta.text) }];
    case 'thinking_delta':
      return [{ type: 'reasoning', text: textAt(delta.thinking) }];
    case 'signature_delta':
      return sealed(textAt(delta.signature));
    case 'input_json_delta':
      return [{ type: 'arguments', key, text: textAt(delta.partial_json) }];
    default:
      return [];
  }
}

function readStop({ stop_reason, stop_sequence }: JsonObject): ReplyEvent {
  return {
    type: 'stop',
    reason: STOP_REASONS.get(stop_reason) ?? 'end',
    sequence: textAt(stop_sequence) || undefined,
  };
}

export function readReply(message: JsonObject): ReplyEvent[] {
  if (message.type === 'error') return [failure(message)];
  return [...objectsAt(message.content).flatMap(readBlock), readStop(message)];
}

export function readEvent(event: JsonObject): ReplyEvent[] {
  switch (event.type) {
    case 'content_block_start':
      return readBlock(objectAt(event.content_block), count(event.index));
    case 'content_block_delta':
      return readDelta(objectAt(event.delta), count(event.index));
    case 'message_delta':
      return [readStop(objectAt(event.delta))];
    case 'error':
      return [failure(event)];
    default:
      return [];
  }
}
