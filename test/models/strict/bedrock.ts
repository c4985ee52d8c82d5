import { z } from 'zod';
import { outputConfig, thinking } from './anthropic.js';
import { CLAUDE } from './claude.js';
import {
  anyObject,
  between,
  closed,
  firstOf,
  repeated,
  rule,
  through,
  unchecked,
  when,
  words,
} from './rule.js';
import { BEDROCK_MODEL, UNCONFIRMED, github, litellm } from './sources.js';
import { unansweredCall, unaskedResult } from './turns.js';

/** One of AWS's unions: an object with exactly one of these fields. */
const oneOf = (fields) =>
  closed({}, fields).refine((value) => Object.keys(value).length === 1, 'Give exactly one field');

const toolUseId = z.string().regex(/^[\w.:-]{1,64}$/);
const name = z.string().regex(/^[\w-]{1,64}$/);
const cachePoint = closed({ type: z.literal('default') }, { ttl: z.enum(['5m', '1h']) });
const content = {
  text: z.string(),
  image: closed({
    format: z.enum(words('png jpeg gif webp')),
    source: oneOf({ bytes: z.base64(), s3Location: anyObject }),
  }),
  document: closed(
    { name: z.string().regex(/^[a-zA-Z\d ()[\]-]{1,200}$/), source: anyObject },
    {
      format: z.enum(words('pdf csv doc docx xls xlsx html txt md')),
      ...unchecked('context citations'),
    },
  ),
  ...unchecked('video searchResult'),
};

const block = oneOf({
  ...content,
  cachePoint,
  toolUse: closed({ toolUseId, name, input: anyObject }, unchecked('type')),
  toolResult: closed(
    { toolUseId, content: z.array(oneOf({ ...content, json: anyObject })) },
    { status: z.enum(['success', 'error']), type: z.string() },
  ),
  reasoningContent: oneOf({
    reasoningText: closed({ text: z.string() }, { signature: z.string() }),
    redactedContent: z.base64(),
  }),
  ...unchecked('audio guardContent citationsContent toolAddition toolRemoval'),
});

const toolSpec = closed(
  { name, inputSchema: closed({ json: z.looseObject({ type: z.literal('object') }) }) },
  { description: z.string().min(1), strict: z.boolean() },
);

const request = (additionalModelRequestFields) =>
  closed(
    {
      messages: z
        .array(closed({ role: z.enum(['user', 'assistant', 'system']), content: z.array(block).min(1) }))
        .min(1),
    },
    {
      system: z.array(oneOf({ text: z.string().min(1), cachePoint, guardContent: anyObject })),
      inferenceConfig: closed(
        {},
        {
          maxTokens: z.int().min(1),
          temperature: between(0, 1),
          topP: between(0, 1),
          stopSequences: z.array(z.string().min(1)),
        },
      ),
      toolConfig: closed(
        { tools: z.array(oneOf({ toolSpec, cachePoint, systemTool: anyObject })).min(1) },
        {
          toolChoice: oneOf({ auto: anyObject, any: anyObject, tool: closed({ name }) }),
        },
      ),
      outputConfig: closed(
        {},
        {
          effort: z.string(),
          textFormat: closed({
            type: z.literal('json_schema'),
            structure: closed({ jsonSchema: closed({ schema: z.string() }, unchecked('name description')) }),
          }),
        },
      ),
      additionalModelRequestFields,
      ...unchecked(`guardrailConfig projectIdentifier promptVariables additionalModelResponseFieldPaths requestMetadata
      performanceConfig serviceTier`),
    },
  );

const toAny = request(anyObject);
const toClaude = request(
  closed(
    {},
    {
      thinking,
      output_config: outputConfig,
      anthropic_beta: z.array(z.string()),
      ...unchecked('top_k context_management tool_choice metadata'),
    },
  ),
);

/** A cache point becomes a mark on what stands before it. */
const marked = (list, convert) =>
  (list ?? []).flatMap((each, index) =>
    each.cachePoint ? [] : { ...convert(each), cache_control: list[index + 1]?.cachePoint },
  );

function asBlock({ text, toolUse, toolResult, reasoningContent }) {
  if (text != null) return { type: 'text', text };
  if (toolUse) return { type: 'tool_use', id: toolUse.toolUseId };
  if (toolResult)
    return {
      type: 'tool_result',
      tool_use_id: toolResult.toolUseId,
      is_error: toolResult.status === 'error',
      content: toolResult.content.map(asBlock),
    };
  const thought = reasoningContent?.reasoningText;
  if (thought) return { type: 'thinking', thinking: thought.text, signature: thought.signature };
  return { type: reasoningContent ? 'redacted_thinking' : 'other' };
}

/** The request as Bedrock passes it on to Claude. */
function asMessages({ body, ...request }) {
  const {
    inferenceConfig: settings,
    toolConfig,
    outputConfig: output,
    additionalModelRequestFields: own,
  } = body;
  const [[type, chosen] = []] = Object.entries(toolConfig?.toolChoice ?? {});
  const schema = output?.textFormat?.structure.jsonSchema.schema;
  return {
    ...request,
    headers: { 'anthropic-beta': own?.anthropic_beta?.join() },
    body: {
      max_tokens: settings?.maxTokens,
      temperature: settings?.temperature,
      top_p: settings?.topP,
      stop_sequences: settings?.stopSequences,
      tool_choice: type && { type, ...chosen },
      ...own,
      output_config: {
        effort: output?.effort,
        format: schema && { schema: JSON.parse(schema) },
        ...own?.output_config,
      },
      system: marked(body.system, ({ text = 'guarded' }) => ({ type: 'text', text })),
      tools: marked(toolConfig?.tools, ({ toolSpec: spec }) => ({
        ...spec,
        input_schema: spec?.inputSchema.json,
      })),
      messages: body.messages.map(({ role, content }) => ({ role, content: marked(content, asBlock) })),
    },
  };
}

const isClaude = ({ model }) => model.includes('claude');
const blocksOf = ({ messages }) => messages.flatMap((message) => message.content);
const turnsOf = ({ messages }) =>
  messages.map(({ content }) => ({
    calls: content.flatMap(({ toolUse }) => toolUse?.toolUseId ?? []),
    results: content.flatMap(({ toolResult }) => toolResult?.toolUseId ?? []),
  }));

export const bedrock = {
  name: 'bedrock',
  source: BEDROCK_MODEL,
  shape: (call) => (isClaude(call) ? toClaude : toAny),
  rules: [
    rule(
      'bedrock.first-turn',
      github('langgenius/dify/issues/12340'),
      ({ body }) => body.messages[0].role !== 'user' && "The first message must be the user's.",
    ),
    rule(
      'bedrock.alternation',
      github('microsoft/semantic-kernel/issues/10281'),
      ({ body: { messages } }) =>
        messages.some(({ role }, index) => role === messages[index - 1]?.role) && 'Roles must alternate.',
    ),
    rule(
      'bedrock.blank-text',
      github('langchain-ai/langchain-aws/issues/403'),
      ({ body }) => blocksOf(body).some(({ text }) => text?.trim() === '') && 'A text block is blank.',
    ),
    rule(
      'bedrock.empty-result',
      github('NousResearch/hermes-agent/issues/55092'),
      ({ body }) =>
        blocksOf(body).some(({ toolResult }) => toolResult?.content.some(({ text }) => text === '')) &&
        "A result's text is empty.",
    ),
    rule(
      'bedrock.tool-config',
      github('langgenius/dify/issues/16421'),
      ({ body }) =>
        !body.toolConfig &&
        blocksOf(body).some((each) => each.toolUse ?? each.toolResult) &&
        'Calls and results in the messages need a toolConfig.',
    ),
    rule(
      'bedrock.pairing',
      UNCONFIRMED,
      ({ body }) => unansweredCall(turnsOf(body)) || unaskedResult(turnsOf(body)),
    ),
    rule('bedrock.document-text', BEDROCK_MODEL, ({ body }) =>
      firstOf(
        body.messages,
        ({ content }) =>
          content.some((each) => each.document) &&
          !content.some((each) => each.text) &&
          'A message with a document needs text too.',
      ),
    ),
    rule(
      'bedrock.repeated-document',
      litellm('litellm_core_utils/prompt_templates/factory.py'),
      ({ body }) => {
        const twice = repeated(blocksOf(body).flatMap(({ document }) => document?.name ?? []));
        return twice && `Two documents are named ${twice}.`;
      },
    ),
    ...when(isClaude, through(asMessages, CLAUDE)),
  ],
};
