// The least request of each protocol, and pieces to change it with.
export const user = (content) => ({ role: 'user', content });
export const assistant = (content) => ({ role: 'assistant', content });
export const system = (content) => ({ role: 'system', content });
export const text = (value, fields = {}) => ({ type: 'text', text: value, ...fields });
export const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));

export const object = (properties = {}, fields = {}) => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
  additionalProperties: false,
  ...fields,
});

export const HI = user('Hi');

/** A function from a change, in which `provider`, `model`, `headers` and `signed` are not fields, to a request. */
const changing =
  (protocol, usual, least) =>
  (change = {}) => {
    const { provider, model, headers, signed, ...fields } = { ...usual, ...change };
    return { protocol, provider, model, headers, signed, body: { ...least(model), ...fields } };
  };

export const toChat = changing('openai.chat', { provider: 'openai', model: 'gpt-4o-mini' }, (model) => ({
  model,
  messages: [HI],
}));

export const toResponses = changing(
  'openai.responses',
  { provider: 'openai', model: 'gpt-5.5' },
  (model) => ({ model, input: [HI] }),
);

export const VERSION = { 'anthropic-version': '2023-06-01' };

export const toAnthropic = changing(
  'anthropic.messages',
  { provider: 'anthropic', model: 'claude-haiku-4-5', headers: VERSION },
  (model) => ({ model, max_tokens: 2048, messages: [HI] }),
);

export const toGemini = changing(
  'gemini.generate',
  { provider: 'google', model: 'gemini-3.8-flash' },
  () => ({ contents: [{ role: 'user', parts: [{ text: 'Hi' }] }] }),
);

export const toBedrock = changing(
  'bedrock.converse',
  { provider: 'bedrock', model: 'us.amazon.nova-pro-v1:0' },
  () => ({ messages: [user([{ text: 'Hi' }])] }),
);

/** Rows of a rule's name, a change that breaks it, and what to change further so that the request is served. */
export const cases = (request, rows) =>
  rows.map(([rule, broken, mended]) => ({
    rule,
    refused: request(broken),
    served: request({ ...broken, ...mended }),
  }));
