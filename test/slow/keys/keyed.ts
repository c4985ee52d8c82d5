import { expect } from 'vitest';
import { useEveryProvider } from '../../support/calls.js';
import { Client, succeeded } from '../../support/client.js';
import { RECEIPT, pricedProject } from '../../support/limits.js';
import { answerChat, chatRequest, startUpstream } from '../../support/upstream.js';

export const budget = (cap_micros, window = 'daily') => ({ budgets: [{ window, cap_micros }] });

export async function derive(parent, fields = {}) {
  const made = await succeeded(parent.post('/v1/api-keys/derive', { ttl_seconds: 600, ...fields }));
  return Object.assign(new Client(parent.url, made.raw_key), { id: made.id, record: made });
}

/** A project in which an output token costs a micro-dollar. A call writes 100. */
export async function keyedProject(rules = [], answer = answerChat) {
  const [project, upstream] = await Promise.all([pricedProject(...rules), startUpstream(answer)]);
  await useEveryProvider(project, upstream.url);
  const keys = `/v1/projects/${project.id}/api-keys`;
  const ask = async (key, micros, fields = {}) =>
    (await key.post('/v1/permits', project.request(micros, fields))).body;
  const report = (key, { id }, micros) =>
    key.post(`/v1/permits/${id}/usage`, { actual_output_tokens: micros, verification: RECEIPT });
  return {
    ...project,
    upstream,
    ask,
    report,
    async spend(key, micros, fields = {}) {
      expect((await report(key, await ask(key, micros, fields), micros)).status).toBe(200);
    },
    patch: ({ id }, fields) => succeeded(project.owner.patch(`${keys}/${id}`, fields)),
    revoke: ({ id }) => succeeded(project.owner.post(`${keys}/${id}/revoke`)),
    listed: async ({ id }) => (await succeeded(project.owner.get(keys))).items.find((key) => key.id === id),
  };
}

export const call = (key, fields = {}, headers = {}) =>
  key.post('/v1/chat/completions', chatRequest({ max_tokens: 100, ...fields }), headers);
