import { succeeded } from './client.js';
import { advanceClock } from './counters.js';
import { ALWAYS, createProject } from './project.js';

const HOUR = 3_600_000;

export const always = (action, params = undefined, extra = {}) => ({ if: ALWAYS, action, params, ...extra });
export const dailyCap = (cap_micros, per = undefined) =>
  always('deny_if_cost_exceeds', { window: 'daily', cap_micros, per });

export const RECEIPT = {
  method: 'provider_receipt',
  provider_request_id: 'call-1',
  receipt_json: { id: 'call-1' },
};

/**
 * A project in which gpt-4o-mini's input is free and each output token costs a micro-dollar, so that an
 * output cap is also a cost. Its clock is kept clear of midnight, when a daily cap would reset mid-test.
 */
export async function pricedProject(...rules) {
  const project = await createProject();
  if (Date.now() % (24 * HOUR) > 23.5 * HOUR) await advanceClock(project, HOUR);
  const usd_micros = { per_million_tokens: { input: 0, output: 1_000_000 } };
  await succeeded(
    project.owner.put(`/v1/projects/${project.id}/prices`, {
      provider: 'openai',
      model: 'gpt-4o-mini',
      usd_micros,
    }),
  );
  const request = (micros, fields = {}) =>
    project.permitRequest({ max_output_tokens_requested: micros }, fields);
  return {
    ...project,
    policy: rules.length > 0 ? await project.addPolicy(...rules) : undefined,
    request,
    /** The permit for a call that may cost `micros`, throttled or not. */
    ask: async (micros, fields = {}) =>
      (await project.client.post('/v1/permits', request(micros, fields))).body,
    report: ({ id }, micros, fields = {}) =>
      project.admin.post(`/v1/permits/${id}/usage`, {
        actual_output_tokens: micros,
        verification: RECEIPT,
        ...fields,
      }),
    read: ({ id }) => succeeded(project.client.get(`/v1/permits/${id}`)),
    limits: async () => (await succeeded(project.owner.get('/v1/limits'))).items,
  };
}
