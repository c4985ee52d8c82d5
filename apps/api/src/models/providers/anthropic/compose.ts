import { DEFAULT_OUTPUT_TOKENS } from '#policy';
import { cannotCarry, textsOf, type Asset, type Composer } from '../task.js';

function toBlock(part: string | Asset) {
  if (typeof part === 'string') return { type: 'text', text: part };
  if (part.kind !== 'image' && part.kind !== 'file') throw cannotCarry(part);
  const source =
    'url' in part.source
      ? { type: 'url', url: part.source.url }
      : { type: 'base64', media_type: part.mediaType, data: part.source.base64 };
  return { type: part.kind === 'image' ? 'image' : 'document', source };
}

export const composeMessages: Composer = ({ turns, maxOutputTokens, temperature, topP }, facts) => ({
  payload: {
    system: textsOf(turns.filter(({ role }) => role === 'system')).join('\n\n') || undefined,
    messages: turns
      .filter(({ role }) => role !== 'system')
      .map(({ role, parts }) => ({ role, content: parts.map(toBlock) })),
    max_tokens: maxOutputTokens ?? facts.maxOutputTokens ?? DEFAULT_OUTPUT_TOKENS,
    temperature,
    top_p: topP,
  },
});
