import type { JsonObject } from '#evidence';
import type { Upload } from './multipart.js';
import type { Protocol } from './protocol.js';
import { protocolOf, type Provider } from './provider.js';

type Sign = (payload: JsonObject, model: string, uploads: readonly Upload[]) => boolean;

/** What gives away the endpoint that a payload is meant for. The first that its provider has wins. */
const SIGNS: [protocol: string, sign: Sign][] = [
  ['openai.transcriptions', (_payload, _model, uploads) => uploads.some(({ field }) => field === 'file')],
  ['openai.image_edits', (payload, _model, uploads) => uploads.length > 0 || 'images' in payload],
  ['openai.chat', (payload) => 'messages' in payload],
  ['openai.speech', (payload) => 'voice' in payload],
  ['openai.moderations', (_payload, model) => model.includes('moderation')],
  [
    'openai.completions',
    (payload, model) =>
      'prompt' in payload && ('max_tokens' in payload || /instruct|davinci|babbage/.test(model)),
  ],
  ['openai.images', (payload) => typeof payload.prompt === 'string'],
  ['openai.embeddings', (payload, model) => /embed/i.test(model) || 'encoding_format' in payload],
  ['openai.responses', (payload) => 'input' in payload || 'prompt' in payload],
  ['openai.embeddings', (payload) => 'input' in payload],
  ['gemini.batch_embed', (payload) => 'requests' in payload],
  ['gemini.embed', (payload) => 'content' in payload],
];

/** The endpoint for a payload that came with no path. */
export function inferProtocol(
  provider: Provider,
  payload: JsonObject,
  model: string,
  uploads: readonly Upload[] = [],
): Protocol {
  for (const [name, sign] of SIGNS) {
    const protocol = sign(payload, model, uploads) && protocolOf(provider, name);
    if (protocol) return protocol;
  }
  return provider.protocols[0];
}
