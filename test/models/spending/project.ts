import { governed, permitOf } from '../../support/calls.js';
import { dailyCap } from '../../support/limits.js';
import { sendJson } from '../../support/upstream.js';

export const DOLLAR = 1_000_000;

/** A project with a daily budget, whose providers are all one stand-in. */
export const withBudget = (dollars, { rules = [], ...rest } = {}) =>
  governed({ rules: [dailyCap(Math.round(dollars * DOLLAR)), ...rules], ...rest });

/** A provider that gives this reply to everything. */
export const replying = (reply) => (_call, response) => sendJson(response, reply);

export const says = (content) => [{ role: 'user', content }];

export const CHAT = '/v1/proxy/openai/v1/chat/completions';
export const RESPONSES = '/v1/proxy/openai/v1/responses';
export const MESSAGES = '/v1/proxy/anthropic/v1/messages';
export const gemini = (model) => `/v1/proxy/google/v1beta/models/${model}:generateContent`;

/** Makes a call, and gives its reply and its permit. */
export async function called(client, path, body, headers = {}) {
  const reply = await client.post(path, body, headers);
  return { reply, permit: await permitOf(client, reply) };
}

export const heldFor = async (client, path, body) =>
  (await called(client, path, body)).permit.projected_cost.amount_micros;

/** Ordinary words, to the given length. */
export const prose = (bytes) =>
  'The budget holds what a call can really cost. '.repeat(bytes / 40).slice(0, bytes);
