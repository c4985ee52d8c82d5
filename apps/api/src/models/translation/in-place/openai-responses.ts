import type { JsonObject } from '#evidence';
import { objectsAt, textAt } from '../../providers/reply-fields.js';
import type { Target } from '../codec.js';
import { CallIds } from '../fit/call-ids.js';
import type { Reasoning } from '../neutral.js';
import { responsesCodec } from '../openai-responses/codec.js';
import { writeAssistantPart } from '../openai-responses/write-request.js';
import { isSealedBy, unpackCallId, unpackSignature } from '../seals.js';
import { replacing, type FitInPlace } from './changes.js';

const NEWER_TOOLS = new Set<unknown>(['namespace', 'additional_tools', 'tool_search']);

function mendHistory(input: unknown, { provider, facts }: Target): unknown {
  const ids = new CallIds(facts.maker === 'openai' ? responsesCodec.callIds : /^/, facts, true);
  const own = (parts: Reasoning[]) =>
    parts.filter((part) => isSealedBy(part, 'openai-responses', provider)).map(writeAssistantPart);
  return replacing(input, (given) => {
    const packed = given.type === 'reasoning' && unpackSignature(textAt(given.encrypted_content));
    if (packed) return own(packed);
    if (typeof given.call_id !== 'string') return given;
    const { id, reasoning } = unpackCallId(given.call_id);
    const isResult = textAt(given.type).endsWith('_output');
    const call_id = isResult ? ids.ofResult(id) : ids.ofCall(id);
    if (call_id === given.call_id) return given;
    return [...(isResult ? [] : own(reasoning)), { ...given, call_id }];
  });
}

const hasNewerTools = ({ tools, input }: JsonObject) =>
  [tools, input].some((list) => objectsAt(list).some(({ type }) => NEWER_TOOLS.has(type)));

export const fitResponses: FitInPlace = (request, target, changes) => {
  changes.set('input', mendHistory(request.input, target));
  const thinking = changes.fitEffort('reasoning.effort', 'reasoning');
  changes.retune(responsesCodec.fieldNames, thinking, responsesCodec.leastCap);
  changes.needsTranslation = target.facts.takes.tool_namespaces === false && hasNewerTools(request);
};
