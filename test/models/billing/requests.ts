// One request, worded in each protocol. An attachment is `{ mime, data }` when inline and `{ mime, id }` when stored.
import { MODELS } from './provider/models.js';

const dataUrl = ({ mime, data }) => `data:${mime};base64,${data}`;
const isImage = ({ mime }) => mime.startsWith('image/');
const MOST_SEARCHES = 2;

function chatPart(file) {
  if (isImage(file)) return { type: 'image_url', image_url: { url: file.id ?? dataUrl(file) } };
  if (file.mime === 'audio/wav')
    return { type: 'input_audio', input_audio: { format: 'wav', data: file.data } };
  return {
    type: 'file',
    file: file.id ? { file_id: file.id } : { filename: 'a.pdf', file_data: dataUrl(file) },
  };
}

function responsesPart(file) {
  if (isImage(file)) return { type: 'input_image', detail: 'high', image_url: file.id ?? dataUrl(file) };
  return {
    type: 'input_file',
    ...(file.id ? { file_id: file.id } : { filename: 'a.pdf', file_data: dataUrl(file) }),
  };
}

function messagesPart(file) {
  const stored = isImage(file) ? { type: 'url', url: file.id } : { type: 'file', file_id: file.id };
  const source = file.id ? stored : { type: 'base64', media_type: file.mime, data: file.data };
  return { type: isImage(file) ? 'image' : 'document', source };
}

const geminiPart = ({ mime: mimeType, id, data }) =>
  id ? { fileData: { mimeType, fileUri: id } } : { inlineData: { mimeType, data } };

const TOOL = { name: 'tide', description: 'Gives the next high tide.' };
const SCHEMA = { type: 'object', properties: { port: { type: 'string' } }, required: ['port'] };
const toolsOf = (...offered) => (offered.some(Boolean) ? offered.filter(Boolean) : undefined);

const BODIES = {
  chat: ({ text, files, cap, tier, tool, choices }) => ({
    messages: [{ role: 'user', content: [{ type: 'text', text }, ...files.map(chatPart)] }],
    max_completion_tokens: cap,
    n: choices,
    service_tier: tier,
    tools: toolsOf(tool && { type: 'function', function: { ...TOOL, parameters: SCHEMA } }),
  }),
  responses: ({ text, files, cap, tier, tool, search, earlier }) => ({
    input: [{ role: 'user', content: [{ type: 'input_text', text }, ...files.map(responsesPart)] }],
    max_output_tokens: cap,
    service_tier: tier,
    previous_response_id: earlier,
    tools: toolsOf(
      tool && { type: 'function', ...TOOL, parameters: SCHEMA },
      search && { type: 'web_search' },
    ),
    max_tool_calls: search ? MOST_SEARCHES : undefined,
  }),
  messages: ({ text, files, cap, tier, tool, search, earlier, thread, ttl, thinks }) => ({
    messages: [
      {
        role: 'user',
        content: [
          ...files.map(messagesPart),
          { type: 'text', text, cache_control: ttl && { type: 'ephemeral', ttl } },
        ],
      },
    ],
    max_tokens: cap,
    speed: tier,
    thinking: thinks && cap > 2048 ? { type: 'enabled', budget_tokens: Math.floor(cap * 0.75) } : undefined,
    thread: earlier ? { type: 'continue', previous_message_id: earlier } : thread,
    tools: toolsOf(
      tool && { ...TOOL, input_schema: SCHEMA },
      search && { type: 'web_search_20250305', name: 'web_search', max_uses: MOST_SEARCHES },
    ),
  }),
  gemini: ({ text, files, cap, tier, tool, search, earlier, choices }) => ({
    contents: [{ role: 'user', parts: [{ text }, ...files.map(geminiPart)] }],
    generationConfig: { maxOutputTokens: cap, candidateCount: choices },
    serviceTier: tier,
    cachedContent: earlier,
    toolConfig: tool && search && !earlier ? { includeServerSideToolInvocations: true } : undefined,
    // A cache holds its own tools.
    tools: earlier
      ? undefined
      : toolsOf(
          tool && { functionDeclarations: [{ ...TOOL, parameters: SCHEMA }] },
          search && { googleSearch: {} },
        ),
  }),
};

const PATHS = { chat: '/v1/chat/completions', responses: '/v1/responses', messages: '/v1/messages' };

/**
 * The path, body and headers of a call.
 *
 * @param route `proxy` and `execute` take the provider's own protocol. `compatible` takes any, and translates.
 */
export function requestFor({ route = 'proxy', protocol, model, stream = false, files = [], ...fields }) {
  const provider = MODELS[model].vendor;
  const input = BODIES[protocol]({ files, ...fields });
  const beta = input.thread && { 'anthropic-beta': 'message-threads-2026-08-12' };
  const headers = protocol === 'messages' ? { 'anthropic-version': '2023-06-01', ...beta } : {};
  if (route === 'execute') return { path: '/v1/execute', body: { provider, model, input }, headers };

  const [root, name] = route === 'proxy' ? [`/v1/proxy/${provider}`, model] : ['', `${provider}/${model}`];
  if (protocol !== 'gemini')
    return { path: root + PATHS[protocol], body: { model: name, stream, ...input }, headers };
  const method = stream ? 'streamGenerateContent?alt=sse' : 'generateContent';
  return { path: `${root}/v1beta/models/${name}:${method}`, body: input, headers };
}
