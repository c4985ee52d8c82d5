// What each provider answers 400 to, as far as its SDK's types and its documentation say.
import { z } from 'zod';

const closed = z.strictObject;
const words = z.string().min(1);
const anyObject = z.record(z.string(), z.unknown());
const objectSchema = z.looseObject({ type: z.literal('object') });
const jsonText = z.string().refine((text) => {
  try {
    return anyObject.safeParse(JSON.parse(text)).success;
  } catch {
    return false;
  }
}, 'arguments are not a JSON object');
const tagged = (type, shape) => closed({ type: z.literal(type), ...shape });

function must(holds, reason) {
  if (!holds) throw new Error(reason);
}

const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** Roles alternate, and each turn's calls are answered, all of them and first of all, in the next. */
function checkTurns(turns, blocksOf, callOf, resultOf) {
  turns.forEach((turn, index) => {
    must((turn.role === 'user') === (index % 2 === 0), 'roles must alternate, starting with the user');
    const calls = index > 0 ? blocksOf(turns[index - 1]).flatMap((block) => callOf(block) ?? []) : [];
    const results = blocksOf(turn).map(resultOf);
    must(
      same(results.slice(0, calls.length), calls),
      'each call needs its result at the start of the next turn',
    );
    must(!results.slice(calls.length).some(Boolean), 'a result answers no call');
  });
}

const chatCall = tagged('function', {
  id: words.max(40),
  function: closed({ name: words, arguments: jsonText }),
});
const chatRequest = closed({
  model: words,
  messages: z.array(
    z.union([
      closed({ role: z.enum(['system', 'user']), content: z.union([words, z.array(anyObject).min(1)]) }),
      closed({
        role: z.literal('assistant'),
        content: z.string().nullable(),
        reasoning_content: words.optional(),
        tool_calls: z.array(chatCall).min(1).optional(),
      }),
      closed({ role: z.literal('tool'), tool_call_id: words, content: z.string() }),
    ]),
  ),
  tools: z
    .array(
      tagged('function', {
        function: closed({ name: words, description: words.optional(), parameters: objectSchema }),
      }),
    )
    .min(1)
    .optional(),
  reasoning_effort: z.enum(['none', 'minimal', 'low', 'medium', 'high']).optional(),
  max_tokens: z.int().optional(),
  max_completion_tokens: z.int().optional(),
  stream: z.boolean().optional(),
  stream_options: closed({ include_usage: z.boolean() }).optional(),
});

function checkChat(json) {
  const { messages } = chatRequest.parse(json);
  messages.forEach(({ tool_calls = [] }, index) => {
    const next = messages.slice(index + 1, index + 1 + tool_calls.length).map((each) => each.tool_call_id);
    must(
      same(
        next,
        tool_calls.map(({ id }) => id),
      ),
      'tool_calls must be followed by their tool messages',
    );
  });
}

const responsesRequest = closed({
  model: words,
  input: z.array(
    z.union([
      closed({ role: z.enum(['system', 'assistant']), content: words }),
      closed({
        role: z.literal('user'),
        content: z.array(z.looseObject({ type: z.string().startsWith('input_') })),
      }),
      tagged('reasoning', {
        id: z.string().startsWith('rs_'),
        summary: z.array(anyObject),
        encrypted_content: words,
      }),
      tagged('function_call', { call_id: words.max(64), name: words, arguments: jsonText }),
      tagged('function_call_output', {
        call_id: words.max(64),
        output: z.union([z.string(), z.array(anyObject)]),
      }),
    ]),
  ),
  tools: z
    .array(
      tagged('function', {
        name: words,
        description: words.optional(),
        parameters: objectSchema,
        strict: z.boolean(),
      }),
    )
    .optional(),
  reasoning: closed({ effort: words.optional(), summary: words.optional() }).optional(),
  max_output_tokens: z.int().min(16).optional(),
  store: z.literal(false),
  include: z.tuple([z.literal('reasoning.encrypted_content')]),
  stream: z.boolean().optional(),
});

function checkResponses(json) {
  const { input } = responsesRequest.parse(json);
  const idsOf = (type) => input.filter((item) => item.type === type).map((item) => item.call_id);
  must(same(idsOf('function_call'), idsOf('function_call_output')), 'no output found for a function call');
}

const toolUseId = z.string().regex(/^[\w-]{1,64}$/);
const anthropicText = tagged('text', { text: words, cache_control: anyObject.optional() });
const anthropicRequest = closed({
  model: words,
  max_tokens: z.int().min(1),
  system: z.array(anthropicText).optional(),
  messages: z.array(
    closed({
      role: z.enum(['user', 'assistant']),
      content: z
        .array(
          z.union([
            anthropicText,
            tagged('image', { source: anyObject }),
            tagged('thinking', { thinking: z.string(), signature: words }),
            tagged('tool_use', { id: toolUseId, name: words, input: anyObject }),
            tagged('tool_result', {
              tool_use_id: toolUseId,
              content: z.array(anyObject).optional(),
              is_error: z.boolean().optional(),
            }),
          ]),
        )
        .min(1),
    }),
  ),
  tools: z
    .array(closed({ name: words, description: words.optional(), input_schema: objectSchema }))
    .optional(),
  thinking: tagged('enabled', { budget_tokens: z.int().min(1024) }).optional(),
  stream: z.boolean().optional(),
});

function checkAnthropic(json, { headers }) {
  const { messages, thinking, max_tokens } = anthropicRequest.parse(json);
  must(headers['anthropic-version'], 'anthropic-version is required');
  must(
    !thinking || thinking.budget_tokens < max_tokens,
    'max_tokens must be greater than the thinking budget',
  );
  checkTurns(
    messages,
    ({ content }) => content,
    ({ id }) => id,
    ({ tool_use_id }) => tool_use_id,
  );
}

const geminiRequest = closed({
  systemInstruction: closed({ parts: z.array(closed({ text: words })).min(1) }).optional(),
  contents: z.array(
    closed({
      role: z.enum(['user', 'model']),
      parts: z
        .array(
          z.union([
            closed({ text: words, thoughtSignature: words.optional() }),
            closed({ inlineData: closed({ mimeType: words, data: z.base64() }) }),
            closed({
              functionCall: closed({ id: words.optional(), name: words, args: anyObject }),
              thoughtSignature: words.optional(),
            }),
            closed({ functionResponse: closed({ id: words.optional(), name: words, response: anyObject }) }),
          ]),
        )
        .min(1),
    }),
  ),
  // The older `parameters` would have to be searched for the keywords that it refuses.
  tools: z
    .array(
      closed({
        functionDeclarations: z.array(
          closed({ name: words, description: words.optional(), parametersJsonSchema: objectSchema }),
        ),
      }),
    )
    .optional(),
  generationConfig: closed({
    maxOutputTokens: z.int().optional(),
    thinkingConfig: z
      .union([
        closed({
          thinkingLevel: z.enum(['MINIMAL', 'LOW', 'MEDIUM', 'HIGH']),
          includeThoughts: z.boolean().optional(),
        }),
        closed({ thinkingBudget: z.int().optional(), includeThoughts: z.boolean().optional() }),
      ])
      .optional(),
  }).optional(),
});

function checkGemini(json) {
  const { contents } = geminiRequest.parse(json);
  checkTurns(
    contents,
    ({ parts }) => parts,
    (part) => part.functionCall?.name,
    (part) => part.functionResponse?.name,
  );
  for (const { parts } of contents) {
    const first = parts.find((part) => part.functionCall);
    must(!first || first.thoughtSignature, 'function call is missing a thought_signature');
  }
}

const converseRequest = closed({
  system: z.array(closed({ text: words })).optional(),
  messages: z.array(
    closed({
      role: z.enum(['user', 'assistant']),
      content: z
        .array(
          z.union([
            closed({ text: words }),
            closed({
              reasoningContent: closed({ reasoningText: closed({ text: z.string(), signature: words }) }),
            }),
            closed({ toolUse: closed({ toolUseId, name: words, input: anyObject }) }),
            closed({
              toolResult: closed({
                toolUseId,
                content: z.array(anyObject),
                status: z.literal('error').optional(),
              }),
            }),
          ]),
        )
        .min(1),
    }),
  ),
  toolConfig: closed({
    tools: z
      .array(
        closed({
          toolSpec: closed({
            name: words,
            description: words.optional(),
            inputSchema: closed({ json: objectSchema }),
          }),
        }),
      )
      .min(1),
  }).optional(),
  inferenceConfig: closed({ maxTokens: z.int().optional() }).optional(),
  additionalModelRequestFields: closed({
    thinking: tagged('enabled', { budget_tokens: z.int().min(1024) }),
  }).optional(),
});

function checkConverse(json) {
  const { messages } = converseRequest.parse(json);
  checkTurns(
    messages,
    ({ content }) => content,
    (block) => block.toolUse?.toolUseId,
    (block) => block.toolResult?.toolUseId,
  );
}

/** Each throws the reason why its provider would refuse a request. */
export const CHECKS = {
  chat: checkChat,
  responses: checkResponses,
  anthropic: checkAnthropic,
  gemini: checkGemini,
  converse: checkConverse,
};
