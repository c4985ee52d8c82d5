// Compaction, legacy completions, moderation and the Responses count, refused and billed as the SDK's types describe.
import { sendJson, startEvents, startUpstream } from '../../../support/upstream.js';

/** Dollars per million tokens in and out, kept apart from Keel's catalogue. */
const RATES = {
  'gpt-3.5-turbo-instruct': [1.5, 2],
  'gpt-35-turbo-instruct': [1.5, 2],
  'davinci-002': [2, 2],
  'babbage-002': [0.4, 0.4],
  'gpt-5-mini': [0.25, 2],
  'gpt-5.5': [5, 30],
  'grok-3-mini': [0.3, 0.5],
  'mistral-moderation-latest': [0.1, 0],
  house: [1, 1],
};

/** With the members that Codex adds to those of the SDK. */
const HISTORY = 'model input instructions previous_response_id tools parallel_tool_calls reasoning text';
const COMPLETION = `model prompt suffix n best_of echo max_tokens stream stream_options logprobs logit_bias
  frequency_penalty presence_penalty seed stop temperature top_p user`;

class Refused extends Error {}

function takeOnly(json, names) {
  const unknown = Object.keys(json).find((name) => !names.split(/\s+/).includes(name));
  if (unknown) throw new Refused(`Unknown parameter: '${unknown}'.`);
  if (!json.model) throw new Refused('A model is required.');
}

const tokensIn = (text) => (Array.isArray(text) ? text.length : Math.ceil((text ?? '').length / 4));
const historyTokens = ({ input, instructions }) => tokensIn(JSON.stringify([instructions, input]));

function completion(json, { defaultCap = 16 }) {
  takeOnly(json, COMPLETION);
  const { prompt, echo, stream, n = 1, best_of = n, max_tokens = defaultCap } = json;
  if (best_of < n || (best_of > n && stream)) throw new Refused('best_of cannot be used like this.');
  if (json.stream_options && !stream) throw new Refused('stream_options needs a stream.');
  const prompts = Array.isArray(prompt) && typeof prompt[0] !== 'number' ? prompt : [prompt];
  // The model never stops by itself.
  const written = max_tokens ?? 4000;
  const input = prompts.reduce((sum, each) => sum + tokensIn(each) + tokensIn(json.suffix), 0);
  const output = prompts.length * best_of * written;
  const choices = prompts
    .flatMap((each) => Array(n).fill((echo ? each : '') + ' and'.repeat(written)))
    .map((text, index) => ({ text, index, logprobs: null, finish_reason: 'length' }));
  const usage = { prompt_tokens: input, completion_tokens: output, total_tokens: input + output };
  return {
    input,
    output,
    reply: { id: 'cmpl-1', object: 'text_completion', model: json.model, choices, usage },
  };
}

function compaction(json, { summaryTokens = 400 }) {
  takeOnly(json, `${HISTORY} prompt_cache_key service_tier`);
  const input = historyTokens(json);
  const kept = json.input.filter(({ role }) => role === 'user');
  const reply = {
    id: 'resp_1',
    object: 'response.compaction',
    created_at: 1,
    output: [...kept, { id: 'cmp_1', type: 'compaction', encrypted_content: 'gAAAA' }],
    usage: { input_tokens: input, output_tokens: summaryTokens, total_tokens: input + summaryTokens },
  };
  return { input, output: summaryTokens, reply };
}

function moderation(json) {
  takeOnly({ model: 'omni-moderation-latest', ...json }, 'model input');
  const input = json.model in RATES ? tokensIn(json.input) : 0;
  const usage = input > 0 ? { prompt_tokens: input, total_tokens: input } : undefined;
  return { input, reply: { id: 'modr-1', model: json.model, results: [{ flagged: false }], usage } };
}

function count(json) {
  takeOnly(json, HISTORY);
  return { reply: { object: 'response.input_tokens', input_tokens: historyTokens(json) } };
}

const ENDPOINTS = [
  [/(v1|deployments\/[^/]+)\/completions/, completion],
  [/v1\/responses\/compact$/, compaction],
  [/v1\/responses\/input_tokens$/, count],
  [/v1\/moderations$/, moderation],
];

function stream(response, { choices, usage, ...rest }, { stream_options }) {
  const events = [
    ...choices.map((choice) => ({ choices: [{ ...choice, finish_reason: null }] })),
    ...choices.map((choice) => ({ choices: [{ ...choice, text: '' }] })),
    ...(stream_options?.include_usage && usage ? [{ choices: [], usage }] : []),
  ];
  startEvents(response);
  for (const event of events) response.write(`data: ${JSON.stringify({ ...rest, ...event })}\n\n`);
  response.end('data: [DONE]\n\n');
}

/** @param habits `defaultCap`, `summaryTokens`, and `silent` for a server that reports no usage */
export async function startEndpoints(habits = {}) {
  let bill = 0;
  const upstream = await startUpstream(({ url, json }, response) => {
    const endpoint = ENDPOINTS.find(([path]) => path.test(url))?.[1];
    if (!endpoint) return sendJson(response, { error: { message: 'Not found.' } }, 404);
    try {
      const { input = 0, output = 0, reply } = endpoint(json, habits);
      const [rateIn, rateOut] = RATES[json.model] ?? [0, 0];
      bill += Math.ceil(input * rateIn + output * rateOut);
      if (habits.silent) delete reply.usage;
      return json.stream ? stream(response, reply, json) : sendJson(response, reply);
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      return sendJson(response, { error: { message: error.message, type: 'invalid_request_error' } }, 400);
    }
  });
  /** `bill` is in micro-dollars. */
  return { ...upstream, bill: () => bill };
}
