import { ACCEPTED_BODIES, INITIALIZE, rpc } from '../furnished-project.js';
import { OWNER } from '../processes.js';
import { PASSWORD } from '../users.js';
import { SERIAL } from './schema-values.js';

const PIXEL = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAAB';
const HELLO = { role: 'user', content: 'Hello.' };
const TOOL = { name: 'look', description: 'Looks.' };
const SHAPE = { type: 'object', properties: { at: { type: 'string' } } };

const chat = {
  max_tokens: 50,
  tools: [{ type: 'function', function: { ...TOOL, parameters: SHAPE } }],
  messages: [
    { role: 'user', content: [{ type: 'image_url', image_url: { url: `data:image/png;base64,${PIXEL}` } }] },
    {
      role: 'assistant',
      tool_calls: [{ id: 'call_1', type: 'function', function: { name: 'look', arguments: '{}' } }],
    },
    { role: 'tool', tool_call_id: 'call_1', content: 'Seen.' },
  ],
};
const responses = {
  max_output_tokens: 50,
  instructions: 'Be brief.',
  tools: [{ type: 'function', ...TOOL, parameters: SHAPE }],
  input: [
    HELLO,
    { type: 'function_call', call_id: 'call_1', name: 'look', arguments: '{}' },
    { type: 'function_call_output', call_id: 'call_1', output: 'Seen.' },
  ],
};
const continued = { previous_response_id: 'resp_1', input: [{ type: 'item_reference', id: 'msg_1' }, HELLO] };
const claude = {
  max_tokens: 50,
  system: 'Be brief.',
  tools: [{ ...TOOL, input_schema: SHAPE }],
  messages: [
    HELLO,
    { role: 'assistant', content: [{ type: 'tool_use', id: 'call_1', name: 'look', input: {} }] },
    { role: 'user', content: [{ type: 'tool_result', tool_use_id: 'call_1', content: 'Seen.' }] },
  ],
};
const gemini = {
  generationConfig: { maxOutputTokens: 50 },
  tools: [{ functionDeclarations: [{ ...TOOL, parameters: SHAPE }] }],
  contents: [
    { role: 'user', parts: [{ text: 'Hello.' }, { inlineData: { mimeType: 'image/png', data: PIXEL } }] },
    { role: 'model', parts: [{ functionCall: { name: 'look', args: {} } }] },
    { role: 'user', parts: [{ functionResponse: { name: 'look', response: {} } }] },
  ],
};
const embedding = { model: 'text-embedding-3-small', input: ['Hello.'] };
const brief = { messages: [HELLO], max_tokens: 50 };

const [GPT, CLAUDE, GEMINI] = ['gpt-4o-mini', 'claude-haiku-4-5', 'gemini-2.5-flash'];
const ROUTING = { provider: 'openai', model: GPT };
const IMAGE = { source: 'base64', base64: PIXEL, mime_type: 'image/png', filename: 'a.png' };
const on = (model, payload, path = undefined) => ({ path, body: { model, ...payload } });
const streamed = (model, payload, path = undefined) => on(model, { ...payload, stream: true }, path);

/** The document says only that a provider's payload is an object. Most of these are translated on their way. */
const PROVIDER_CALLS = {
  '/v1/chat/completions': [on(CLAUDE, chat), streamed(GEMINI, chat)],
  '/v1/responses': [on(GEMINI, responses), streamed(CLAUDE, responses), on(GPT, continued)],
  '/v1/messages': [on(GPT, claude), streamed('house', claude)],
  '/v1/messages/count_tokens': [on(CLAUDE, { messages: [HELLO] })],
  '/v1/responses/input_tokens': [on(GPT, { input: responses.input }), on(CLAUDE, { input: responses.input })],
  '/v1/responses/compact': [on(GPT, { input: responses.input })],
  '/v1/completions': [on('gpt-3.5-turbo-instruct', { prompt: ['Hello', 'Bye'], suffix: '.', best_of: 2 })],
  '/v1/moderations': [{ body: { input: [{ type: 'text', text: 'Hello.' }] } }],
  '/v1/embeddings': [{ body: embedding }],
  '/v1beta/models/{path}': [{ path: `${GPT}:generateContent`, body: gemini }],
  '/v1beta/{path}': [{ path: `anthropic/${CLAUDE}:generateContent`, body: gemini }],
  '/v1/proxy/openai': [on(GPT, chat)],
  '/v1/proxy/openai/{path}': [
    streamed(GPT, responses, 'v1/responses'),
    { path: 'v1/embeddings', body: embedding },
    on(
      'gpt-image-1',
      { prompt: 'A keel.', n: 1, size: '1024x1024', quality: 'low' },
      'v1/images/generations',
    ),
    on('tts-1', { input: 'Hello.', voice: 'alloy' }, 'v1/audio/speech'),
  ],
  '/v1/proxy/anthropic': [on(CLAUDE, claude)],
  '/v1/proxy/anthropic/{path}': [streamed(CLAUDE, brief, 'v1/messages')],
  '/v1/proxy/google': [on(GEMINI, gemini)],
  '/v1/proxy/google/{path}': [
    { path: `v1beta/models/${GEMINI}:streamGenerateContent`, body: { contents: [gemini.contents[0]] } },
  ],
  '/v1/proxy/xai': [on('grok-3-mini', brief)],
  '/v1/proxy/xai/{path}': [streamed('grok-3-mini', brief, 'v1/chat/completions')],
  '/v1/proxy/meta': [on('muse-spark-1.3', brief)],
  '/v1/proxy/meta/{path}': [streamed('muse-spark-1.3', brief, 'v1/chat/completions')],
};

const toolCall = (name, args = { text: 'Hello.' }) => rpc('tools/call', { name, arguments: args });

/** Bodies that are accepted again and again, where the usual example is not. */
const repeatable = (standIn) => ({
  'post /v1/auth/login': [OWNER],
  'post /v1/auth/password': [{ current_password: PASSWORD, new_password: 'a password for the fuzz' }],
  'post /v1/projects/{project_id}/callback-keys': [
    { ...ACCEPTED_BODIES['post /v1/projects/{project_id}/callback-keys'], key_id: `key-${SERIAL}` },
  ],
  'post /mcp': [toolCall('shop__echo'), INITIALIZE, rpc('tools/list', { cursor: 'a' })],
  'post /mcp/search': [
    toolCall('search', { keywords: ['echo'] }),
    toolCall('execute', { name: 'shop__echo', arguments: {} }),
  ],
  'post /mcp/servers/{slug}': [
    toolCall('echo'),
    rpc('prompts/get', { name: 'greet', arguments: { who: 'you' } }),
    rpc('resources/read', { uri: 'note://one' }),
  ],
  'post /v1/mcp/servers': [{ slug: `server-${SERIAL}`, upstream_url: standIn, headers: { 'x-key': 'a' } }],
  'post /v1/executions': [
    { operation: 'generate.text', routing: ROUTING, inputs: [{ type: 'text', text: 'Hello.' }] },
    { operation: 'generate.text', routing: ROUTING, messages: [HELLO] },
    {
      operation: 'edit.image',
      routing: { ...ROUTING, model: 'gpt-image-1' },
      inputs: [
        { type: 'text', text: 'A keel.' },
        { type: 'image', asset: IMAGE },
      ],
      mask: IMAGE,
      image_options: { size: '1024x1024', quality: 'low', n: 1 },
    },
  ],
  'put /v1/projects/{project_id}/providers/{provider}/key': [
    { raw_key: 'stand-in-key', base_url: standIn, kind: 'bedrock', region: 'us-east-1' },
    { raw_key: 'stand-in-key', base_url: standIn, kind: 'azure', api_version: '2024-10-21' },
  ],
  'post /v1/projects/{project_id}/apply-config': [
    {
      config: {
        version: 1,
        providers: { openai: { api_key: 'stand-in-key', base_url: standIn } },
        prices: { 'openai/house-model': { per_request: 1 } },
      },
    },
  ],
});

/** What an operation is known to accept, as `{ body, path }`, where `path` fills a `{path}` parameter. */
export function examplesOf({ method, path, requestBody }, standIn) {
  const name = `${method} ${path}`;
  if (!requestBody) return [{ path: 'house' }];
  const usual = ACCEPTED_BODIES[name] ?? requestBody.content['application/json'].example;
  const calls = ['', '/v1', '/v1beta'].map((version) => PROVIDER_CALLS[version + path]).find(Boolean);
  return calls ?? (repeatable(standIn)[name] ?? [usual]).map((body) => ({ body }));
}
