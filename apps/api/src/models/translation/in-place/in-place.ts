// A request in the provider's own protocol keeps its bytes, but for what the catalogue says that the model refuses.
import { JsonDocument } from '../../../platform/http/json-document.js';
import type { Protocol } from '../../providers/protocol.js';
import type { Target } from '../codec.js';
import { mayRound, parseExact, writeExact } from '../exact-json.js';
import { fitMessages } from './anthropic.js';
import { Changes, type FitInPlace } from './changes.js';
import { fitGenerate } from './gemini.js';
import { fitChat } from './openai-chat.js';
import { fitResponses } from './openai-responses.js';

const FITTERS = new Map<string, FitInPlace>([
  ['openai.chat', fitChat],
  ['openai.responses', fitResponses],
  ['openai.compaction', fitResponses],
  ['openai.input_tokens', fitResponses],
  ['anthropic.messages', fitMessages],
  ['anthropic.count_tokens', fitMessages],
  ['gemini.generate', fitGenerate],
  ['gemini.count_tokens', fitGenerate],
]);

export interface FittedInPlace {
  payload: JsonDocument;
  unusedHints: string[];
  /** The model would still refuse it, and a translation into the same protocol can mend that. */
  needsTranslation: boolean;
}

export function fitInPlace(payload: JsonDocument, protocol: Protocol, target: Target): FittedInPlace {
  const changesTo = (request: JsonDocument['value']) => {
    const changes = new Changes(request, target.facts);
    FITTERS.get(protocol.name)?.(request, target, changes);
    return changes;
  };
  const { members, unused, needsTranslation } = changesTo(payload.value);
  const found = { unusedHints: [...unused], needsTranslation };
  if (Object.keys(members).length === 0) return { ...found, payload };
  const exact = mayRound(payload.text) ? parseExact(payload.text) : undefined;
  const text = exact ? writeExact({ ...exact, ...changesTo(exact).members }) : payload.with(members).text;
  return { ...found, payload: JsonDocument.parse(text) };
}
