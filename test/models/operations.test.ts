import { hash } from 'node:crypto';
import { toFile } from 'openai';
import { expect, test } from 'vitest';
import { fakes } from '../../bench/firewall/fakes.js';
import { HELLO, VECTOR } from '../support/answers.js';
import { governed, permitOf, rule } from '../support/calls.js';
import { createProject } from '../support/project.js';
import { answerChat, answerWith, sendJson } from '../support/upstream.js';
import { TARGETS, serve } from './any-model/agents.js';
import { converse } from './any-model/converse.js';

/** Every byte value, and so not text in any encoding. */
const BINARY = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
const BASE64 = BINARY.toString('base64');

const text = (value) => ({ type: 'text', text: value });
const asset = (type, mime_type) => ({ type, asset: { source: 'base64', base64: BASE64, mime_type } });
const [IMAGE, AUDIO] = [asset('image', 'image/png'), asset('audio', 'audio/wav')];

function answerMedia(call, response) {
  if (call.url.includes('/images/')) {
    const usage = { input_tokens: 300, input_tokens_details: { image_tokens: 200 }, output_tokens: 1000 };
    return sendJson(response, { data: [{ b64_json: BASE64 }], usage });
  }
  if (call.url.endsWith('/speech'))
    return response.writeHead(200, { 'content-type': 'audio/mpeg' }).end(BINARY);
  if (!call.url.endsWith('/transcriptions')) return answerChat(call, response);
  if (call.bytes.includes('srt'))
    return response.writeHead(200, { 'content-type': 'text/plain' }).end('1 Heard');
  sendJson(response, { text: 'Heard', usage: { type: 'duration', seconds: 60 } });
}

/** The form that a provider received, with each file as its bytes. */
async function formOf({ bytes, headers }) {
  const form = await new Response(bytes, { headers: { 'content-type': headers['content-type'] } }).formData();
  const read = async ([name, value]) => [name, value.name ? Buffer.from(await value.arrayBuffer()) : value];
  return Object.fromEntries(await Promise.all([...form].map(read)));
}

async function executing(answer = answerMedia) {
  const { client, upstream } = await governed({ answer });
  return async (operation, inputs, fields = {}) => {
    const reply = await client.post('/v1/executions', { operation, inputs, ...fields });
    return {
      ...reply.body,
      call: upstream.calls.pop(),
      operation: reply.status === 200 && (await permitOf(client, reply)).resource_operation,
    };
  };
}

test('text is embedded by OpenAI, Google and Meta', async () => {
  const execute = await executing();

  for (const routing of [
    { provider: 'openai' },
    { provider: 'google' },
    { provider: 'meta', model: 'an-embedder' },
  ])
    expect(await execute('embed.text', [text('a'), text('b')], { routing })).toMatchObject({
      operation: 'embed.text',
      output: { embeddings: [VECTOR, VECTOR] },
    });
});

test.each([
  [
    'openai',
    {
      messages: [{ content: [{ text: 'What?' }, { image_url: { url: `data:image/png;base64,${BASE64}` } }] }],
    },
  ],
  ['meta', { messages: [{ content: [{ text: 'What?' }, { type: 'image_url' }] }] }],
  [
    'google',
    { contents: [{ parts: [{ text: 'What?' }, { inlineData: { mimeType: 'image/png', data: BASE64 } }] }] },
  ],
])('an image is shown to %s', async (provider, json) => {
  const execute = await executing();

  expect(await execute('understand.image', [text('What?'), IMAGE], { routing: { provider } })).toMatchObject({
    operation: 'understand.image',
    output: { content: [{ text: 'Hello there' }] },
    call: { json },
  });
});

test('audio is transcribed by OpenAI from a form, and by Google from a prompt', async () => {
  const execute = await executing();
  const wrapped = { ...AUDIO, asset: { ...AUDIO.asset, base64: BASE64.replace(/.{76}/g, '$&\r\n') } };
  const openai = await execute('transcribe.audio', [wrapped], { routing: { model: 'whisper-1' } });

  expect(openai).toMatchObject({
    output: { content: [{ text: 'Heard' }] },
    usage: { cost_usd_micros: 6000, estimated_final: false },
  });
  expect(await formOf(openai.call)).toEqual({ model: 'whisper-1', file: BINARY });
  expect(await execute('transcribe.audio', [AUDIO], { routing: { provider: 'google' } })).toMatchObject({
    operation: 'transcribe.audio',
    call: { json: { contents: [{ parts: [{ inlineData: { mimeType: 'audio/wav', data: BASE64 } }] }] } },
  });
});

test('images are generated and edited, and charged by their tokens', async () => {
  const execute = await executing();
  const generated = await execute('generate.image', [text('A keel')], {
    image_options: { size: '1024x1024' },
  });
  const edited = await execute('edit.image', [text('Paint it'), IMAGE], {
    mask: IMAGE.asset,
    image_options: { n: 1 },
  });

  expect(generated.call.json).toEqual({ model: 'gpt-image-2.5-flare', prompt: 'A keel', size: '1024x1024' });
  expect(await formOf(edited.call)).toEqual({
    model: 'gpt-image-2.5-flare',
    prompt: 'Paint it',
    n: '1',
    image: BINARY,
    mask: BINARY,
  });
  // 100 text tokens at $5 a million, 200 image tokens at $8, and 1,000 out at $30.
  for (const result of [generated, edited])
    expect(result).toMatchObject({
      output_assets: [{ type: 'image', uri: `data:image/png;base64,${BASE64}` }],
      usage: { cost_usd_micros: 32_100 },
    });
});

test('speech comes back as an asset, and is charged as an estimate', async () => {
  const execute = await executing();
  const spoken = await execute('generate.audio', [text('Ahoy')], {
    provider_options: { openai: { voice: 'sage' } },
  });

  expect(spoken).toMatchObject({
    call: { json: { input: 'Ahoy', voice: 'sage' } },
    output_assets: [{ type: 'audio', mime_type: 'audio/mpeg', uri: `data:audio/mpeg;base64,${BASE64}` }],
    usage: { estimated_final: true },
  });
  expect(spoken.usage.cost_usd_micros).toBeGreaterThan(0);
});

test("roles, parameters and options take each provider's spelling, and tool calls come back in one", async () => {
  const execute = await executing(
    answerWith({ toolCalls: [{ id: 'c1', name: 'look', arguments: { at: 1 } }] }),
  );
  const parameters = { max_output_tokens: 50, temperature: 0, top_p: 0.5 };
  const provider_options = {
    openai: { seed: 1 },
    anthropic: { top_k: 2 },
    google: { generationConfig: { topK: 3 } },
  };
  const sent = {
    openai: {
      messages: [{ role: 'system' }, { content: '{"a":1}' }],
      max_completion_tokens: 50,
      temperature: 0,
      top_p: 0.5,
      seed: 1,
    },
    anthropic: {
      system: 'Be brief.',
      messages: [{ role: 'user' }],
      max_tokens: 50,
      temperature: 0,
      top_k: 2,
    },
    google: {
      systemInstruction: { parts: [{ text: 'Be brief.' }] },
      generationConfig: { maxOutputTokens: 50, temperature: 0, topP: 0.5, topK: 3 },
    },
  };

  for (const [provider, json] of Object.entries(sent)) {
    const inputs = [
      { ...text('Be brief.'), role: 'system' },
      { type: 'json', json: { a: 1 } },
    ];
    expect(
      await execute('generate.text', inputs, { routing: { provider }, parameters, provider_options }),
    ).toMatchObject({
      call: { json },
      output: { content: [{ type: 'text' }, { type: 'tool_call', name: 'look', arguments: '{"at":1}' }] },
    });
  }
});

test.each([
  [
    'converse',
    (call, response) => sendJson(response, converse.whole(call, HELLO)),
    { inferenceConfig: { maxTokens: 50 } },
  ],
  ['responses', answerChat, { max_output_tokens: 50 }],
])('a provider that speaks only %s generates text too', async (name, answer, json) => {
  const project = await createProject();
  const { model, calls } = await serve(project, TARGETS[name], answer);
  const request = {
    operation: 'generate.text',
    inputs: [text('Hi')],
    routing: { model },
    parameters: { max_output_tokens: 50 },
  };

  expect((await project.client.post('/v1/executions', request)).body.output.content).toMatchObject([
    { text: 'Hello there' },
  ]);
  expect(calls).toMatchObject([{ json }]);
});

test('a request that cannot be carried out as written is refused by its field', async () => {
  const execute = await executing();
  const image = (fields) => [text('a'), { type: 'image', asset: fields }];
  const cases = [
    ['generate.text', undefined, {}, 'messages'],
    ['generate.text', [text('a')], { messages: [{ role: 'user', content: 'a' }] }, 'messages'],
    ['generate.text', [text('a')], { model: 'gpt-4o' }, 'model'],
    ['generate.text', [text('a')], { parameters: { seed: 1 } }, 'parameters.seed'],
    [
      'generate.text',
      [text('a')],
      { provider_options: { openai: { model: 'gpt-4o' } } },
      'provider_options.openai.model',
    ],
    ['generate.text', [text('a')], { mask: IMAGE.asset }, 'mask'],
    ['generate.video', [text('a')], {}, 'operation'],
    ['embed.text', [text('a')], { routing: { model: 'claude-haiku-4-5' } }, 'operation'],
    ['embed.text', [text('a')], { mode: 'stream' }, 'mode'],
    ['embed.text', [text('a'), IMAGE], {}, 'inputs[1].asset'],
    ['understand.image', [text('a')], {}, 'inputs'],
    ['understand.image', image({ source: 'upload', file_id: 'f' }), {}, 'inputs[1].asset.source'],
    ['understand.image', image({ source: 'base64', base64: '<html>' }), {}, 'inputs[1].asset.base64'],
    ['edit.image', image({ source: 'url', url: 'https://example.test/a.png' }), {}, 'inputs[1].asset'],
  ];

  for (const [operation, inputs, fields, field] of cases)
    expect(await execute(operation, inputs, fields)).toMatchObject({
      error: { code: 'invalid_request', field },
      call: undefined,
    });
});

test("OpenAI's client uploads and downloads bytes unchanged through the proxy", async () => {
  const { openai, client, upstream } = await governed({ answer: answerMedia });
  const file = await toFile(BINARY, 'my "voice" é.wav', { type: 'audio/wav' });

  const speech = await openai.audio.speech.create({
    model: 'gpt-4o-mini-tts',
    input: 'Ahoy',
    voice: 'alloy',
  });
  expect(Buffer.from(await speech.arrayBuffer())).toEqual(BINARY);
  expect(await openai.audio.transcriptions.create({ model: 'whisper-1', file, response_format: 'srt' })).toBe(
    '1 Heard',
  );
  const { data, response } = await openai.images
    .edit({ model: 'gpt-image-1', prompt: 'Paint it', image: [file] })
    .withResponse();
  expect(data.data[0].b64_json).toBe(BASE64);
  expect(await formOf(upstream.calls[2])).toEqual({
    model: 'gpt-image-1',
    prompt: 'Paint it',
    'image[]': BINARY,
  });
  expect((await permitOf(client, response)).binding_request_hash).toBe(
    hash('sha256', upstream.calls[2].bytes),
  );
});

test('a form is governed like JSON: judged, screened and replayed', async () => {
  const { openai, client, upstream } = await governed({
    answer: answerMedia,
    rules: [rule('deny_if_model_not_in', { allowed: ['whisper-1'] })],
  });
  const file = await toFile(BINARY, 'a.wav');
  const transcribe = (fields, options = {}) =>
    openai.audio.transcriptions.create({ model: 'whisper-1', file, ...fields }, options);
  const keyed = { headers: { 'idempotency-key': 'a' } };

  await expect(transcribe({ model: 'gpt-4o-transcribe' })).rejects.toMatchObject({ code: 'permit_denied' });
  await expect(transcribe({ prompt: `SSN ${fakes.ssn('a')}` })).rejects.toMatchObject({
    code: 'prompt_firewall_blocked',
  });
  expect(await transcribe({}, keyed)).toEqual(await transcribe({}, keyed));
  await expect(transcribe({ file: await toFile(Buffer.of(1), 'a.wav') }, keyed)).rejects.toMatchObject({
    status: 409,
  });
  expect(upstream.calls).toHaveLength(1);

  const part = (name) => `--b\r\nContent-Disposition: form-data; name="${name}"\r\n\r\nx\r\n`;
  for (const [body, message] of [
    [`${part('model')}${part('model')}--b--`, 'model: appears twice in the form'],
    [`${part('a[]').repeat(300)}--b--`, 'body: has more than 256 parts'],
    ['nonsense', 'body: is not valid multipart/form-data'],
  ]) {
    const reply = await client.post('/v1/proxy/openai', body, {
      'content-type': 'multipart/form-data; boundary=b',
    });
    expect(reply.body.error.message).toBe(message);
  }
});
