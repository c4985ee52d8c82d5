// What Gemini's requests may hold. Google reads each name in two spellings, and one value where a list belongs.
import type { JsonObject } from '#evidence';
import { DEFINED_TOOLSET_TOKENS, forFileSearch, noteUnknownTool } from '../inspection/allowances.js';
import type { Findings } from '../inspection/findings.js';
import { noteInline } from '../inspection/media.js';
import {
  FREE,
  LINKED,
  PLAIN,
  UNBOUNDED,
  noted,
  object,
  recursive,
  text,
  type Note,
  type Shape,
  type Table,
} from '../inspection/shapes.js';
import type { HostedTool } from '../protocol.js';
import { count, objectAt, textAt } from '../reply-fields.js';

const snakeCase = (name: string) => name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
const camelCase = (name: string) => name.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());
export const inBothSpellings = (names: string) => `${names} ${snakeCase(names)}`;

function message(plain: string, others: Table = {}, note?: Note<JsonObject>): Shape {
  const table = Object.entries(others).map(([names, shape]) => [inBothSpellings(names), shape] as const);
  return object(inBothSpellings(plain), Object.fromEntries(table), note);
}

function repeated({ note, ...one }: Shape): Shape {
  const unlessList: Note = (value, found) => {
    if (!Array.isArray(value)) note?.(value, found);
  };
  return recursive((items) => ({ ...one, items, note: note && unlessList }));
}

/** The tier in the words of the price list, which are those of the SDK. */
export const tierOf = (written: string) => written.toLowerCase().replace(/^service_tier_/, '');

/** A number may be written as text. */
const numberIn = (value: unknown) => count(typeof value === 'string' ? Number(value) : value);

const mediaTypeOf = (blob: JsonObject) => textAt(blob.mimeType ?? blob.mime_type);

const MEDIA: Table = {
  inlineData: message('mimeType data displayName', {}, (blob, found) =>
    typeof blob.data === 'string' ? noteInline(mediaTypeOf(blob), blob.data, found) : found.unknown(),
  ),
  fileData: message('mimeType fileUri displayName', {}, (link, found) => {
    // A link to YouTube is read as a video, whatever type it is given.
    const isImage =
      /^image\//i.test(mediaTypeOf(link)) && !/youtu\.?be/i.test(textAt(link.fileUri ?? link.file_uri));
    if (isImage) found.contents.images++;
    else found.linked();
  }),
  // In any other mode the model goes back to the media as often as it likes.
  mediaProcessing: text((mode, found) => {
    if (!/^(static|media_processing_unspecified)$/i.test(mode)) found.unknown();
  }),
};

const MOST_MEDIA_TOKENS = 10_000_000;

const PART = message('text thought thoughtSignature', {
  ...MEDIA,
  functionCall: message('id name willContinue', { 'args partialArgs': FREE }),
  functionResponse: message('id name scheduling willContinue', {
    response: FREE,
    parts: repeated(message('', MEDIA)),
  }),
  toolCall: message('id toolType', { args: FREE }),
  toolResponse: message('id toolType', { response: FREE }),
  executableCode: message('id code language'),
  codeExecutionResult: message('id outcome output'),
  videoMetadata: message('startOffset endOffset fps'),
  speechMetadata: message('speaker style'),
  mediaResolution: message('level', {
    numTokens: noted({ scalar: true }, (tokens, found) => {
      found.contents.extraTokens += Math.min(numberIn(tokens), MOST_MEDIA_TOKENS);
    }),
  }),
  'partMetadata audioTranscription': FREE,
});

const CONTENT = message('role', { parts: repeated(PART) });

/** Policy knows a tool of Google's by the name of its member, as the payload spells it. */
const nameHere = ({ path }: Findings) => String(path.at(-1));

function noteGoogleTool(found: Findings): void {
  const name = nameHere(found);
  found.tool(name);
  for (const alias of [snakeCase(name), camelCase(name)]) if (alias !== name) found.toolAlias(alias);
}

const hosted = (facts: (settings: JsonObject) => Partial<HostedTool> = () => ({})) =>
  noted(FREE, (settings, found) => {
    noteGoogleTool(found);
    found.hosted({ name: nameHere(found), uses: null, inputTokens: null, ...facts(objectAt(settings)) });
  });

const TOOL_MEMBERS = message('', {
  functionDeclarations: repeated(
    message(
      'name description behavior',
      { 'parameters parametersJsonSchema response responseJsonSchema': FREE },
      ({ name }, found) => found.tool(name),
    ),
  ),
  computerUse: noted(FREE, (_settings, found) => {
    noteGoogleTool(found);
    found.contents.extraTokens += DEFINED_TOOLSET_TOKENS;
  }),
  // Google charges for a search, and not for the tokens of what it finds.
  'googleSearch googleSearchRetrieval enterpriseWebSearch': hosted(() => ({
    fee: 'web_searches',
    inputTokens: 0,
  })),
  'exaAiSearch parallelAiSearch': hosted(() => ({ fee: 'web_searches' })),
  googleMaps: hosted(() => ({ fee: 'maps_searches' })),
  fileSearch: hosted(({ topK, top_k }) => ({
    inputTokens: forFileSearch(null, numberIn(topK ?? top_k)),
  })),
  'codeExecution urlContext mcpServers retrieval': hosted(),
});

const TOOL = noted(TOOL_MEMBERS, (tool, found) => {
  for (const [name, settings] of Object.entries(objectAt(tool)))
    if (settings !== null && !TOOL_MEMBERS.members?.has(name))
      noteUnknownTool(name, objectAt(settings).model, found);
});

const generates = (bucket: 'output_image' | 'output_audio') =>
  noted(FREE, (_settings, found) => found.incurs(bucket));

const GENERATION_CONFIG = message(
  `candidateCount maxOutputTokens temperature topK topP seed stopSequences frequencyPenalty presencePenalty
   logprobs responseLogprobs responseMimeType mediaResolution audioTimestamp enableAffectiveDialog
   enableEnhancedCivicAnswers`,
  {
    'responseSchema responseJsonSchema audioTranscriptionConfig translationConfig': FREE,
    thinkingConfig: message('includeThoughts thinkingBudget thinkingLevel'),
    imageConfig: generates('output_image'),
    speechConfig: generates('output_audio'),
    responseFormat: repeated(
      message('', {
        text: FREE,
        image: generates('output_image'),
        audio: generates('output_audio'),
        video: UNBOUNDED,
      }),
    ),
    responseModalities: repeated(
      text((written, found) => {
        const modality = written.toLowerCase();
        if (modality === 'audio' || modality === 'image') found.incurs(`output_${modality}`);
        else if (modality !== 'text' && modality !== 'modality_unspecified') found.unknown();
      }),
    ),
    // Each lets another model answer.
    modelSelectionConfig: UNBOUNDED,
    routingConfig: message('', {
      autoMode: UNBOUNDED,
      manualMode: message('', { modelName: text((model, found) => found.fallback({ model })) }),
    }),
  },
);

const GENERATE_MEMBERS: Table = {
  'model stream store': PLAIN,
  contents: repeated(CONTENT),
  systemInstruction: CONTENT,
  tools: repeated(TOOL),
  toolConfig: message('includeServerSideToolInvocations', {
    functionCallingConfig: message('mode allowedFunctionNames streamFunctionCallArguments'),
    retrievalConfig: message('languageCode', { latLng: message('latitude longitude') }),
  }),
  generationConfig: GENERATION_CONFIG,
  safetySettings: repeated(message('category threshold method')),
  labels: FREE,
  modelArmorConfig: message('promptTemplateName responseTemplateName'),
  generationOutputConfig: message('outputUriPrefix'),
  serviceTier: text((tier, found) => found.term('serviceTier', tierOf(tier))),
  cachedContent: LINKED,
  // The answer so far is read again, and no count includes it.
  continuationToken: UNBOUNDED,
};

export const GENERATE_REQUEST = message('', GENERATE_MEMBERS);

export const COUNT_REQUEST = message('', {
  ...GENERATE_MEMBERS,
  generateContentRequest: message('', {
    ...GENERATE_MEMBERS,
    model: text((name, found) => {
      const model = name.replace(/^models\//, '');
      if (model !== found.payload.model) found.fallback({ model });
    }),
  }),
});

const EMBED_SETTINGS =
  'taskType title outputDimensionality mimeType autoTruncate documentOcr audioTrackExtraction';

export const EMBED_REQUEST = message(`model stream ${EMBED_SETTINGS}`, {
  content: CONTENT,
  embedContentConfig: message(EMBED_SETTINGS),
});

export const BATCH_EMBED_REQUEST = message('model stream', { requests: repeated(EMBED_REQUEST) });
