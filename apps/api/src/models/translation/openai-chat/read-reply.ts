import { isJsonObject, type JsonObject } from '#evidence';
import { errorIn } from '../../providers/error-bodies.js';
import { objectAt, objectsAt, textAt } from '../../providers/reply-fields.js';
import { writeExact } from '../exact-json.js';
import { failure, uncarried } from '../faults.js';
import type { ReplyEvent, StopReason } from '../neutral.js';
import { ReasoningDetails } from './reasoning.js';

const STOP_REASONS = new Map<unknown, StopReason>([
  ['length', 'length'],
  ['model_length', 'length'],
  ['content_filter', 'filtered'],
]);

/** Mistral's reasoning models send a list of parts where OpenAI sends a string. */
function readContent(content: unknown): ReplyEvent[] {
  if (!Array.isArray(content)) return [{ type: 'text', text: textAt(content) }];
  return objectsAt(content).flatMap((part): ReplyEvent | ReplyEvent[] => {
    if (part.type === 'text') return { type: 'text', text: textAt(part.text) };
    if (part.type !== 'thinking') return uncarried(`a part of type ${textAt(part.type)}`);
    return objectsAt(part.thinking).map(({ text }) => ({ type: 'reasoning', text: textAt(text) }));
  });
}

/** A whole message and a chunk's delta have the same fields. */
class ChoiceReader {
  /** The latest call at each index. Some servers give every call index 0, or none, and only a new id shows it. */
  private readonly calls = new Map<unknown, { key: number; id: string }>();
  private callCount = 0;
  private readonly reasoning = new ReasoningDetails();
  private refused = false;

  constructor(private readonly field: 'message' | 'delta') {}

  read(chunk: JsonObject): ReplyEvent[] {
    if (errorIn(chunk) != null) return [failure(chunk)];
    const choice = objectsAt(chunk.choices)[0] ?? {};
    const message = objectAt(choice[this.field]);
    if (message.audio != null) return [uncarried('audio')];
    if (objectsAt(message.images).length > 0) return [uncarried('an image')];
    const reasoning = textAt(message.reasoning_content) || textAt(message.reasoning);
    const events: ReplyEvent[] = [{ type: 'reasoning', text: reasoning }];
    const calls = objectsAt(message.tool_calls);

    this.reasoning.read(message);
    const seal =
      Boolean(message.content || calls.length > 0 || choice.finish_reason) && this.reasoning.seal();
    if (seal) events.push({ type: 'seal', seal });
    this.refused ||= textAt(message.refusal) !== '';
    events.push(...readContent(message.content), { type: 'text', text: textAt(message.refusal) });
    events.push(...calls.flatMap((call, position) => this.readCall(call, position)));
    if (choice.finish_reason === 'error') events.push(failure(choice));
    if (choice.finish_reason) {
      const reason = this.refused ? 'filtered' : (STOP_REASONS.get(choice.finish_reason) ?? 'end');
      events.push({ type: 'stop', reason });
    }
    return events;
  }

  private readCall(call: JsonObject, position: number): ReplyEvent[] {
    const { name, arguments: given } = objectAt(call.function);
    const index = this.field === 'message' ? position : (call.index ?? position);
    const id = textAt(call.id);
    const events: ReplyEvent[] = [];
    let known = this.calls.get(index);
    if (!known || (id !== '' && id !== known.id && textAt(name) !== '')) {
      this.calls.set(index, (known = { key: this.callCount++, id }));
      events.push({ type: 'call', ...known, name: textAt(name) });
    }
    const text = isJsonObject(given) ? writeExact(given) : textAt(given);
    return [...events, { type: 'arguments', key: known.key, text }];
  }
}

export function readReply(reply: JsonObject): ReplyEvent[] {
  return new ChoiceReader('message').read(reply);
}

export function readStream(): (chunk: JsonObject) => ReplyEvent[] {
  const reader = new ChoiceReader('delta');
  return (chunk) => reader.read(chunk);
}
