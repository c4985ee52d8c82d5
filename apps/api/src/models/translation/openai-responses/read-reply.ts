import type { JsonObject } from '#evidence';
import { count, objectAt, objectsAt, textAt } from '../../providers/reply-fields.js';
import { failure, uncarried } from '../faults.js';
import type { ReplyEvent, StopReason } from '../neutral.js';

const PARAGRAPH = '\n\n';

function openItem(item: JsonObject, key: number): ReplyEvent[] {
  if (item.type === 'message' || item.type === 'reasoning') return [];
  if (item.type !== 'function_call') return [uncarried(`an item of type ${textAt(item.type)}`)];
  return [{ type: 'call', key, id: textAt(item.call_id), name: textAt(item.name) }];
}

function readItem(item: JsonObject, key: number): ReplyEvent[] {
  if (item.type === 'function_call') return [{ type: 'arguments', key, text: textAt(item.arguments) }];
  const texts = [...objectsAt(item.summary), ...objectsAt(item.content)].map(
    (part) => textAt(part.text) || textAt(part.refusal),
  );
  return [
    item.type === 'reasoning'
      ? { type: 'reasoning', text: texts.join(PARAGRAPH) }
      : { type: 'text', text: texts.join('') },
  ];
}

function closeItem(item: JsonObject): ReplyEvent[] {
  const signature = textAt(item.encrypted_content);
  return signature
    ? [{ type: 'seal', seal: { issuer: 'openai-responses', signature, on: textAt(item.id) } }]
    : [];
}

function stopReason(response: JsonObject): StopReason {
  const content = objectsAt(response.output).flatMap((item) => objectsAt(item.content));
  const { reason } = objectAt(response.incomplete_details);
  if (reason === 'content_filter' || content.some(({ type }) => type === 'refusal')) return 'filtered';
  return response.status === 'incomplete' ? 'length' : 'end';
}

function readEnding(response: JsonObject): ReplyEvent[] {
  if (response.error != null || response.status === 'failed') return [failure(objectAt(response.error))];
  return [{ type: 'stop', reason: stopReason(response) }];
}

export function readReply(response: JsonObject): ReplyEvent[] {
  const items = objectsAt(response.output).flatMap((item, key) => [
    ...openItem(item, key),
    ...readItem(item, key),
    ...closeItem(item),
  ]);
  return [...items, ...readEnding(response)];
}

export function readStream(): (event: JsonObject) => ReplyEvent[] {
  /** Items that have had a delta. Some servers send an item's content only when it is done. */
  const streamed = new Set<number>();
  return (event) => {
    const key = count(event.output_index);
    const text = textAt(event.delta);
    const item = objectAt(event.item);
    if (text !== '') streamed.add(key);
    switch (event.type) {
      case 'response.output_item.added':
        return openItem(item, key);
      case 'response.output_text.delta':
      case 'response.refusal.delta':
        return [{ type: 'text', text }];
      case 'response.reasoning_summary_part.added':
        return count(event.summary_index) > 0 ? [{ type: 'reasoning', text: PARAGRAPH }] : [];
      case 'response.reasoning_summary_text.delta':
      case 'response.reasoning_text.delta':
        return [{ type: 'reasoning', text }];
      case 'response.function_call_arguments.delta':
        return [{ type: 'arguments', key, text }];
      case 'response.output_item.done':
        return [...(streamed.has(key) ? [] : readItem(item, key)), ...closeItem(item)];
      case 'response.completed':
      case 'response.incomplete':
      case 'response.failed':
        return readEnding(objectAt(event.response));
      case 'error':
        return [failure(event)];
      default:
        return [];
    }
  };
}
