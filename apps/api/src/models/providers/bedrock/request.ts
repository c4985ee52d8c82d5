// What a Converse request may hold. A block or a tool is named by its only member.
import { MODEL_FIELDS, THINKING } from '../anthropic/request.js';
import { noteUnknownTool, unlimited } from '../inspection/allowances.js';
import { CACHE_MARK } from '../inspection/cache-marks.js';
import { file, noteInline } from '../inspection/media.js';
import { FREE, PLAIN, UNBOUNDED, list, noted, object, recursive, text } from '../inspection/shapes.js';
import { objectAt, textAt } from '../reply-fields.js';

/** The tool of Bedrock's own that searches the web, for a fee. */
export const GROUNDING_TOOL = 'nova_grounding';

const TEXT_FORMATS = new Set<unknown>(['txt', 'md', 'csv', 'html']);

const IN_S3 = object('uri bucketOwner', {}, (_location, found) => found.linked());
const media = (type: string) =>
  object('format', { source: object('', { bytes: file(type), s3Location: IN_S3 }) });

const IMAGE = noted(media('image/*'), (image, found) => {
  if (objectAt(objectAt(image).source).s3Location != null) found.contents.images++;
});

const BLOCKS = recursive((blocks) =>
  list(
    object('text', {
      image: IMAGE,
      audio: media('audio/*'),
      video: media('video/*'),
      document: object(
        'format name context',
        {
          citations: object('enabled'),
          source: object('text', { bytes: text(() => undefined), content: blocks, s3Location: IN_S3 }),
        },
        ({ format, source }, found) => {
          const bytes = textAt(objectAt(source).bytes);
          if (bytes)
            noteInline(TEXT_FORMATS.has(format) ? 'text/plain' : 'application/octet-stream', bytes, found);
        },
      ),
      json: FREE,
      toolUse: object('toolUseId name type', { input: FREE }),
      toolResult: object('toolUseId status type', { content: blocks }),
      reasoningContent: object('redactedContent', { reasoningText: object('text signature') }),
      searchResult: object('source title', { content: blocks, citations: object('enabled') }),
      citationsContent: object('', { content: blocks, citations: FREE }),
      guardContent: object('', { text: object('text qualifiers'), image: IMAGE }),
      cachePoint: CACHE_MARK,
    }),
  ),
);

const TOOL_KINDS = object('', {
  toolSpec: object(
    'name description strict',
    { inputSchema: object('', { json: FREE }) },
    ({ name }, found) => found.tool(name),
  ),
  systemTool: object('name', {}, ({ name }, found) => {
    found.tool(name);
    found.hosted({ ...unlimited(textAt(name)), fee: name === GROUNDING_TOOL ? 'web_searches' : undefined });
  }),
  cachePoint: CACHE_MARK,
});

const TOOL = noted(TOOL_KINDS, (tool, found) => {
  for (const [kind, given] of Object.entries(objectAt(tool))) {
    const { name, model } = objectAt(given);
    if (given !== null && !TOOL_KINDS.members?.has(kind)) noteUnknownTool(name ?? kind, model, found);
  }
});

export const CONVERSE_REQUEST = object('model stream additionalModelResponseFieldPaths', {
  system: BLOCKS,
  messages: list(object('role', { content: BLOCKS })),
  inferenceConfig: object('maxTokens temperature topP stopSequences'),
  toolConfig: object('', { tools: list(TOOL), toolChoice: FREE }),
  outputConfig: object('effort', { textFormat: FREE }),
  guardrailConfig: object('guardrailIdentifier guardrailVersion trace streamProcessingMode'),
  serviceTier: object('', { type: text((tier, found) => found.term('serviceTier', tier)) }),
  performanceConfig: object('', { latency: text((speed, found) => found.term('speed', speed)) }),
  requestMetadata: FREE,
  // They fill in a prompt that Bedrock keeps.
  promptVariables: UNBOUNDED,
  additionalModelRequestFields: object('', {
    ...MODEL_FIELDS,
    'reasoning_effort frequency_penalty presence_penalty seed': PLAIN,
    inferenceConfig: object('topK'),
    reasoning_config: { ...THINKING, scalar: true },
    reasoningConfig: object('type maxReasoningEffort'),
  }),
});
