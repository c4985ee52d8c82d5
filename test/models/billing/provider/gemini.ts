import { sign } from '../../strict/signatures.js';
import { json, media, text, total } from './blocks.js';
import { modelOf, refuse } from './refusal.js';
import { newId } from './storage.js';

// Google reads a field's name in either case, and a lone value as a list of one.
const camel = (fields) =>
  Object.fromEntries(
    Object.entries(fields ?? {}).map(([name, value]) => [
      name.replace(/_(.)/g, (_, letter) => letter.toUpperCase()),
      value,
    ]),
  );
const list = (value) => [value ?? []].flat().map(camel);

function requestToCount(body) {
  const unknown = Object.keys(body).find(
    (name) => !['model', 'contents', 'generateContentRequest'].includes(name),
  );
  if (unknown) refuse(`Unknown parameter: '${unknown}'.`);
  if (!body.generateContentRequest) return body;
  if (!body.generateContentRequest.model) refuse('generate_content_request.model: model is not specified');
  return camel(body.generateContentRequest);
}

const requestOf = ({ body, counting }) => (counting ? requestToCount(camel(body)) : camel(body));

function read(call, storage) {
  const { name, streaming } = call;
  const request = requestOf(call);
  const model = modelOf('google', name);
  const { cachedContent, contents, systemInstruction } = request;
  const tools = list(request.tools);
  const config = camel(request.generationConfig);
  const tier = request.serviceTier ?? 'standard';
  if (!model.tiers[tier]) refuse(`Invalid value at 'service_tier': ${tier}`);

  const part = ({ thoughtSignature, ...each }) => {
    if (each.inlineData) return media(model, each.inlineData.data);
    if (each.fileData) return storage.find(camel(each.fileData).fileUri);
    return each.text === undefined ? json(each) : text(each.text);
  };
  const cache = cachedContent ? [storage.find(cachedContent)] : [];
  const functions = tools.flatMap((tool) => tool.functionDeclarations ?? []);
  const turns = [...list(systemInstruction), ...list(contents)];
  const { thinkingBudget = -1 } = camel(config.thinkingConfig);
  return {
    name,
    model,
    blocks: [...cache, ...functions.map(json), ...turns.flatMap(({ parts }) => list(parts).map(part))],
    cached: { read: total(cache) },
    cap: config.maxOutputTokens,
    choices: config.candidateCount ?? 1,
    mostReasoning: thinkingBudget < 0 ? Infinity : thinkingBudget,
    mostSearches: tools.some((tool) => tool.googleSearch) ? Infinity : 0,
    tier,
    stream: Boolean(streaming),
  };
}

function write(_call, { name, tier, blocks, choices }, { answer, pieces, toolCall, cut, used }) {
  const video = total(blocks, 'video');
  const byKind = Object.entries({ TEXT: used.input - used.audio - video, AUDIO: used.audio, VIDEO: video });
  const soFar = { promptTokenCount: used.input, totalTokenCount: used.input, serviceTier: tier };
  const usage = {
    ...soFar,
    promptTokensDetails: byKind
      .filter(([, tokenCount]) => tokenCount > 0)
      .map(([modality, tokenCount]) => ({ modality, tokenCount })),
    // Google leaves out a count of zero.
    cachedContentTokenCount: used.read || undefined,
    candidatesTokenCount: used.output - used.reasoning || undefined,
    thoughtsTokenCount: used.reasoning || undefined,
    totalTokenCount: used.input + used.output,
  };
  const responseId = newId('');
  const reply = (parts, usageMetadata, fields = {}) => ({
    candidates: Array.from({ length: choices }, (_, index) => ({
      index,
      content: { role: 'model', parts },
      ...fields,
    })),
    usageMetadata,
    modelVersion: name,
    responseId,
  });
  const calls = toolCall
    ? [
        {
          functionCall: { name: toolCall.name, args: toolCall.input },
          thoughtSignature: sign('google', responseId),
        },
      ]
    : [];
  const webSearchQueries = Array.from({ length: used.searches }, (_, n) => `tides ${n}`);
  const groundingChunks = [{ web: { uri: 'https://example.test/tides', title: 'Tides' } }];
  const end = {
    finishReason: cut ? 'MAX_TOKENS' : 'STOP',
    ...(used.searches > 0 && { groundingMetadata: { webSearchQueries, groundingChunks } }),
  };
  return {
    whole: reply([{ text: answer }, ...calls], usage, end),
    opening: pieces.map((piece) => reply([{ text: piece }], soFar)),
    ending: [reply(toolCall ? calls : [{ text: '' }], usage, end)],
  };
}

export const gemini = {
  path: /^\/v1(beta)?\/models\/(?<name>[^:]+):(generateContent|(?<streaming>streamGenerateContent)|(?<counting>countTokens))$/,
  strict: { protocol: 'gemini.generate', provider: 'google' },
  bodyToCheck: requestOf,
  read,
  write,
  count: (totalTokens) => ({ totalTokens }),
  error: ({ status, message }) => ({
    error: { code: status, message, status: status === 404 ? 'NOT_FOUND' : 'INVALID_ARGUMENT' },
  }),
};
