import OpenAI from 'openai';
import { expect, onTestFinished } from 'vitest';
import { openProvider } from '../../../models/billing/provider/server.js';
import { useEveryProvider } from '../../../support/calls.js';
import { succeeded } from '../../../support/client.js';
import { sql } from '../../../support/database.js';
import { PROVIDER_KEY, createProject } from '../../../support/project.js';

export const CLAUDE = 'anthropic/claude-haiku-4-5';
export const GPT = 'openai/gpt-5-mini';
export const RAIN = {
  type: 'function',
  name: 'rain',
  description: 'Says whether it rains.',
  parameters: { type: 'object', properties: { town: { type: 'string' } } },
  strict: false,
};

export const sdk = ({ url, token: apiKey }) => new OpenAI({ baseURL: `${url}/v1`, apiKey, maxRetries: 0 });

/**
 * A project whose providers are one strict stand-in. Its model thinks, says "Answer 1.", "Answer 2." and so on, and
 * calls `rain` once for each time that it is asked "Rain?".
 */
export async function talking({ owner = undefined, plan = {} } = {}) {
  let [answers, calls] = [0, 0];
  const provider = await openProvider(({ text }) => {
    const isAsked = text.split('Rain?').length - 1 > calls;
    if (isAsked) calls++;
    const toolCall = isAsked ? { name: 'rain', input: { town: 'Oslo' } } : undefined;
    return { reasoning: 30, text: `Answer ${++answers}.`, toolCall, ...plan };
  });
  onTestFinished(provider.close);
  const project = await createProject(owner);
  await useEveryProvider(project, provider.url);
  const chatOnly = { raw_key: PROVIDER_KEY, base_url: `${provider.url}/v1`, protocols: ['openai.chat'] };
  await succeeded(project.owner.put(`/v1/projects/${project.id}/providers/chat-only/key`, chatOnly));

  const post = (fields, headers = {}, client = project.client) =>
    client.post('/v1/responses', { model: CLAUDE, max_output_tokens: 4000, ...fields }, headers);
  return {
    project,
    provider,
    post,
    say: (input, fields = {}) => succeeded(post({ input, ...fields })),
    /** The last call that the provider served. */
    sent: () => provider.generations.at(-1).call,
  };
}

export const after = ({ id }, fields = {}) => ({ previous_response_id: id, ...fields });
export const referencesTo = ({ output }) => output.map(({ id }) => ({ type: 'item_reference', id }));
export const user = (content) => ({ role: 'user', content });

/** The questions and answers in a call, in order. */
export const spokenIn = ({ text }) => text.match(/Question \w+|Rain\?|Answer \d+|Dry/g);

export const storedRows = ({ id }, url = undefined) =>
  sql('SELECT * FROM stored_turns WHERE project_id = $1', [id], url);

export function expectNotFound(reply, status, cause) {
  expect([reply.status, reply.body.error?.message]).toEqual([
    status,
    expect.stringMatching(new RegExp(`with id '.+' not found\\. .*${cause}`)),
  ]);
}
