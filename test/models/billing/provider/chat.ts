import { FRAMING, json, media, text } from './blocks.js';
import { cachedToTheEnd, error, tierName, tierOf } from './openai.js';
import { modelOf, refuse } from './refusal.js';
import { newId } from './storage.js';

function read({ body }, storage) {
  const model = modelOf('openai', body.model);
  const cap = body.max_completion_tokens ?? body.max_tokens;

  const linkedOrInline = (url) => (url.startsWith('data:') ? media(model, url) : storage.find(url));
  const part = (each) => {
    if (each.type === 'text') return text(each.text);
    if (each.type === 'image_url') return linkedOrInline(each.image_url.url);
    if (each.type === 'input_audio') return media(model, each.input_audio.data);
    if (each.type === 'file') return linkedOrInline(each.file.file_id ?? each.file.file_data);
    return refuse(`Invalid content type: '${each.type}'.`);
  };
  const message = ({ content, tool_calls = [] }) => [
    FRAMING,
    ...(typeof content === 'string' ? [text(content)] : (content ?? []).map(part)),
    ...tool_calls.map(json),
  ];
  const definitions = [body.tools, body.functions, body.response_format].filter(Boolean).map(json);
  return {
    name: body.model,
    model,
    blocks: cachedToTheEnd([...definitions, ...body.messages.flatMap(message)]),
    cap,
    choices: body.n ?? 1,
    tier: tierOf(model, body.service_tier),
    stream: body.stream,
  };
}

function write({ body }, { name, tier, choices }, { answer, pieces, toolCall, cut, used }) {
  const head = { id: newId('chatcmpl-'), created: 1, model: name, service_tier: tierName(tier) };
  const each = (fields) => Array.from({ length: choices }, (_, index) => ({ index, ...fields }));
  const finish_reason = cut ? 'length' : toolCall ? 'tool_calls' : 'stop';
  const tool_calls = toolCall && [
    {
      index: 0,
      id: newId('call_'),
      type: 'function',
      function: { name: toolCall.name, arguments: JSON.stringify(toolCall.input) },
    },
  ];
  const usage = {
    prompt_tokens: used.input,
    completion_tokens: used.output,
    total_tokens: used.input + used.output,
    prompt_tokens_details: {
      cached_tokens: used.read,
      cache_write_tokens: used.write,
      audio_tokens: used.audio,
    },
    completion_tokens_details: { reasoning_tokens: used.reasoning, audio_tokens: 0 },
  };
  const chunk = (fields) => ({ ...head, object: 'chat.completion.chunk', ...fields });
  const delta = (fields, reason = null) => chunk({ choices: each({ delta: fields, finish_reason: reason }) });
  const message = { role: 'assistant', content: answer, refusal: null, tool_calls };
  return {
    whole: { ...head, object: 'chat.completion', choices: each({ message, finish_reason }), usage },
    opening: [delta({ role: 'assistant', content: '' }), ...pieces.map((content) => delta({ content }))],
    ending: [
      delta({ tool_calls }, finish_reason),
      ...(body.stream_options?.include_usage ? [chunk({ choices: [], usage })] : []),
      '[DONE]',
    ],
  };
}

export const chat = {
  path: /^\/v1\/chat\/completions$/,
  strict: { protocol: 'openai.chat', provider: 'openai' },
  read,
  write,
  error,
};
