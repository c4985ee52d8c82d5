import type { JsonObject } from '#evidence';
import { inputTokens, type Usage } from '../../budgets/prices.js';
import { invalidRequest } from '../../platform/errors.js';
import { JsonDocument } from '../../platform/http/json-document.js';
import { upstreamFault } from './faults.js';
import { Fields } from './fields.js';
import { camelCase } from './gemini/schema.js';
import { refusingByName, type Route, type Translation } from './translation.js';
import { Untranslatable } from './untranslatable.js';

/** The neutral form of a request for embeddings. */
interface Texts {
  texts: string[];
  dimensions: number | undefined;
}

interface EmbeddingsCaller {
  spelling?: (written: string) => string;
  read(body: Fields): Texts;
  write(vectors: number[][], usage: Usage, model: string, request: JsonObject): JsonObject;
}

function toBase64(vector: number[]): string {
  const bytes = Buffer.alloc(vector.length * 4);
  vector.forEach((value, index) => bytes.writeFloatLE(value, index * 4));
  return bytes.toString('base64');
}

const openAiCaller: EmbeddingsCaller = {
  read(body) {
    body.hints('user');
    body.oneOf('encoding_format', ['float', 'base64']);
    const texts: unknown[] = [body.any('input') ?? body.missing('input')].flat();
    if (!texts.every((text) => typeof text === 'string'))
      throw new Untranslatable('input', 'a list of tokens');
    return { texts, dimensions: body.integer('dimensions', 1) };
  },
  write: (vectors, usage, model, request) => ({
    object: 'list',
    data: vectors.map((vector, index) => ({
      object: 'embedding',
      index,
      embedding: request.encoding_format === 'base64' ? toBase64(vector) : vector,
    })),
    model,
    usage: { prompt_tokens: inputTokens(usage), total_tokens: inputTokens(usage) },
  }),
};

function readGeminiRequests(requests: Fields[]): Texts {
  const sizes = requests.map((request) => request.integer('outputDimensionality', 1));
  const texts = requests.map((request, index) => {
    request.echoes('model');
    if (sizes[index] !== sizes[0])
      throw new Untranslatable(request.path('outputDimensionality'), 'more than one size in a batch');
    const content = request.requiredObject('content');
    content.echoes('role');
    return content
      .objects('parts')
      .map((part) => part.text('text'))
      .join('\n');
  });
  return { texts, dimensions: sizes[0] };
}

const CALLERS = new Map<string, EmbeddingsCaller>([
  ['openai.embeddings', openAiCaller],
  [
    'gemini.embed',
    {
      spelling: camelCase,
      read: (body) => readGeminiRequests([body]),
      write: ([values]) => ({ embedding: { values } }),
    },
  ],
  [
    'gemini.batch_embed',
    {
      spelling: camelCase,
      read: (body) => readGeminiRequests(body.objects('requests')),
      write: (vectors) => ({ embeddings: vectors.map((values) => ({ values })) }),
    },
  ],
]);

const WRITERS = new Map<string, (request: Texts) => JsonObject>([
  ['openai.embeddings', ({ texts, dimensions }) => ({ input: texts, dimensions })],
  [
    'gemini.batch_embed',
    ({ texts, dimensions }) => ({
      requests: texts.map((text) => ({ content: { parts: [{ text }] }, outputDimensionality: dimensions })),
    }),
  ],
]);

/** Translates a request for embeddings, if both protocols are for those. */
export function translateEmbeddings(payload: JsonDocument, route: Route): Translation | undefined {
  const [caller, write] = [CALLERS.get(route.from.name), WRITERS.get(route.to.name)];
  if (!caller || !write) return undefined;
  const read = (body: Fields) => {
    body.echoes('model');
    body.only('stream', false);
    return caller.read(body);
  };
  const { result, hints } = refusingByName(route, {}, () =>
    Fields.readAll(payload.value, read, caller.spelling),
  );
  if (result.texts.length === 0) throw invalidRequest('body', 'holds no text to embed');
  return {
    protocol: route.to,
    payload: JsonDocument.of(write(result)),
    capIsOurs: false,
    unusedHints: hints,
    reply({ json, data }, usage) {
      const vectors =
        route.to.readOutput(json, { mediaType: 'application/json', body: Buffer.from(data) }).embeddings ??
        [];
      if (vectors.length !== result.texts.length)
        return { text: '', error: upstreamFault('The provider did not return one embedding for each text.') };
      return { text: JSON.stringify(caller.write(vectors, usage, route.model, payload.value)) };
    },
  };
}
