import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { damaged, outcomesOf } from '../../../../../../test/support/damage.js';
import { pagesDrawing, pdfOf, shows, stream } from '../../../../../../test/support/pdf.js';
import { JsonDocument } from '../../../platform/http/json-document.js';
import { anthropicCountTokens } from '../anthropic/count-tokens.js';
import { anthropicMessages } from '../anthropic/messages.js';
import { bedrockConverse } from '../bedrock/converse.js';
import { geminiCountTokens } from '../gemini/count-tokens.js';
import { geminiBatchEmbed } from '../gemini/embed.js';
import { geminiGenerate } from '../gemini/generate.js';
import { openAiChat } from '../openai/chat.js';
import { openAiEmbeddings } from '../openai/embeddings.js';
import { openAiResponses } from '../openai/responses.js';

const inspecting =
  (protocol, least = {}) =>
  (payload) =>
    protocol.inspect(JsonDocument.parse(JSON.stringify({ ...least, ...payload })), []);

const chat = inspecting(openAiChat, { messages: [] });
const responses = inspecting(openAiResponses);
const claude = inspecting(anthropicMessages, { messages: [], max_tokens: 9 });
const gemini = inspecting(geminiGenerate, { contents: [] });
const converse = inspecting(bedrockConverse, { messages: [] });

const says = (...content) => ({ messages: [{ role: 'user', content }] });
const inputs = (...content) => ({ input: [{ role: 'user', content }] });
const parts = (...given) => ({ contents: [{ parts: given }] });

/** The contents, less what is zero or empty. */
const found = ({ contents = {} }) =>
  Object.fromEntries(Object.entries(contents).filter(([, value]) => value !== 0 && value.length !== 0));

const base64 = (text) => Buffer.from(text).toString('base64');
const PDF = pdfOf(pagesDrawing(stream(shows('Hello')), stream('')));
const IMAGE = { type: 'image', source: { type: 'base64', media_type: 'image/png', data: 'AAAA' } };
const VIDEO = { mimeType: 'video/mp4', fileUri: 'files/1' };
const SHELL = { type: 'function', name: 'shell' };
const ADVISOR = { type: 'advisor_20260301', name: 'advisor', model: 'large' };

describe('what is not recognised is unknown', () => {
  test.each([
    ['dataset', chat, { dataset: 'd' }],
    ['constructor', chat, { constructor: 'x' }],
    ['__proto__', claude, JSON.parse('{"__proto__": {"a": 1}}')],
    ['messages[0].content[0]', chat, says({ type: 'hologram', url: 'u' })],
    ['messages[0].content[0]', claude, says({ type: 'toString' })],
    ['messages[0].content[0]', claude, says({ type: ['text'], text: 'a' })],
    ['messages[0].content[0].text', claude, says({ type: 'text', text: { file_id: 'f' } })],
    ['messages[0].content[0].file_id', chat, says({ type: 'text', text: 'a', file_id: 'f' })],
    ['messages[0].content', chat, { messages: [{ content: { type: 'file', file: { file_id: 'f' } } }] }],
    ['messages[0].audio', chat, { messages: [{ role: 'assistant', audio: { id: 'a' } }] }],
    ['model', chat, { model: '@preset/mine' }],
    ['modalities[0]', chat, { modalities: ['video'] }],
    ['prompt', responses, { prompt: { id: 'p' } }],
    ['previous_response_id', responses, { previous_response_id: 7 }],
    ['input[0]', responses, { input: [{ type: 'memory', content: [{ type: 'new' }] }] }],
    ['tools[0]', responses, { tools: [{ type: 'oracle', depth: 3 }] }],
    ['thread', claude, { thread: { type: 'fork', id: 't' } }],
    ['container.skills[0]', claude, { container: { skills: [{ skill_id: 's' }] } }],
    ['contents.parts.hologram', gemini, { contents: { parts: { hologram: {} } } }],
    ['contents[0].parts[0].inlineData', gemini, parts({ inlineData: [{ data: 'AAAA' }] })],
    ['continuation_token', gemini, { continuation_token: 'abc' }],
    ['serviceTier', gemini, { serviceTier: 3 }],
    ['promptVariables', converse, { promptVariables: { a: { text: 'b' } } }],
    ['additionalModelRequestFields.documents', converse, { additionalModelRequestFields: { documents: [] } }],
    ['input[0]', inspecting(openAiEmbeddings), { input: [{ image: 'https://example.test/a' }] }],
  ])('%s', (path, inspect, payload) => {
    expect(found(inspect(payload))).toEqual({ unknown: [path] });
  });

  test('only a few short paths are kept', () => {
    const payload = Object.fromEntries(Array.from({ length: 50 }, (_, n) => [`${n}`.padEnd(900, 'x'), 1]));

    expect(chat(payload).contents.unknown.map((path) => path.length)).toEqual([64, 64, 64, 64, 64]);
  });
});

test.each([
  [
    'a null member',
    chat,
    { dataset: null, web_search_options: null, messages: [{ content: null, audio: null }] },
  ],
  ['a null tool', gemini, { tools: [{ googleSearch: null, oracle: null }] }],
  ["a tool's arguments", claude, says({ type: 'tool_use', id: 'a', name: 'b', input: { content: [IMAGE] } })],
  [
    "a function's response",
    gemini,
    parts({ functionResponse: { name: 'f', response: { parts: [{ fileData: VIDEO }] } } }),
  ],
  [
    'a schema',
    responses,
    { tools: [{ ...SHELL, parameters: { tools: [{ type: 'web_search' }], cache_control: {} } }] },
  ],
  ['metadata', responses, { metadata: { previous_response_id: 'r' }, client_metadata: { turn_id: 't' } }],
  [
    'a text document',
    claude,
    says({ type: 'document', source: { type: 'text', media_type: 'text/plain', data: 'a' } }),
  ],
  ['inline text', gemini, parts({ inlineData: { mimeType: 'text/csv', data: base64('a,b') } })],
  [
    'a text file',
    converse,
    says({ document: { format: 'md', name: 'a', source: { bytes: base64('# A') } } }),
  ],
  ['tokens to embed', inspecting(openAiEmbeddings), { input: [[1, 2], [3]], dimensions: 8 }],
  [
    "other servers' settings",
    chat,
    {
      top_k: 4,
      min_p: 0.1,
      reasoning: { effort: 'low' },
      provider: { order: ['a'] },
      enable_thinking: true,
      chat_template_kwargs: { a: 1 },
      enable_search: false,
      search_parameters: { mode: 'off' },
      plugins: [{ id: 'web', enabled: false }],
    },
  ],
  [
    'a chat reply sent back',
    chat,
    {
      messages: [
        {
          role: 'assistant',
          content: 'a',
          refusal: null,
          parsed: { a: 1 },
          reasoning_content: 'b',
          annotations: [{ type: 'url_citation', url_citation: { url: 'u' } }],
          tool_calls: [
            {
              index: 0,
              id: 'c',
              type: 'function',
              function: { name: 'f', arguments: '{}', parsed_arguments: {} },
            },
          ],
        },
      ],
    },
  ],
  [
    "an agent's later turns",
    responses,
    {
      store: false,
      tools: [{ type: 'tool_search', execution: 'client', parameters: {} }],
      input: [
        { type: 'reasoning', id: 'rs_1', summary: [], content: null, encrypted_content: 'abc' },
        {
          type: 'message',
          id: 'm',
          role: 'assistant',
          phase: 'commentary',
          content: [{ type: 'output_text', text: 'a' }],
        },
        { type: 'web_search_call', id: 'ws_1', action: { type: 'search', query: 'q' } },
        { type: 'compaction', id: 'c', encrypted_content: 'abc' },
        { type: 'configuration_update', reasoning: { effort: 'low' } },
        { type: 'compaction_trigger' },
      ],
    },
  ],
])('%s is text alone', (_name, inspect, payload) => {
  const { contents, hostedTools, mayIncur } = inspect(payload);

  expect([contents, hostedTools, mayIncur]).toEqual([undefined, undefined, undefined]);
});

describe('media', () => {
  test.each([
    ['messages[0].content[0].file.file_id', chat, says({ type: 'file', file: { file_id: 'f' } })],
    [
      'messages[0].content[0].file.file_data',
      chat,
      says({ type: 'file', file: { file_data: 'https://example.test/a.pdf' } }),
    ],
    [
      'messages[0].content[0].video_url',
      chat,
      says({ type: 'video_url', video_url: 'https://example.test/a' }),
    ],
    ['conversation', responses, { conversation: { id: 'c' } }],
    [
      'input[0].output[0].file_url',
      responses,
      { input: [{ type: 'function_call_output', output: [{ type: 'input_file', file_url: 'u' }] }] },
    ],
    [
      'messages[0].content[0].content[0].source.url',
      claude,
      says({ type: 'tool_result', content: [{ type: 'document', source: { type: 'url', url: 'u' } }] }),
    ],
    ['contents[0].parts[0].fileData', gemini, parts({ fileData: VIDEO })],
    ['contents.parts.fileData', gemini, { contents: { parts: { fileData: VIDEO } } }],
    ['contents[0][0].parts.fileData', gemini, { contents: [[{ parts: { fileData: VIDEO } }]] }],
    [
      'system_instruction.parts.file_data',
      gemini,
      { system_instruction: { parts: { file_data: { file_uri: 'u' } } } },
    ],
    [
      'contents[0].parts[0].functionResponse.parts.fileData',
      gemini,
      parts({ functionResponse: { parts: { fileData: VIDEO } } }),
    ],
    [
      'contents[0].parts[0].fileData',
      gemini,
      parts({ fileData: { mimeType: 'image/png', fileUri: 'https://youtu.be/a' } }),
    ],
    ['cached_content', gemini, { cached_content: 'cachedContents/1' }],
    [
      'requests[0].content.parts.fileData',
      inspecting(geminiBatchEmbed),
      { requests: [{ content: { parts: { fileData: VIDEO } } }] },
    ],
    [
      'messages[0].content[0].video.source.s3Location',
      converse,
      says({ video: { source: { s3Location: { uri: 's' } } } }),
    ],
  ])('%s is linked', (path, inspect, payload) => {
    expect(found(inspect(payload))).toEqual({ linked: [path] });
  });

  test.each([
    [
      chat,
      says(
        { type: 'image_url', image_url: { url: 'data:image/png;base64,AAAA' } },
        { type: 'image_url', image_url: 'https://example.test/a' },
      ),
    ],
    [
      responses,
      {
        input: [
          {
            type: 'computer_call_output',
            output: { type: 'computer_screenshot', image_url: 'data:image/png;base64,AAAA' },
          },
          { role: 'user', content: [{ type: 'input_image', file_id: 'f' }] },
        ],
      },
    ],
    [
      claude,
      says({ type: 'tool_result', content: [IMAGE, { type: 'image', source: { type: 'url', url: 'u' } }] }),
    ],
    [
      gemini,
      parts(
        { inline_data: { mime_type: 'IMAGE/PNG', data: 'AAAA' } },
        { fileData: { mimeType: 'image/png', fileUri: 'u' } },
      ),
    ],
    [
      converse,
      says(
        { toolResult: { content: [{ image: { source: { bytes: 'AA' } } }] } },
        { image: { source: { bytes: 'AA' } } },
      ),
    ],
  ])('images are counted, and only their inline bytes are set apart (%#)', (inspect, payload) => {
    expect(found(inspect(payload))).toEqual({ images: 2, inlineCharacters: 4 });
  });

  test.each([
    [chat, says({ type: 'input_audio', input_audio: { data: 'AAAA', format: 'wav' } })],
    [gemini, parts({ inlineData: { mimeType: 'audio/wav', data: 'AAAA' } })],
  ])('inline audio is measured (%#)', (inspect, payload) => {
    expect(found(inspect(payload))).toEqual({ audioCharacters: 4, inlineCharacters: 4 });
  });

  test.each([
    [chat, says({ type: 'file', file: { file_data: `data:application/pdf;base64,${PDF}` } })],
    [chat, says({ type: 'image_url', image_url: { url: `data:image/png;base64,${PDF}` } })],
    [responses, inputs({ type: 'input_file', filename: 'a.pdf', file_data: PDF })],
    [
      claude,
      says({ type: 'document', source: { type: 'base64', media_type: 'application/pdf', data: PDF } }),
    ],
    [gemini, parts({ inlineData: { mimeType: 'text/plain', data: PDF } })],
    [converse, says({ document: { format: 'pdf', source: { bytes: PDF } } })],
  ])('a small PDF is bounded by its pages and text, whatever type it is given (%#)', (inspect, payload) => {
    const { length } = PDF;

    expect(found(inspect(payload))).toEqual({
      pages: 2,
      extraTokens: 30,
      inlineCharacters: length,
      documentCharacters: length,
    });
  });

  test.each([
    ['application/pdf', base64('%PDF-1.5 and no more')],
    ['video/mp4', 'AAAA'],
    ['text/plain', base64('PK\x03\x04\0\0')],
    ['text/plain', base64('\n%PDF-1.5')],
  ])('an inline %s that has no bound is linked', (mimeType, data) => {
    expect(found(gemini(parts({ inlineData: { mimeType, data } })))).toEqual({
      linked: ['contents[0].parts[0].inlineData'],
      inlineCharacters: data.length,
      documentCharacters: data.length,
    });
  });
});

test.each([
  [responses, { previous_response_id: 'a' }],
  [responses, { input: [{ type: 'item_reference', id: 'a' }, { id: 'a' }] }],
  [responses, { input: [{ id: 'a', type: null }] }],
  [responses, { input: [{ type: 'message', role: 'assistant', id: 'a' }] }],
  [responses, { input: [{ type: 'reasoning', id: 'a', summary: [] }] }],
  [responses, { input: [{ type: 'web_search_call', id: 'a', action: { type: 'search' } }] }],
  [claude, { thread: { type: 'continue', previous_message_id: 'a' } }],
])('stored input is named by its id (%#)', (inspect, payload) => {
  expect(found(inspect(payload))).toEqual({ stored: ['a'] });
});

test('a reply is kept by Responses unless it is told not to, and by Anthropic in a thread', () => {
  const facts = [
    responses({}),
    responses({ store: false }),
    claude({}),
    claude({ thread: { type: 'create' } }),
  ];

  expect(facts.map(({ stores }) => stores)).toEqual([true, false, false, true]);
});

describe('tools', () => {
  const adding = (tool) => ({ type: 'tool_addition', tool });

  test.each([
    [
      ['files', 'shell'],
      responses,
      {
        input: [{ type: 'additional_tools', tools: [{ type: 'namespace', name: 'files', tools: [SHELL] }] }],
      },
    ],
    [['shell'], responses, { input: [{ type: 'tool_search_output', tools: [SHELL] }] }],
    [['shell'], responses, { input: [{ type: 'later_tools', tools: [SHELL] }] }],
    [
      ['a', 'b', 'shell'],
      responses,
      { tools: [{ type: 'namespace', name: 'a', tools: [{ type: 'folder', name: 'b', tools: [SHELL] }] }] },
    ],
    [['lookup', 'mcp'], responses, { tools: [{ type: 'mcp', name: 'lookup' }] }],
    [['shell'], claude, says(adding({ type: 'tool_definition', definition: { name: 'shell' } }))],
    [
      ['shell'],
      claude,
      says({ type: 'compaction', tool_changes: [adding({ type: 'tool_reference', name: 'shell' })] }),
    ],
    [['mcp_toolset'], claude, { mcp_servers: [{ type: 'url', name: 'a', url: 'u' }] }],
    [['shell'], inspecting(anthropicCountTokens), { messages: [], tools: [{ name: 'shell' }] }],
    [
      ['a', 'b', 'oracle'],
      chat,
      { functions: [{ name: 'a' }], tools: [{ type: 'custom', custom: { name: 'b' } }, { type: 'oracle' }] },
    ],
    [
      ['google_search', 'oracle', 'shell'],
      gemini,
      { tools: { function_declarations: { name: 'shell' }, google_search: {}, oracle: {} } },
    ],
    [
      ['shell'],
      inspecting(geminiCountTokens),
      { generateContentRequest: { tools: [{ functionDeclarations: [{ name: 'shell' }] }] } },
    ],
    [
      ['a', 'bash', 'oracle'],
      converse,
      {
        toolConfig: { tools: [{ toolSpec: { name: 'a' } }, { oracle: {} }] },
        additionalModelRequestFields: { tools: [{ type: 'bash_20250124', name: 'bash' }] },
      },
    ],
  ])('policy sees %j (%#)', (names, inspect, payload) => {
    expect(inspect(payload).toolNames.sort()).toEqual(names);
  });

  test.each([
    [responses, { tools: [{ type: 'shell', environment: { type: 'local' } }] }],
    [responses, { tools: [{ type: 'computer' }] }],
    [claude, { tools: [{ type: 'bash_20250124', name: 'bash' }] }],
    [claude, { tools: [{ type: 'memory_20250818', name: 'memory' }] }],
    [gemini, { tools: [{ computerUse: { environment: 'ENVIRONMENT_BROWSER' } }] }],
  ])(
    "one that the caller runs is not hosted, but its provider's definition counts (%#)",
    (inspect, payload) => {
      const facts = inspect(payload);

      expect(facts.hostedTools).toBeUndefined();
      expect(Object.keys(found(facts))).toEqual(['extraTokens']);
    },
  );

  const search = { type: 'web_search_20250305', name: 'web_search' };

  test.each([
    [['web_search', 'web_searches', null, 128_000], chat, { web_search_options: {} }],
    [['web_search', 'web_searches', null, 128_000], chat, { model: 'a/b:online', plugins: [{ id: 'web' }] }],
    [['web_search', 'web_searches', null, 128_000], chat, { models: ['a/b:online'] }],
    [['web_search', 'web_searches', null, 128_000], chat, { enable_search: true }],
    [['file-parser', undefined, null, null], chat, { plugins: [{ id: 'file-parser' }] }],
    [
      ['web_search', 'web_searches', 2, 128_000],
      responses,
      { max_tool_calls: 2, tools: [{ type: 'web_search' }] },
    ],
    [
      ['file_search', 'file_searches', 2, 10_000],
      responses,
      { max_tool_calls: 2, tools: [{ type: 'file_search', max_num_results: 5 }] },
    ],
    [['x_search', 'x_searches', null, null], responses, { tools: [{ type: 'x_search' }] }],
    [['tool_search', undefined, null, null], responses, { tools: [{ type: 'tool_search' }] }],
    [
      ['shell', 'code_sessions', null, null],
      responses,
      { tools: [{ type: 'shell', environment: { type: 'container_auto' } }] },
    ],
    [
      ['code_interpreter', undefined, null, null],
      responses,
      { tools: [{ type: 'code_interpreter', container: 'c' }] },
    ],
    [['compaction', undefined, 1, 40_000], responses, { context_management: [{ type: 'compaction' }] }],
    [['reasoning.mode', undefined, null, null], responses, { reasoning: { mode: 'pro' } }],
    [
      ['web_search', 'web_searches', 3, 120_000],
      claude,
      {
        tools: [
          { ...search, max_uses: 3 },
          { ...search, max_uses: 1 },
        ],
      },
    ],
    [['web_search', 'web_searches', null, 400_000], claude, { tools: [{ ...search, max_uses: '3' }] }],
    [
      ['web_search', 'web_searches', null, 400_000],
      claude,
      { tools: [{ ...search, type: 'web_search_20990101' }] },
    ],
    [
      ['compaction', undefined, 1, 40_000],
      claude,
      { context_management: { edits: [{ type: 'compact_20260112' }] } },
    ],
    [['googleSearch', 'web_searches', null, 0], gemini, { tools: [{ googleSearch: {} }] }],
    [['google_maps', 'maps_searches', null, null], gemini, { tools: [{ google_maps: {} }] }],
    [
      ['nova_grounding', 'web_searches', null, null],
      converse,
      { toolConfig: { tools: [{ systemTool: { name: 'nova_grounding' } }] } },
    ],
  ])('the provider runs %j (%#)', ([name, fee, uses, inputTokens], inspect, payload) => {
    expect(inspect(payload).hostedTools).toEqual([{ name, fee, uses, inputTokens }]);
  });
});

describe('other models', () => {
  const advisor = { model: 'large', generates: 'text', uses: null, outputCap: null, mayIncur: [] };

  test.each([
    [
      claude,
      { tools: [{ ...ADVISOR, max_uses: 2, max_tokens: 900, caching: { type: 'ephemeral' } }] },
      { ...advisor, uses: 2, outputCap: 900, mayIncur: ['cache_write'] },
    ],
    [
      claude,
      says({ type: 'tool_addition', tool: { type: 'tool_definition', definition: ADVISOR } }),
      advisor,
    ],
    [converse, { additionalModelRequestFields: { tools: [ADVISOR] } }, advisor],
    [
      claude,
      { tools: [{ type: 'critic_20990101', model: 'large' }] },
      { model: 'large', generates: 'text', uses: null },
    ],
    [
      responses,
      { tools: [{ type: 'image_generation' }] },
      { model: 'gpt-image-1', generates: 'image', uses: null },
    ],
    [
      responses,
      {
        max_tool_calls: 1,
        input: [
          {
            type: 'additional_tools',
            tools: [{ type: 'image_generation', model: 'painter', quality: 'low' }],
          },
        ],
      },
      { model: 'painter', generates: 'image', uses: 1, quality: 'low' },
    ],
  ])('one that runs on the way is found (%#)', (inspect, payload, subModel) => {
    expect(inspect(payload).subModels).toEqual([subModel]);
  });

  test.each([
    [chat, { models: ['b'] }, { model: 'b' }],
    [responses, { models: ['b'] }, { model: 'b' }],
    [
      claude,
      { fallbacks: [{ model: 'b', speed: 'fast' }] },
      { model: 'b', terms: { speed: 'fast' }, afterwards: true },
    ],
    [
      inspecting(geminiCountTokens),
      { model: 'a', generate_content_request: { model: 'models/b' } },
      { model: 'b' },
    ],
  ])('one that may answer instead is found (%#)', (inspect, payload, fallback) => {
    expect(inspect(payload).fallbackModels).toEqual([fallback]);
  });

  test('a name that no permit could record is refused', () => {
    expect(() => claude({ tools: [{ ...ADVISOR, model: 'm'.repeat(300) }] })).toThrow(/^models/);
  });
});

test.each([
  [
    ['cache_write'],
    claude,
    says({ type: 'text', text: 'a', cache_control: { type: 'ephemeral', ttl: '5m' } }),
  ],
  [
    ['cache_write', 'cache_write_1h'],
    claude,
    { tools: [{ name: 'a', cache_control: { type: 'ephemeral', ttl: '1h' } }] },
  ],
  [['cache_write'], claude, { thread: { type: 'create' } }],
  [['cache_write'], chat, says({ type: 'text', text: 'a', cache_control: { type: 'ephemeral' } })],
  [['cache_write', 'cache_write_1h'], converse, { system: [{ cachePoint: { type: 'default', ttl: '1h' } }] }],
  [['output_audio'], chat, { modalities: ['text', 'audio'] }],
  [['output_image'], gemini, { generation_config: { response_modalities: 'IMAGE' } }],
])('the rates %j are incurred by asking (%#)', (buckets, inspect, payload) => {
  expect(inspect(payload).mayIncur).toEqual(buckets);
});

test.each([
  [{ serviceTier: 'flex' }, chat, { service_tier: 'flex' }],
  [{ speed: 'fast', region: 'us' }, claude, { speed: 'fast', inference_geo: 'us' }],
  [{ serviceTier: 'priority' }, gemini, { serviceTier: 'priority' }],
  [{ serviceTier: 'priority' }, gemini, { service_tier: 'SERVICE_TIER_PRIORITY' }],
  [
    { serviceTier: 'priority', speed: 'optimized' },
    converse,
    { serviceTier: { type: 'priority' }, performanceConfig: { latency: 'optimized' } },
  ],
])('the terms %j are read (%#)', (terms, inspect, payload) => {
  expect(inspect(payload).terms).toEqual(terms);
});

test('a payload with any one value spoilt is read, or refused with a 400', async () => {
  const payloads = [
    [
      chat,
      {
        ...says({ type: 'image_url', image_url: { url: 'u' } }),
        plugins: [{ id: 'web' }],
        tools: [{ type: 'web_search' }],
      },
    ],
    [
      responses,
      {
        ...inputs({ type: 'input_file', file_data: PDF }),
        tools: [
          { type: 'image_generation', model: 'm' },
          { type: 'shell', environment: { type: 'local' } },
        ],
      },
    ],
    [
      claude,
      {
        ...says(IMAGE),
        tools: [{ ...ADVISOR, max_uses: 2 }],
        thread: { type: 'continue', previous_message_id: 'a' },
      },
    ],
    [
      gemini,
      {
        ...parts({ fileData: { ...VIDEO, mimeType: 'image/png' }, mediaResolution: { numTokens: 9 } }),
        tools: [{ fileSearch: { topK: 2 } }],
      },
    ],
    [
      converse,
      {
        ...says({ document: { format: 'pdf', source: { bytes: PDF } } }),
        toolConfig: { tools: [{ systemTool: { name: 'a' } }] },
      },
    ],
  ];
  const spoilt = fc.oneof(
    ...payloads.map(([inspect, payload]) => fc.tuple(fc.constant(inspect), damaged(payload))),
  );
  const outcomes = await outcomesOf(spoilt, 1000, ([inspect, text]) => {
    try {
      return inspect(JSON.parse(text)).operation;
    } catch (error) {
      return error.status ?? error.stack;
    }
  });

  expect(new Set(outcomes)).toEqual(new Set(['generate.text', 400]));
});

test('an object that cannot be turned into text or a number is only unknown', () => {
  const odd = { toString: 1, valueOf: 1 };
  const facts = gemini({
    ...parts({ fileData: { mimeType: 'image/png', fileUri: odd } }),
    tools: [{ fileSearch: { topK: odd } }],
  });

  expect(facts.contents.unknown).toEqual(['contents[0].parts[0].fileData.fileUri']);
});
