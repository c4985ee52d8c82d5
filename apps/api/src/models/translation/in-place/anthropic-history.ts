import type { JsonObject } from '#evidence';
import { objectsAt, textAt } from '../../providers/reply-fields.js';
import { anthropicCodec } from '../anthropic/codec.js';
import { writeBlock } from '../anthropic/write-request.js';
import type { Target } from '../codec.js';
import { CallIds } from '../fit/call-ids.js';
import { GO_ON, NOTHING_SAID, asReminder } from '../fit/turns.js';
import type { Reasoning } from '../neutral.js';
import { isSealedBy, unpackCallId, unpackSignature } from '../seals.js';
import { replacing } from './changes.js';

export const blocksOf = ({ content }: JsonObject) =>
  typeof content === 'string' ? [{ type: 'text', text: content }] : objectsAt(content);

export const isThinking = ({ type }: JsonObject) => type === 'thinking' || type === 'redacted_thinking';

const own = (parts: Reasoning[]) =>
  parts.filter((part) => isSealedBy(part, 'anthropic', undefined)).map(writeBlock);
const isBlank = ({ type, text }: JsonObject) => type === 'text' && !/\S/.test(textAt(text));

function mendBlocks(content: unknown, ids: CallIds): unknown {
  const carried: JsonObject[] = [];
  const mended = replacing(content, (block) => {
    const { type, id, tool_use_id: answered } = block;
    if (type === 'text') return block.text === '' ? [] : block;
    if (type === 'thinking') {
      const packed = unpackSignature(textAt(block.signature));
      return packed ? own(packed) : block;
    }
    if (type === 'tool_result' && typeof answered === 'string') {
      const tool_use_id = ids.ofResult(unpackCallId(answered).id);
      return tool_use_id === answered ? block : { ...block, tool_use_id };
    }
    if (type !== 'tool_use' || typeof id !== 'string') return block;
    const unpacked = unpackCallId(id);
    carried.push(...own(unpacked.reasoning));
    const fitted = ids.ofCall(unpacked.id);
    return fitted === id ? block : { ...block, id: fitted };
  });
  return carried.length > 0 ? [...carried, ...objectsAt(mended)] : mended;
}

/** Every tool is then offered from the start, so a change of tools is left out. */
function demoted(message: JsonObject): JsonObject[] {
  const content = blocksOf(message)
    .filter(({ type }) => type === 'text')
    .map((block) => ({ ...block, text: asReminder(textAt(block.text)) }));
  return content.length > 0 ? [{ role: 'user', content }] : [];
}

/** The messages without what Claude would refuse in them, or the same list if that is nothing. */
export function mendHistory(messages: unknown, { facts }: Target, answers: boolean): unknown {
  const ids = new CallIds(anthropicCodec.callIds, facts);
  const mended = replacing(messages, (given) => {
    if (given.role === 'system') return facts.takes.system_turns === false ? demoted(given) : given;
    const content = mendBlocks(given.content, ids);
    const message = content === given.content ? given : { ...given, content };
    if (given.content == null || !blocksOf(message).every(isBlank)) return message;
    return given.role === 'user' ? { ...given, content: NOTHING_SAID } : [];
  });
  const last = objectsAt(mended).at(-1);
  const isPrefilled = last?.role === 'assistant' && blocksOf(last).at(-1)?.type === 'text';
  return answers && isPrefilled && facts.takes.prefill === false
    ? [...objectsAt(mended), { role: 'user', content: GO_ON }]
    : mended;
}
