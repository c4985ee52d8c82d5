import type { JsonObject } from '#evidence';
import { objectAt, objectsAt, textAt } from '../../providers/reply-fields.js';
import type { Target } from '../codec.js';
import { CallIds } from '../fit/call-ids.js';
import { chatRefuses } from '../fit/fit.js';
import type { Reasoning } from '../neutral.js';
import { chatCodec } from '../openai-chat/codec.js';
import { reasoningFields } from '../openai-chat/reasoning.js';
import { isSealedBy, unpackCallId } from '../seals.js';
import { replacing, type FitInPlace } from './changes.js';

/** A server may put more in its own ids than OpenAI would take. */
const ANY_ID = /^/;

function mendHistory(messages: unknown, { provider, facts }: Target): unknown {
  const ids = new CallIds(facts.maker === 'openai' ? chatCodec.callIds : ANY_ID, facts, true);
  return replacing(messages, (message) => {
    if (typeof message.tool_call_id === 'string') {
      const tool_call_id = ids.ofResult(unpackCallId(message.tool_call_id).id);
      return tool_call_id === message.tool_call_id ? message : { ...message, tool_call_id };
    }
    if (message.role !== 'assistant') return message;
    const own: Reasoning[] = [];
    const tool_calls = replacing(message.tool_calls, (call) => {
      if (typeof call.id !== 'string') return call;
      const unpacked = unpackCallId(call.id);
      own.push(...unpacked.reasoning.filter((part) => isSealedBy(part, 'openai-chat', provider)));
      const id = ids.ofCall(unpacked.id);
      return id === call.id ? call : { ...call, id };
    });
    const changes: JsonObject = tool_calls === message.tool_calls ? {} : { tool_calls };
    if (own.length > 0 || !message.reasoning_content)
      Object.assign(changes, reasoningFields(own, objectsAt(tool_calls).length > 0, facts));
    for (const field of facts.takes.stray_reasoning === false
      ? ['reasoning_content', 'reasoning_details']
      : [])
      if (field in message) changes[field] = undefined;
    return Object.keys(changes).length > 0 ? { ...message, ...changes } : message;
  });
}

/** For a model that takes only the plainest order of roles. */
function isOutOfOrder(messages: JsonObject[]): boolean {
  const order = messages.map(({ role }) => textAt(role)).join(' ');
  const isPrefix = messages.at(-1)?.prefix === true;
  return (
    /developer|tool user|(assistant|tool) system/.test(order) || (!isPrefix && !/(user|tool)$/.test(order))
  );
}

export const fitChat: FitInPlace = (request, target, changes) => {
  const { facts } = target;
  changes.set('messages', mendHistory(request.messages, target));
  const thinking = changes.fitEffort('reasoning_effort');
  changes.retune(chatCodec.fieldNames, thinking);
  changes.retune({ maxOutputTokens: 'max_tokens' }, thinking);
  if (facts.takes.max_tokens === false && changes.at('max_tokens') !== undefined) {
    changes.set('max_completion_tokens', changes.at('max_completion_tokens') ?? changes.at('max_tokens'));
    changes.set('max_tokens', undefined);
  }
  const choice = request.tool_choice;
  changes.needsTranslation =
    chatRefuses({ tools: objectsAt(request.tools), thinking }, facts) ||
    (facts.forcedToolChoice === false && (choice === 'required' || objectAt(choice).function != null)) ||
    (facts.takes.output_schema === false && changes.at('response_format.type') === 'json_schema') ||
    (facts.takes.user_after_tool === false && isOutOfOrder(objectsAt(request.messages)));
};
