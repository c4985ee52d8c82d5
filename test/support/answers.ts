// How each wire protocol answers. A `script` says what: `{ text: [pieces], toolCalls: [{ id, name, arguments }] }`.
// Every answer reports 1,000 tokens in and 100 out.

export const USAGE = { prompt_tokens: 1000, completion_tokens: 100, total_tokens: 1100 };
export const HELLO = { text: ['Hello', ' there'] };

export const sse = (data, event = '') => `${event && `event: ${event}\n`}data: ${JSON.stringify(data)}\n\n`;

const typed = (events) => events.map((event) => sse(event, event.type));
const halves = (value) => {
  const text = JSON.stringify(value);
  return [text.slice(0, text.length >> 1), text.slice(text.length >> 1)];
};

const chat = {
  whole({ json }, { text = [], toolCalls = [] }) {
    const tool_calls = toolCalls.map(({ id, name, arguments: given }) => ({
      id,
      type: 'function',
      function: { name, arguments: JSON.stringify(given) },
    }));
    const message = {
      role: 'assistant',
      content: text.join('') || null,
      ...(toolCalls[0] && { tool_calls }),
    };
    const choices = [{ index: 0, finish_reason: toolCalls[0] ? 'tool_calls' : 'stop', message }];
    return { id: 'chatcmpl-1', model: json.model, object: 'chat.completion', choices, usage: USAGE };
  },
  frames({ json }, { text = [], toolCalls = [] }) {
    const head = { id: 'chatcmpl-1', model: json.model, object: 'chat.completion.chunk' };
    const chunk = (delta, finish_reason = null) =>
      sse({ ...head, choices: [{ index: 0, delta, finish_reason }] });
    return [
      chunk({ role: 'assistant', content: '' }),
      ...text.map((content) => chunk({ content })),
      ...toolCalls.flatMap(({ id, name, arguments: given }, index) => [
        chunk({ tool_calls: [{ index, id, type: 'function', function: { name, arguments: '' } }] }),
        ...halves(given).map((half) => chunk({ tool_calls: [{ index, function: { arguments: half } }] })),
      ]),
      chunk({}, toolCalls[0] ? 'tool_calls' : 'stop'),
      ...(json.stream_options?.include_usage ? [sse({ ...head, choices: [], usage: USAGE })] : []),
      'data: [DONE]\n\n',
    ];
  },
};

const responses = {
  whole({ json }, { text = [], toolCalls = [] }) {
    const content = [{ type: 'output_text', text: text.join(''), annotations: [] }];
    const output = [
      ...(text[0] ? [{ id: 'msg_1', type: 'message', role: 'assistant', status: 'completed', content }] : []),
      ...toolCalls.map(({ id, name, arguments: given }) => ({
        id: `fc_${id}`,
        type: 'function_call',
        status: 'completed',
        call_id: id,
        name,
        arguments: JSON.stringify(given),
      })),
    ];
    const usage = { input_tokens: 1000, output_tokens: 100, total_tokens: 1100 };
    return {
      id: 'resp_1',
      object: 'response',
      created_at: 1766000000,
      model: json.model,
      status: 'completed',
      output,
      usage,
    };
  },
  frames(call, script) {
    const response = responses.whole(call, script);
    const eventsOf = (item, output_index) => {
      const at = { item_id: item.id, output_index };
      const [part] = item.content ?? [];
      const inner = part
        ? [
            { type: 'response.content_part.added', ...at, content_index: 0, part: { ...part, text: '' } },
            ...script.text.map((delta) => ({
              type: 'response.output_text.delta',
              ...at,
              content_index: 0,
              delta,
            })),
            { type: 'response.output_text.done', ...at, content_index: 0, text: part.text },
            { type: 'response.content_part.done', ...at, content_index: 0, part },
          ]
        : [
            ...halves(JSON.parse(item.arguments)).map((delta) => ({
              type: 'response.function_call_arguments.delta',
              ...at,
              delta,
            })),
            { type: 'response.function_call_arguments.done', ...at, arguments: item.arguments },
          ];
      const empty = { ...item, status: 'in_progress', ...(part ? { content: [] } : { arguments: '' }) };
      return [
        { type: 'response.output_item.added', output_index, item: empty },
        ...inner,
        { type: 'response.output_item.done', output_index, item },
      ];
    };
    const events = [
      { type: 'response.created', response: { ...response, status: 'in_progress', output: [], usage: null } },
      ...response.output.flatMap(eventsOf),
      { type: 'response.completed', response },
    ];
    return typed(events.map((event, sequence_number) => ({ ...event, sequence_number })));
  },
};

const messages = {
  whole: ({ json }, { text = [], toolCalls = [] }) => ({
    id: 'msg_1',
    type: 'message',
    role: 'assistant',
    model: json.model,
    content: [
      ...(text[0] ? [{ type: 'text', text: text.join('') }] : []),
      ...toolCalls.map(({ id, name, arguments: input }) => ({ type: 'tool_use', id, name, input })),
    ],
    stop_reason: toolCalls[0] ? 'tool_use' : 'end_turn',
    stop_sequence: null,
    usage: { input_tokens: 1000, output_tokens: 100 },
  }),
  frames(call, script) {
    const { content, stop_reason, ...message } = messages.whole(call, script);
    const eventsOf = (block, index) => {
      const isText = block.type === 'text';
      const deltas = isText
        ? script.text.map((text) => ({ type: 'text_delta', text }))
        : halves(block.input).map((partial_json) => ({ type: 'input_json_delta', partial_json }));
      return [
        {
          type: 'content_block_start',
          index,
          content_block: { ...block, ...(isText ? { text: '' } : { input: {} }) },
        },
        ...deltas.map((delta) => ({ type: 'content_block_delta', index, delta })),
        { type: 'content_block_stop', index },
      ];
    };
    const usage = { input_tokens: 1000, output_tokens: 1 };
    return typed([
      { type: 'message_start', message: { ...message, content: [], stop_reason: null, usage } },
      ...content.flatMap(eventsOf),
      {
        type: 'message_delta',
        delta: { stop_reason, stop_sequence: null },
        usage: { input_tokens: null, output_tokens: 100 },
      },
      { type: 'message_stop' },
    ]);
  },
};

const geminiReply = ({ url }, parts, last) => ({
  responseId: 'gem-1',
  modelVersion: /models\/([^:]+)/.exec(url)[1],
  candidates: [{ index: 0, content: { role: 'model', parts }, ...(last && { finishReason: 'STOP' }) }],
  usageMetadata: {
    promptTokenCount: 1000,
    ...(last && { candidatesTokenCount: 100, totalTokenCount: 1100 }),
  },
});
const functionCalls = (toolCalls) =>
  toolCalls.map(({ name, arguments: args, thoughtSignature }) => ({
    functionCall: { name, args },
    thoughtSignature,
  }));

const gemini = {
  whole: (call, { text = [], toolCalls = [] }) =>
    geminiReply(call, [...(text[0] ? [{ text: text.join('') }] : []), ...functionCalls(toolCalls)], true),
  frames: (call, { text = [], toolCalls = [] }) => [
    ...text.map((piece) => sse(geminiReply(call, [{ text: piece }], false))),
    sse(geminiReply(call, toolCalls[0] ? functionCalls(toolCalls) : [{ text: '' }], true)),
  ],
};

export const VECTOR = [0.5, -0.25];
const base64Vector = Buffer.from(new Float32Array(VECTOR).buffer).toString('base64');

const embeddings = ({ json }) => ({
  object: 'list',
  model: json.model,
  data: [json.input].flat().map((_, index) => ({
    object: 'embedding',
    index,
    embedding: json.encoding_format === 'base64' ? base64Vector : VECTOR,
  })),
  usage: { prompt_tokens: 1000, total_tokens: 1000 },
});

const ENDPOINTS = [
  [/\/responses$/, responses],
  [/\/messages$/, messages],
  [/:(streamG|g)enerateContent/, gemini],
  [/\/embeddings$/, { whole: embeddings }],
  [/:embedContent$/, { whole: () => ({ embedding: { values: VECTOR } }) }],
  [
    /:batchEmbedContents$/,
    { whole: ({ json }) => ({ embeddings: json.requests.map(() => ({ values: VECTOR })) }) },
  ],
  [/\/count_tokens$/, { whole: () => ({ input_tokens: 1000 }) }],
  [/:countTokens$/, { whole: () => ({ totalTokens: 1000 }) }],
  [/\/models$/, { whole: () => ({ data: [] }) }],
];

/** The protocol that a call's path belongs to: `whole(call, script)` is its reply, `frames(call, script)` its stream. */
export const protocolAt = ({ url }) => ENDPOINTS.find(([path]) => path.test(url))?.[1] ?? chat;
