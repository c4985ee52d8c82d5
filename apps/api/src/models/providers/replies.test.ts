import { describe, expect, test } from 'vitest';
import { generatedImageTokens } from '../../budgets/prices.js';
import { JsonDocument } from '../../platform/http/json-document.js';
import { anthropicMessages } from './anthropic/messages.js';
import { bedrockConverse } from './bedrock/converse.js';
import { geminiGenerate } from './gemini/generate.js';
import { openAiChat } from './openai/chat.js';
import { openAiResponses } from './openai/responses.js';
import { statedCost } from './stated-cost.js';

const used = (usage) => Object.fromEntries(Object.entries(usage).filter(([, quantity]) => quantity > 0));
const apart = ({ subUsage = [] }) =>
  subUsage.map(({ model, generates, usage }) => [model, generates, used(usage)]);

function streamed(protocol, events, payload = {}) {
  const reader = protocol.streaming.reader(JsonDocument.of(payload));
  for (const json of events) reader.read({ data: '', json });
  return reader;
}

/** Whether the usage is final after each event. */
const finality = (protocol, events, payload?) =>
  events.map((_, index) => streamed(protocol, events.slice(0, index + 1), payload).usageIsFinal);

const bothWays =
  (protocol, eventsOf) =>
  (reply, payload = {}) => [
    protocol.readReply(reply, JsonDocument.of(payload)),
    streamed(protocol, eventsOf(reply), payload),
  ];

test.each([
  [{ cost: 0.055 }, 55_000],
  [{ cost: 0.1 + 0.2 }, 300_000],
  [{ cost: 1.1e-9 }, 1],
  [{ cost: 0 }, 0],
  [{ cost: 0.05, is_byok: false, cost_details: { upstream_inference_cost: 0.05 } }, 50_000],
  [{ cost: 0.001, is_byok: true, cost_details: { upstream_inference_cost: 0.02 } }, 21_000],
  [{ cost: 0, is_byok: true }, undefined],
  [{ cost: { request_cost: 0.005, total_cost: 0.00614 } }, 6140],
  [{ cost_in_usd_ticks: 37_756_001 }, 3776],
  ...[-1, '0.5', 1e300, true, {}, null].map((cost) => [{ cost }, undefined]),
])('the usage %j states a cost of %s', (usage, micros) => {
  expect(statedCost(usage)).toBe(micros);
});

test('no whole number of micro-dollars drifts', () => {
  const amounts = Array.from({ length: 20_000 }, (_, n) => n * 4999);

  expect(amounts.filter((micros) => statedCost({ cost: Number(`${micros}e-6`) }) !== micros)).toEqual([]);
});

describe('chat', () => {
  const usage = { prompt_tokens: 100, completion_tokens: 10 };
  const read = bothWays(openAiChat, ({ choices = [], ...rest }) => [
    { choices: choices.map(({ message }) => ({ delta: message, finish_reason: 'stop' })) },
    { ...rest, choices: [] },
  ]);
  const cited = { message: { annotations: [{ type: 'url_citation' }, { type: 'url_citation' }] } };

  test.each([
    [
      "DeepSeek's cache hits",
      { usage: { ...usage, prompt_cache_hit_tokens: 60 } },
      { input: 40, cache_read: 60 },
    ],
    ["Kimi's cache hits", { usage: { ...usage, cached_tokens: 60 } }, { input: 40, cache_read: 60 }],
    [
      'a generated image',
      { usage: { ...usage, completion_tokens_details: { image_tokens: 8 } } },
      { output: 2, output_image: 8 },
    ],
    ["a search model's search", { usage, choices: [cited] }, { web_searches: 1 }],
    ['a search that cites nothing', { usage }, { web_searches: 1 }, { web_search_options: {} }],
    [
      "OpenRouter's searches",
      { usage: { ...usage, server_tool_use: { web_search_requests: 3 } }, choices: [cited] },
      { web_searches: 3 },
    ],
    ["Perplexity's searches", { usage: { ...usage, num_search_queries: 7 } }, { web_searches: 7 }],
  ])('reads %s', (_name, reply, buckets, payload?) => {
    for (const facts of read(reply, payload))
      expect(used(facts.usage)).toEqual({ input: 100, output: 10, ...buckets });
  });

  test('reads the tier, the stated cost and the bytes of the answer', () => {
    const choices = [{ message: { role: 'assistant', content: '潮汐' } }];

    for (const facts of read({ service_tier: 'flex', usage: { ...usage, cost: 0.055 }, choices }))
      expect(facts).toMatchObject({
        terms: { serviceTier: 'flex' },
        statedCostMicros: 55_000,
        outputBytes: 6,
      });
  });

  test('a running usage is final only when every choice has ended', () => {
    const piece = (index, finish_reason) => ({ usage, choices: [{ index, delta: {}, finish_reason }] });

    expect(finality(openAiChat, [piece(0, null), piece(0, 'stop'), piece(1, 'stop')], { n: 2 })).toEqual([
      false,
      false,
      true,
    ]);
  });

  test('a search is kept if the stream breaks, and there is none in a failure', () => {
    const payload = { web_search_options: {} };

    expect(streamed(openAiChat, [{ choices: [{ delta: {} }] }], payload)).toMatchObject({
      usage: null,
      fees: { web_searches: 1 },
    });
    expect(streamed(openAiChat, [{ error: {} }], payload).fees).toBeUndefined();
  });
});

describe('Responses', () => {
  const usage = { input_tokens: 100, output_tokens: 10 };
  const eventsOf = (response) => [
    {
      type: 'response.created',
      response: { id: 'r', usage: null, tool_usage: { web_search: { num_requests: 0 } } },
    },
    ...response.output.flatMap((item, output_index) => [
      { type: 'response.output_item.added', output_index, item: { type: item.type, id: item.id } },
      { type: 'response.output_item.done', output_index, item },
    ]),
    { type: 'response.completed', response },
  ];
  const read = bothWays(openAiResponses, eventsOf);
  const web = (id, type, status = 'completed') => ({ type: 'web_search_call', id, status, action: { type } });
  const code = (id, container_id) => ({ type: 'code_interpreter_call', id, container_id });
  const browsing = [
    web('a', 'search'),
    web('b', 'open_page'),
    web('c', 'find_in_page'),
    web('d', 'search', 'failed'),
  ];

  test.each([
    ['only searches that worked', { output: browsing }, { web_searches: 1 }],
    [
      "the provider's count in place of the items",
      { output: browsing, tool_usage: { web_search: { num_requests: 3 } } },
      { web_searches: 3 },
    ],
    [
      'file searches',
      { output: [{ type: 'file_search_call' }, { type: 'file_search_call' }] },
      { file_searches: 2 },
    ],
    ['each new container once', { output: [code('a', 'new'), code('b', 'new')] }, { code_sessions: 1 }],
    [
      'no container that was there',
      { output: [code('a', 'x'), code('b', 'y')] },
      {},
      { tools: [{ container: 'x' }], input: [code('z', 'y')] },
    ],
    [
      "no shell of the caller's",
      { output: [{ type: 'shell_call', id: 'a', environment: { type: 'local' } }] },
      {},
    ],
    [
      "xAI's counts",
      {
        output: browsing,
        usage: { ...usage, server_side_tool_usage_details: { web_search_calls: 2, x_search_calls: 4 } },
      },
      { web_searches: 2, x_searches: 4 },
    ],
  ])('charges %s', (_name, reply, fees, payload?) => {
    for (const facts of read({ usage, ...reply }, payload))
      expect(used(facts.usage)).toEqual({ input: 100, output: 10, ...fees });
  });

  test("the image tool's tokens are another model's, and are assumed if they are not reported", () => {
    const output = [{ type: 'image_generation_call', id: 'a', status: 'completed', quality: 'low' }];
    const image_gen = { input_tokens: 30, input_tokens_details: { image_tokens: 20 }, output_tokens: 4000 };
    const none = { image_gen: { input_tokens: 0, output_tokens: 0 } };

    for (const facts of read({ usage, output, tool_usage: { image_gen } })) {
      expect(used(facts.usage)).toEqual({ input: 100, output: 10 });
      expect(apart(facts)).toEqual([
        [null, 'image', { input: 10, input_image: 20, output_image: 4000, images: 1 }],
      ]);
    }
    for (const facts of read({ usage, output, tool_usage: none }))
      expect(apart(facts)).toEqual([
        [null, 'image', { output_image: generatedImageTokens('low'), images: 1 }],
      ]);
    for (const facts of read({ usage, output: [], tool_usage: none })) expect(apart(facts)).toEqual([]);
  });

  test('fees outlast a stream that breaks, and one whose last event lists no items', () => {
    const events = eventsOf({ usage, output: browsing }).slice(0, -1);
    const ending = { type: 'response.completed', response: { usage, output: [] } };

    expect(streamed(openAiResponses, events)).toMatchObject({
      usage: null,
      usageIsFinal: false,
      fees: { web_searches: 1 },
    });
    expect(streamed(openAiResponses, [...events, ending])).toMatchObject({
      usageIsFinal: true,
      usage: { web_searches: 1 },
    });
  });

  test('items are stored unless either side says that they are not', () => {
    const reply = {
      usage,
      output: [
        { type: 'reasoning', id: 'a' },
        { type: 'message', id: 'b' },
      ],
    };

    for (const facts of read(reply)) expect(facts.storedItems).toEqual(['a', 'b']);
    for (const facts of [...read(reply, { store: false }), ...read({ ...reply, store: false })])
      expect(facts.storedItems).toBeUndefined();
  });
});

describe('Anthropic', () => {
  const usage = { input_tokens: 100, output_tokens: 10 };
  const eventsOf = ({ content = [], usage, container }) => [
    {
      type: 'message_start',
      message: { id: 'm', model: 'first', usage: { input_tokens: 1, output_tokens: 1 } },
    },
    ...content.map((content_block) => ({ type: 'content_block_start', content_block })),
    { type: 'message_delta', delta: { container }, usage },
  ];
  const read = bothWays(anthropicMessages, eventsOf);
  const search = { type: 'server_tool_use', name: 'web_search' };

  test('an advisor is billed apart, and every pass of the main model once', () => {
    const iterations = [
      { type: 'message', input_tokens: 100, output_tokens: 4 },
      { type: 'advisor_message', model: 'large', input_tokens: 100_000, output_tokens: 2000 },
      { type: 'message', input_tokens: 150, output_tokens: 6 },
    ];

    // The total is of every pass, or of the first alone.
    for (const input_tokens of [250, 100])
      for (const facts of read({ usage: { ...usage, input_tokens, iterations } })) {
        expect(used(facts.usage)).toEqual({ input: 250, output: 10 });
        expect(apart(facts)).toEqual([['large', 'text', { input: 100_000, output: 2000 }]]);
      }
  });

  test.each([
    ['cyber', 5, [['first', 'text', { input: 90, output: 5 }]]],
    ['bio', 0, [['first', 'text', { input: 90 }]]],
    ['a new reason', 0, [['first', 'text', { input: 90 }]]],
    ['cyber', 0, []],
  ])(
    'a model that declines for %s after %i tokens is billed as the provider bills it',
    (category, output_tokens, billed) => {
      const content = [
        { type: 'fallback', from: { model: 'first' }, to: { model: 'second' }, trigger: { category } },
      ];
      const iterations = [
        { type: 'message', model: 'first', input_tokens: 90, output_tokens },
        { type: 'fallback_message', model: 'second', ...usage },
      ];

      for (const facts of read({ model: 'second', content, usage: { ...usage, iterations } }))
        expect([facts.model, used(facts.usage), apart(facts)]).toEqual([
          'second',
          { input: 100, output: 10 },
          billed,
        ]);
    },
  );

  test('a pass of a new kind is taken to be billed', () => {
    const iterations = [
      { type: 'review', input_tokens: 7 },
      { type: 'review', model: 'large', input_tokens: 9 },
    ];

    for (const facts of read({ usage: { ...usage, iterations } }))
      expect([facts.usage.input, apart(facts)]).toEqual([107, [['large', 'text', { input: 9 }]]]);
  });

  test('reads the terms that were served', () => {
    for (const { terms } of read({
      usage: { ...usage, service_tier: 'priority', speed: 'fast', inference_geo: 'us' },
    }))
      expect(terms).toEqual({ serviceTier: 'priority', speed: 'fast', region: 'us' });
  });

  test("searches are the provider's count, or those seen to work if the stream breaks", () => {
    const failure = { type: 'web_search_tool_result', content: { type: 'web_search_tool_result_error' } };
    const reply = {
      content: [search, failure, search, search],
      usage: { ...usage, server_tool_use: { web_search_requests: 1 } },
    };

    for (const facts of read(reply)) expect(facts.usage.web_searches).toBe(1);
    expect(streamed(anthropicMessages, eventsOf(reply).slice(0, -1)).usage.web_searches).toBe(2);
    expect(finality(anthropicMessages, eventsOf({ usage }))).toEqual([false, true]);
  });

  test.each([
    [{}, 1],
    [{ container: 'c' }, undefined],
    [{ tools: [{ type: 'web_search_20260209' }] }, undefined],
  ])('a container is a fee only if it is new and not included: %j', (payload, sessions) => {
    for (const facts of read({ usage, container: { id: 'c' } }, payload))
      expect(facts.usage.code_sessions).toBe(sessions);
  });

  test.each([
    ['text', false],
    ['tool_use', false],
    ['thinking', true],
    ['server_tool_use', true],
  ])('a block of %s hides output: %s', (type, hides) => {
    for (const facts of read({ usage, content: [{ type }] })) expect(facts.hidesOutput).toBe(hides);
  });

  test('a reply is stored only in a thread', () => {
    for (const facts of read({ usage })) expect(facts.storedItems).toBeUndefined();
    for (const facts of read({ usage }, { thread: { type: 'create' } }))
      expect(facts.storedItems).toEqual([]);
  });
});

describe('Gemini', () => {
  const usageMetadata = { promptTokenCount: 100, candidatesTokenCount: 10, toolUsePromptTokenCount: 50 };
  const read = bothWays(geminiGenerate, (reply) => [
    { candidates: reply.candidates },
    reply,
    { candidates: [{}] },
  ]);
  const searched = { webSearchQueries: ['tides', '', 'moon', 'tides'] };
  const called = {
    parts: [{ toolCall: { toolType: 'GOOGLE_SEARCH_WEB', args: { queries: ['tides site:a', 'moon'] } } }],
  };

  test.each([
    [
      'each query once, and not what it found',
      { groundingMetadata: searched },
      { input: 100, web_searches: 2 },
    ],
    [
      'a search that is shown twice once',
      { groundingMetadata: searched, content: called },
      { input: 100, web_searches: 2 },
    ],
    ['no search that was not made', { groundingMetadata: { webSearchQueries: [''] } }, { input: 150 }],
    [
      'what another tool read',
      { groundingMetadata: searched, urlContextMetadata: {} },
      { input: 150, web_searches: 2 },
    ],
    [
      'Maps as Maps',
      { groundingMetadata: { ...searched, groundingChunks: [{ maps: {} }] } },
      { input: 150, maps_searches: 2 },
    ],
  ])('charges %s', (_name, candidate, buckets) => {
    for (const facts of read({ usageMetadata, candidates: [candidate] }))
      expect(used(facts.usage)).toEqual({ output: 10, ...buckets });
  });

  test('an image that is cached is not also image input', () => {
    const images = (tokenCount) => [{ modality: 'IMAGE', tokenCount }];
    const counts = {
      promptTokenCount: 100,
      cachedContentTokenCount: 30,
      promptTokensDetails: images(70),
      cacheTokensDetails: images(20),
    };

    for (const facts of read({ usageMetadata: counts }))
      expect(used(facts.usage)).toEqual({ input: 20, cache_read: 30, input_image: 50 });
  });

  test.each([{ serviceTier: 'priority' }, { trafficType: 'ON_DEMAND_PRIORITY' }])(
    'reads the tier from %j',
    (tier) => {
      for (const { terms } of read({ usageMetadata: { ...usageMetadata, ...tier } }))
        expect(terms).toEqual({ serviceTier: 'priority' });
    },
  );

  test('usage is final from the last piece on, and a search is kept without it', () => {
    const pieces = [{ usageMetadata }, { candidates: [{ finishReason: 'STOP' }] }, { usageMetadata }];

    expect(finality(geminiGenerate, pieces)).toEqual([false, false, true]);
    expect(streamed(geminiGenerate, [{ candidates: [{ groundingMetadata: searched }] }]).fees).toEqual({
      web_searches: 2,
    });
  });
});

test('Converse reports its terms, the model that a router chose and its searches', () => {
  const toolUse = { type: 'server_tool_use', name: 'nova_grounding' };
  const metadata = {
    usage: { inputTokens: 9, outputTokens: 3 },
    serviceTier: { type: 'flex' },
    performanceConfig: { latency: 'optimized' },
    trace: { promptRouter: { invokedModelId: 'arn:aws:bedrock:r::foundation-model/chosen' } },
  };
  const events = [{ start: { toolUse } }, metadata];

  for (const facts of bothWays(
    bedrockConverse,
    () => events,
  )({ ...metadata, output: { message: { content: [{ toolUse }] } } }))
    expect(facts).toMatchObject({
      model: 'chosen',
      terms: { serviceTier: 'flex', speed: 'optimized' },
      usage: { input: 9, web_searches: 1 },
    });
  expect(finality(bedrockConverse, events)).toEqual([false, true]);
});
