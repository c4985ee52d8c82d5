// A stand-in for each protocol, which reasons, calls two tools at once, and then wants all of that back.
import { isDeepStrictEqual } from 'node:util';
import { protocolAt, sse } from '../../support/answers.js';
import { succeeded } from '../../support/client.js';
import { PROVIDER_KEY } from '../../support/project.js';
import { answerChat, sendJson, startEvents, startUpstream, wantsStream } from '../../support/upstream.js';
import { converse, startAwsEvents } from './converse.js';
import { strictly } from './strictly.js';

export const THOUGHT = { text: 'Two tools will do: 你好🙂', signature: 'c2ln+/bmF0dXJl==' };

const FIRST_TURN = {
  thought: THOUGHT,
  text: ['Let me ', 'look.'],
  toolCalls: [
    { id: 'call_a', name: 'weather', arguments: { city: 'Zürich' }, thoughtSignature: THOUGHT.signature },
    { id: 'call_b', name: 'clock', arguments: {} },
  ],
};

const typed = (...events) => events.map((event) => sse(event, event.type));
const afterFirst = ([first, ...rest], inserted, counter) => [
  first,
  ...inserted,
  ...rest.map((frame) => frame.replace(new RegExp(`(?<="${counter}":)\\d+`), (index) => Number(index) + 1)),
];

const thinkingBlock = { type: 'thinking', thinking: THOUGHT.text, signature: THOUGHT.signature };
const reasoningItem = {
  type: 'reasoning',
  id: 'rs_1',
  summary: [{ type: 'summary_text', text: THOUGHT.text }],
  encrypted_content: THOUGHT.signature,
};
const thoughtPart = { text: THOUGHT.text, thought: true };

/** How each protocol adds its reasoning to an answer, and finds that reasoning and the results in a request. */
const AGENTS = {
  chat: {
    think: (reply) => (reply.choices[0].message.reasoning_content = THOUGHT.text),
    thinkAloud: (frames) => [
      sse({ choices: [{ index: 0, delta: { reasoning_content: THOUGHT.text } }] }),
      ...frames,
    ],
    remembers: ({ messages }) => messages.at(-3).reasoning_content === THOUGHT.text,
    results: ({ messages }) => messages.filter(({ role }) => role === 'tool').map(({ content }) => content),
  },
  responses: {
    think: (reply) => reply.output.unshift(reasoningItem),
    thinkAloud: (frames) =>
      afterFirst(
        frames,
        typed(
          {
            type: 'response.output_item.added',
            output_index: 0,
            item: { type: 'reasoning', id: 'rs_1', summary: [] },
          },
          {
            type: 'response.reasoning_summary_text.delta',
            output_index: 0,
            summary_index: 0,
            delta: THOUGHT.text,
          },
          { type: 'response.output_item.done', output_index: 0, item: reasoningItem },
        ),
        'output_index',
      ),
    remembers: ({ input, store, include }) =>
      isDeepStrictEqual([input[2], store, include], [reasoningItem, false, ['reasoning.encrypted_content']]),
    results: ({ input }) => input.flatMap(({ output }) => output ?? []),
  },
  anthropic: {
    think: (reply) => reply.content.unshift(thinkingBlock),
    thinkAloud: (frames) =>
      afterFirst(
        frames,
        typed(
          {
            type: 'content_block_start',
            index: 0,
            content_block: { type: 'thinking', thinking: '', signature: '' },
          },
          {
            type: 'content_block_delta',
            index: 0,
            delta: { type: 'thinking_delta', thinking: THOUGHT.text },
          },
          {
            type: 'content_block_delta',
            index: 0,
            delta: { type: 'signature_delta', signature: THOUGHT.signature },
          },
          { type: 'content_block_stop', index: 0 },
        ),
        'index',
      ),
    remembers: ({ messages }) => isDeepStrictEqual(messages[1].content[0], thinkingBlock),
    results: ({ messages }) => messages.at(-1).content.flatMap(({ content }) => content?.[0].text ?? []),
  },
  gemini: {
    think: (reply) => reply.candidates[0].content.parts.unshift(thoughtPart),
    thinkAloud: (frames) => [
      sse({ candidates: [{ content: { role: 'model', parts: [thoughtPart] } }] }),
      ...frames,
    ],
    remembers: ({ contents }) =>
      isDeepStrictEqual(
        contents[1].parts.map((part) => part.thoughtSignature),
        [undefined, THOUGHT.signature, undefined],
      ),
    results: ({ contents }) =>
      contents.at(-1).parts.flatMap((part) => part.functionResponse?.response.output ?? []),
  },
  converse: {
    think() {},
    thinkAloud: (frames) => frames,
    remembers: ({ messages }) =>
      isDeepStrictEqual(messages[1].content[0].reasoningContent?.reasoningText, THOUGHT),
    results: ({ messages }) =>
      messages.at(-1).content.flatMap(({ toolResult }) => toolResult?.content[0].text ?? []),
  },
};

/** @param expectsOwnReasoning false if the first turn may have been another provider's */
export function agent(protocol, { expectsOwnReasoning = true } = {}) {
  const { think, thinkAloud, remembers, results } = AGENTS[protocol];
  return (call, response) => {
    const isFirst = results(call.json).length === 0;
    if (!isFirst && expectsOwnReasoning && !remembers(call.json)) {
      const message = 'the reasoning of the last turn was changed or left out';
      return sendJson(response, { error: { type: 'invalid_request_error', message } }, 400);
    }
    const script = isFirst ? FIRST_TURN : { text: ['It is ', results(call.json).join(' at ')] };
    const speaker = protocol === 'converse' ? converse : protocolAt(call);
    if (!wantsStream(call) && !call.url.endsWith('/converse-stream')) {
      const reply = speaker.whole(call, script);
      if (isFirst) think(reply);
      return sendJson(response, reply);
    }
    (protocol === 'converse' ? startAwsEvents : startEvents)(response);
    const frames = speaker.frames(call, script);
    for (const frame of isFirst ? thinkAloud(frames) : frames) response.write(frame);
    response.end();
  };
}

/** A provider and a model for each protocol. */
export const TARGETS = {
  chat: { provider: 'deepseek', model: 'deepseek-reasoner' },
  responses: { provider: 'openai', model: 'gpt-5', settings: { protocols: ['openai.responses'] } },
  anthropic: { provider: 'anthropic', model: 'claude-haiku-4-5' },
  gemini: { provider: 'google', model: 'gemini-3-flash-preview' },
  converse: {
    provider: 'bedrock',
    model: 'us.anthropic.claude-haiku-4-5-20251001-v1:0',
    settings: { region: 'us-east-1' },
  },
};

export const putProvider = (project, name, settings) =>
  project.owner.put(`/v1/projects/${project.id}/providers/${name}/key`, settings);

/** Starts a strict stand-in and points a provider at it. `model` is what a caller then asks for. */
export async function serve(project, { provider, model, settings }, answer = answerChat) {
  const upstream = await startUpstream(strictly(settings?.kind ?? provider, answer));
  await succeeded(
    putProvider(project, provider, { raw_key: PROVIDER_KEY, base_url: upstream.url, ...settings }),
  );
  return { ...upstream, model: `${provider}/${model}` };
}
