import { conversationOf } from '../../strict/claude-prompt.js';
import { sign } from '../../strict/signatures.js';
import { FRAMING, json, media, text, total } from './blocks.js';
import { modelOf, refuse } from './refusal.js';
import { newId } from './storage.js';

/** The system prompt that Anthropic adds to a request with tools. */
const TOOL_USE_PROMPT = { key: 'tool use', tokens: 497 };

const marked = (blocks, mark) =>
  mark ? blocks.with(-1, { ...blocks.at(-1), ttl: mark.ttl ?? '5m' }) : blocks;

function blocksOf(content, model, storage) {
  if (typeof content === 'string') return [text(content)];
  const unmarked = (block) => {
    const { type, source } = block;
    if (type === 'text') return [text(block.text)];
    if (type === 'tool_result') return [FRAMING, ...blocksOf(block.content ?? '', model, storage)];
    if (!['image', 'document'].includes(type)) return [json(block)];
    if (source.type === 'text') return [text(source.data)];
    return [
      source.type === 'base64' ? media(model, source.data) : storage.find(source.file_id ?? source.url),
    ];
  };
  return content.flatMap(({ cache_control, ...block }) => marked(unmarked(block), cache_control));
}

function read({ body }, storage) {
  const model = modelOf('anthropic', body.model);
  const thinking = body.thinking?.type ?? (model.thinksUnasked ? 'adaptive' : 'disabled');
  const tier = body.speed ?? 'standard';
  if (!model.tiers[tier]) refuse(`This model does not support speed: ${tier}.`);

  const tools = (body.tools ?? []).filter((tool) => !tool.defer_loading);
  const blocks = marked(
    [
      ...(tools.length > 0 ? [TOOL_USE_PROMPT] : []),
      ...tools.flatMap(({ cache_control, ...tool }) => marked([json(tool)], cache_control)),
      ...blocksOf(body.system ?? [], model, storage),
      ...(body.thread?.type === 'continue' ? [storage.find(body.thread.previous_message_id)] : []),
      ...body.messages.flatMap(({ content }) => [FRAMING, ...blocksOf(content, model, storage)]),
    ],
    body.cache_control,
  );
  const search = tools.find(({ type }) => type?.startsWith('web_search'));
  return {
    name: body.model,
    model,
    blocks,
    cap: body.max_tokens,
    mostReasoning: { enabled: body.thinking?.budget_tokens, adaptive: Infinity }[thinking] ?? 0,
    mostSearches: search ? (search.max_uses ?? Infinity) : 0,
    tier,
    stream: body.stream,
  };
}

function thinkingBlock(body) {
  const { type, display = type === 'enabled' ? 'summarized' : 'omitted' } = body.thinking ?? {};
  const thinking = display === 'summarized' ? 'Let me think.' : '';
  return { type: 'thinking', thinking, signature: sign('anthropic', conversationOf(body), thinking) };
}

function searchBlocks() {
  const id = newId('srvtoolu_');
  const result = {
    type: 'web_search_result',
    url: 'https://example.test/tides',
    title: 'Tides',
    encrypted_content: newId(''),
  };
  return [
    { type: 'server_tool_use', id, name: 'web_search', input: { query: 'tides' } },
    { type: 'web_search_tool_result', tool_use_id: id, content: [result] },
  ];
}

function eventsOf(block, index, pieces) {
  const toolUse = () => [
    { input: {} },
    [{ type: 'input_json_delta', partial_json: JSON.stringify(block.input) }],
  ];
  const [empty, deltas] = {
    text: () => [{ text: '' }, pieces.map((piece) => ({ type: 'text_delta', text: piece }))],
    thinking: () => [
      { thinking: '', signature: '' },
      [
        ...(block.thinking ? [{ type: 'thinking_delta', thinking: block.thinking }] : []),
        { type: 'signature_delta', signature: block.signature },
      ],
    ],
    tool_use: toolUse,
    server_tool_use: toolUse,
    web_search_tool_result: () => [{}, []],
  }[block.type]();
  return [
    { type: 'content_block_start', index, content_block: { ...block, ...empty } },
    ...deltas.map((delta) => ({ type: 'content_block_delta', index, delta })),
    { type: 'content_block_stop', index },
  ];
}

function write({ body }, { name, tier, blocks }, { answer, pieces, toolCall, cut, used }, storage) {
  const id = newId('msg_');
  if (body.thread) storage.keep(id, used.input + used.output);
  const content = [
    used.reasoning > 0 && thinkingBlock(body),
    ...Array.from({ length: used.searches }, searchBlocks).flat(),
    answer && { type: 'text', text: answer },
    toolCall && { type: 'tool_use', id: newId('toolu_'), ...toolCall },
  ].filter(Boolean);
  const cached = used.read + used.write + used.writeHour;
  const counts = {
    input_tokens: used.input - cached,
    cache_creation_input_tokens: used.write + used.writeHour,
    cache_read_input_tokens: used.read,
  };
  const atStart = {
    ...counts,
    // What searches find is not known yet.
    input_tokens: total(blocks) - cached,
    cache_creation: { ephemeral_5m_input_tokens: used.write, ephemeral_1h_input_tokens: used.writeHour },
    output_tokens: 1,
    service_tier: 'standard',
    speed: tier,
  };
  const atEnd = {
    ...counts,
    output_tokens: used.output,
    output_tokens_details: { thinking_tokens: used.reasoning },
    server_tool_use: { web_search_requests: used.searches, web_fetch_requests: 0 },
  };
  const head = {
    id,
    type: 'message',
    role: 'assistant',
    model: name,
    stop_reason: null,
    stop_sequence: null,
  };
  const stop_reason = cut ? 'max_tokens' : toolCall ? 'tool_use' : 'end_turn';
  return {
    whole: { ...head, content, stop_reason, usage: { ...atStart, ...atEnd } },
    opening: [
      { type: 'message_start', message: { ...head, content: [], usage: atStart } },
      ...content.flatMap((block, index) => eventsOf(block, index, pieces)),
    ],
    ending: [
      { type: 'message_delta', delta: { stop_reason, stop_sequence: null }, usage: atEnd },
      { type: 'message_stop' },
    ],
  };
}

export const messages = {
  path: /^\/v1\/messages(?<counting>\/count_tokens)?$/,
  strict: { protocol: 'anthropic.messages', provider: 'anthropic' },
  read,
  write,
  count: (input_tokens) => ({ input_tokens }),
  error: ({ status, message }) => ({
    type: 'error',
    error: { type: status === 404 ? 'not_found_error' : 'invalid_request_error', message },
  }),
};
