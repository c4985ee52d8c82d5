import { sign } from '../../strict/signatures.js';
import { FRAMING, json, media, text, total } from './blocks.js';
import { cachedToTheEnd, error, tierName, tierOf } from './openai.js';
import { modelOf, refuse } from './refusal.js';
import { newId } from './storage.js';

function read({ body }, storage) {
  const model = modelOf('openai', body.model);

  const part = (each) => {
    if (['input_text', 'output_text'].includes(each.type)) return text(each.text);
    if (!['input_image', 'input_file'].includes(each.type)) refuse(`Invalid content type: '${each.type}'.`);
    const source = each.file_id ?? each.file_url ?? each.file_data ?? each.image_url;
    return source.startsWith('data:') ? media(model, source) : storage.find(source);
  };
  const parts = (content) => (typeof content === 'string' ? [text(content)] : content.map(part));
  const item = (each) => {
    if (each.role && each.content) return [FRAMING, ...parts(each.content)];
    if ((each.type ?? 'item_reference') === 'item_reference') return [FRAMING, storage.find(each.id)];
    if (each.type === 'reasoning' && each.id && !each.encrypted_content)
      return [FRAMING, storage.find(each.id)];
    return [FRAMING, ...(each.output ? parts(each.output) : [json(each)])];
  };
  const earlier = body.previous_response_id ?? body.conversation?.id ?? body.conversation;
  const conversation = [
    ...(earlier ? [storage.find(earlier)] : []),
    ...(typeof body.input === 'string' ? [FRAMING, text(body.input)] : (body.input ?? []).flatMap(item)),
  ];
  const definitions = [body.tools, body.text?.format, body.instructions].filter(Boolean).map(json);
  const searches = body.tools?.some(({ type }) => type.startsWith('web_search'));
  return {
    name: body.model,
    model,
    blocks: cachedToTheEnd([...definitions, ...conversation]),
    // A later turn inherits the conversation, but not the tools or instructions.
    definitionTokens: total(definitions),
    cap: body.max_output_tokens,
    mostSearches: searches ? (body.max_tool_calls ?? Infinity) : 0,
    tier: tierOf(model, body.service_tier),
    stream: body.stream,
  };
}

function toolItem({ name, input }) {
  const call = { call_id: newId('call_'), name, status: 'completed' };
  return typeof input === 'string'
    ? { ...call, type: 'custom_tool_call', id: newId('ctc_'), input }
    : { ...call, type: 'function_call', id: newId('fc_'), arguments: JSON.stringify(input) };
}

function reasoningItem(id, { include }) {
  const item = { type: 'reasoning', id, summary: [] };
  return include?.includes('reasoning.encrypted_content')
    ? { ...item, encrypted_content: sign('openai', id) }
    : item;
}

function eventsOf(item, output_index, pieces) {
  const at = { item_id: item.id, output_index, content_index: 0 };
  const done = { type: 'response.output_item.done', output_index, item };
  if (item.type !== 'message') return [{ ...done, type: 'response.output_item.added' }, done];
  const [part] = item.content;
  return [
    {
      type: 'response.output_item.added',
      output_index,
      item: { ...item, status: 'in_progress', content: [] },
    },
    { type: 'response.content_part.added', ...at, part: { ...part, text: '' } },
    ...pieces.map((delta) => ({ type: 'response.output_text.delta', ...at, delta })),
    { type: 'response.output_text.done', ...at, text: part.text },
    { type: 'response.content_part.done', ...at, part },
    done,
  ];
}

function write({ body }, { name, tier, definitionTokens }, { answer, pieces, toolCall, cut, used }, storage) {
  const keep = (prefix, tokens) =>
    body.store === false ? newId(prefix) : storage.keep(newId(prefix), tokens);
  const status = cut ? 'incomplete' : 'completed';
  const output = [
    used.reasoning > 0 && reasoningItem(keep('rs_', used.reasoning), body),
    ...Array.from({ length: used.searches }, () => ({
      type: 'web_search_call',
      id: newId('ws_'),
      status: 'completed',
      action: { type: 'search', query: 'tides' },
    })),
    answer && {
      type: 'message',
      id: keep('msg_', text(answer).tokens),
      role: 'assistant',
      status,
      content: [{ type: 'output_text', text: answer, annotations: [] }],
    },
    toolCall && toolItem(toolCall),
  ].filter(Boolean);
  const head = {
    id: keep('resp_', used.input - definitionTokens + used.output),
    object: 'response',
    created_at: 1,
    model: name,
    error: null,
    service_tier: tierName(tier),
    store: body.store !== false,
  };
  const whole = {
    ...head,
    status,
    incomplete_details: cut ? { reason: 'max_output_tokens' } : null,
    output,
    usage: {
      input_tokens: used.input,
      input_tokens_details: { cached_tokens: used.read, cache_write_tokens: used.write },
      output_tokens: used.output,
      output_tokens_details: { reasoning_tokens: used.reasoning },
      total_tokens: used.input + used.output,
    },
  };
  const events = [
    { type: 'response.created', response: { ...head, status: 'in_progress', output: [], usage: null } },
    ...output.flatMap((item, index) => eventsOf(item, index, pieces)),
    { type: `response.${status}`, response: whole },
  ].map((event, sequence_number) => ({ ...event, sequence_number }));
  return { whole, opening: events.slice(0, -1), ending: events.slice(-1) };
}

export const responses = {
  path: /^\/v1\/responses(?<counting>\/input_tokens)?$/,
  strict: { protocol: 'openai.responses', provider: 'openai' },
  read,
  write,
  count: (input_tokens) => ({ object: 'response.input_tokens', input_tokens }),
  error,
};
