// Each template, and each rule that `keel init` writes, does to a real call what its name says.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import OpenAI from 'openai';
import { describe, expect, test } from 'vitest';
import { governed, permitOf } from '../../support/calls.js';
import { succeeded } from '../../support/client.js';
import { callTool } from '../../support/mcp/registry.js';
import { serveMcp } from '../../support/mcp/servers.js';
import { ECHO } from '../../support/mcp/upstream.js';
import { PROVIDER_KEY, sharedOwner } from '../../support/project.js';
import { chatRequest, sendJson } from '../../support/upstream.js';
import { ownersTerminal } from '../cli/terminal.js';

/** Calls with OpenAI's own client, and gives the permit, with the body that the provider was sent, if any. */
function callerOf({ client, upstream }) {
  const openai = new OpenAI({ baseURL: `${client.url}/v1`, apiKey: client.token, maxRetries: 0 });
  return async (fields = {}, { subject = 'user:ada', context = undefined } = {}) => {
    const before = upstream.calls.length;
    const headers = { 'x-keel-subject': subject, 'x-keel-context': context && JSON.stringify(context) };
    const reply = await openai.chat.completions
      .create(chatRequest(fields), { headers })
      .asResponse()
      .then(
        async (response) => (await response.text()) && response,
        (error) => error,
      );
    const permit = await permitOf(client, reply);
    return { permit, outcome: permit.reason_code, sent: upstream.calls[before]?.json };
  };
}

const ALLOWED = { outcome: 'policy.allow', sent: expect.any(Object) };
const refused = (outcome) => ({ outcome, sent: undefined });
const saying = (content) => ({ messages: [{ role: 'user', content }] });
const clockIn = (hours) => new Date(Date.now() + hours * 3_600_000).toISOString().slice(11, 16);
const EVERY_DAY = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'];

/** Calls until one is not allowed as it was asked for, and gives them all. */
async function untilChanged(call, most, model = 'gpt-4o-mini') {
  const results = [];
  while (results.length < most && (results.length === 0 || results.at(-1).sent?.model === model))
    results.push(await call(results.length));
  return results;
}

const warned = ({ permit }) =>
  (permit.warnings ?? []).some(({ code }) => code === 'budget.threshold_warning');

const TEMPLATES = {
  async 'model-allowlist'(use) {
    const call = await use();
    expect(await call({ model: 'openai/gpt-4o-mini-2024-07-18' })).toMatchObject(ALLOWED);
    expect(await call({ model: 'gpt-4o' })).toMatchObject(refused('policy.model_not_allowed'));
  },
  async 'daily-budget-per-agent'(use) {
    const call = await use({ cap_micros: 1000, warn_pct: 50 });
    const results = await untilChanged(() => call(), 10);
    expect(results.at(-1)).toMatchObject(refused('budget.daily_cap_exceeded'));
    expect([results[0], results.at(-2)].map(warned)).toEqual([false, true]);
    expect(await call({}, { subject: 'user:bo' })).toMatchObject(ALLOWED);
  },
  async 'free-tier'(use) {
    const call = await use({ cap_micros: 1000, max_requests: 100 });
    const free = { context: { account_tier: 'free' } };
    expect(await call({ model: 'gpt-4o' }, free)).toMatchObject(refused('policy.model_not_allowed'));
    expect((await call({ max_tokens: 900 }, free)).sent.max_tokens).toBe(512);
    expect((await untilChanged(() => call({}, free), 10)).at(-1)).toMatchObject(
      refused('budget.daily_cap_exceeded'),
    );
    expect(
      await call({ model: 'gpt-4o', max_tokens: 900 }, { context: { account_tier: 'paid' } }),
    ).toMatchObject({
      sent: { max_tokens: 900 },
    });
    const hurried = await use({ max_requests: 1 });
    expect([await hurried({}, free), await hurried({}, free)]).toMatchObject([
      ALLOWED,
      refused('budget.rate_limit_throttled'),
    ]);
  },
  async 'business-hours'(use) {
    const open = await use({ days: EVERY_DAY, from: clockIn(-1), to: clockIn(1) });
    expect(await open()).toMatchObject(ALLOWED);
    const closed = await use({ days: EVERY_DAY, from: clockIn(1), to: clockIn(2) });
    expect(await closed()).toMatchObject(refused('policy.outside_schedule'));
  },
  async 'review-above-cost'(use) {
    const call = await use();
    expect(await call({ model: 'gpt-4o', max_tokens: undefined })).toMatchObject(ALLOWED);
    expect(await call({ model: 'gpt-4o', max_tokens: 16_000, n: 8 })).toMatchObject(
      refused('policy.review_required'),
    );
  },
  async 'output-cap'(use) {
    const call = await use();
    const capOf = async (max_tokens) => {
      const { sent } = await call({ max_tokens });
      return sent.max_tokens ?? sent.max_completion_tokens;
    };
    expect([await capOf(5000), await capOf(undefined), await capOf(10)]).toEqual([1024, 1024, 10]);
  },
  async 'monthly-budget-with-downgrade'(use) {
    const call = await use({ cap_micros: 11_000, warn_pct: 30, downgrade_pct: 60 });
    const dear = () => call({ model: 'gpt-4o' });
    const results = await untilChanged(dear, 10, 'gpt-4o');
    expect(results.map(({ sent }) => sent.model)).toEqual(['gpt-4o', 'gpt-4o', 'gpt-4o-mini']);
    expect(results.slice(0, 2).map(warned)).toEqual([false, true]);
    expect((await untilChanged(dear, 30)).at(-1)).toMatchObject(refused('budget.monthly_cap_exceeded'));
  },
  async 'runaway-agent'(use) {
    const call = await use({ max_requests: 7 });
    const repeats = await untilChanged(() => call(), 10);
    expect(repeats).toMatchObject([...Array(5).fill(ALLOWED), refused('policy.loop_detected')]);
    const varied = await untilChanged(
      (index) => call(saying(['Name a river.', 'Who wrote Emma?', 'Define entropy.'][index])),
      3,
    );
    expect(varied).toMatchObject([ALLOWED, ALLOWED, refused('budget.rate_limit_throttled')]);
  },
  async 'redact-contact-details'(use) {
    const call = await use();
    const { sent } = await call(saying('Write to ada@lovelace.dev or ring +44 20 7946 0958 today.'));
    expect(sent.messages[0].content).toMatch(/^Write to [^@]+ or ring \D+ today\.$/);
  },
};

/** Each has a server with a tool of this name and one called `other`. */
const TOOL_TEMPLATES = {
  'tool-approval-above-amount': [
    'payments__refund',
    [
      [{ amount: 100 }, 'allow'],
      [{ amount: 100.5 }, 'review'],
      [{ amount: '5' }, 'review'],
      [{}, 'review'],
    ],
  ],
  'tool-only-below-folder': [
    'files__write_file',
    [
      [{ path: '/srv/project/a' }, 'allow'],
      [{ path: '/srv/project/../a' }, 'deny'],
      [{ path: 'a' }, 'deny'],
      [{ file: '/srv/project/a' }, 'deny'],
      [{ path: '/srv/project/a', destination: '/a' }, 'deny'],
    ],
    { tools: ['write_file'] },
  ],
  'tool-rate-limit': [
    'mail__send_email',
    [
      [{}, 'allow'],
      [{}, 'throttle'],
    ],
    { max_requests: 1 },
  ],
};

describe('the template', () => {
  test.each(Object.keys(TOOL_TEMPLATES))('%s', async (id) => {
    const [name, calls, parameter_overrides] = TOOL_TEMPLATES[id];
    const [server, tool] = name.split('__');
    const setting = await governed();
    const { project } = setting;
    await serveMcp(project, server, { tools: { [tool]: ECHO, other: ECHO } });
    const path = `/v1/projects/${project.id}/apply-policy-template/${id}`;
    expect((await succeeded(project.owner.post(path, { parameter_overrides }))).warnings).toEqual([]);

    expect(await callerOf(setting)()).toMatchObject(ALLOWED);
    expect((await callTool(project, server, 'other')).status).toBe(200);
    for (const [args, decision] of calls)
      expect((await callTool(project, server, tool, args)).body.decision.decision).toBe(decision);
  });

  test.each(Object.keys(TEMPLATES))('%s', async (id) => {
    await TEMPLATES[id](async (parameter_overrides = {}) => {
      const setting = await governed();
      const { project } = setting;
      const path = `/v1/projects/${project.id}/apply-policy-template/${id}`;
      expect((await succeeded(project.owner.post(path, { parameter_overrides }))).warnings).toEqual([]);
      return callerOf(setting);
    });
  });

  test('list has none that is not tried here', async () => {
    const { items } = await succeeded(sharedOwner().get('/v1/policy-templates'));
    expect(items.map(({ id }) => id).sort()).toEqual(Object.keys({ ...TEMPLATES, ...TOOL_TEMPLATES }).sort());
  });
});

/** Writes as much as it may in every choice, and bills for that. */
function answerAtLength({ json }, response) {
  const { model, n = 1, max_tokens = 100 } = json;
  const message = { role: 'assistant', content: 'Hello' };
  const choices = Array.from({ length: n }, (_, index) => ({ index, message, finish_reason: 'length' }));
  const usage = { prompt_tokens: 10, completion_tokens: n * max_tokens, total_tokens: 10 + n * max_tokens };
  sendJson(response, { id: 'chatcmpl-1', object: 'chat.completion', model, choices, usage });
}

test('the starter file', async () => {
  const setting = await governed({ answer: answerAtLength });
  const terminal = ownersTerminal(setting.project);
  await terminal.keel('init');
  const starter = readFileSync(join(terminal.folder, 'keel.yaml'), 'utf8');
  terminal.write('keel.yaml', starter.replace('  openai:\n', `$&    base_url: ${setting.upstream.url}/v1\n`));
  expect(await terminal.run('apply --no-test', { env: { OPENAI_API_KEY: PROVIDER_KEY } })).toMatchObject({
    code: 0,
    stderr: '',
  });
  const call = callerOf(setting);

  expect(await call({ model: 'fast' })).toMatchObject({ sent: { model: 'gpt-4o-mini' } });
  expect(await call({ model: 'gpt-4o-2024-08-06' })).toMatchObject(ALLOWED);
  expect(await call({ model: 'o1' })).toMatchObject(refused('policy.model_not_allowed'));

  const tools = [{ type: 'function', function: { name: 'send_payment', parameters: { type: 'object' } } }];
  expect(await call({ ...saying('hi'), tools, max_tokens: undefined })).toMatchObject(ALLOWED);
  const large = { model: 'gpt-4o', max_tokens: 16_000 };
  expect(await call({ ...large, n: 40 })).toMatchObject(refused('policy.review_required'));

  const hurried = await Promise.all(Array.from({ length: 61 }, () => call({}, { subject: 'agent:hurried' })));
  expect(hurried.filter(({ outcome }) => outcome !== 'policy.allow')).toMatchObject([
    { outcome: 'budget.rate_limit_throttled' },
  ]);

  const free = { subject: 'user:bo', context: { tier: 'free' } };
  const ofFreeUser = await untilChanged(() => call(large, free), 10, 'gpt-4o');
  expect(ofFreeUser.at(-1)).toMatchObject(refused('budget.daily_cap_exceeded'));
  expect(await call(large, { ...free, subject: 'user:cy' })).toMatchObject(ALLOWED);
  expect(await call(large, { subject: 'user:bo' })).toMatchObject(ALLOWED);

  const ofMonth = await untilChanged(() => call({ ...large, n: 30 }), 30, 'gpt-4o');
  expect(ofMonth.at(-1)).toMatchObject(refused('budget.monthly_cap_exceeded'));
  expect([ofMonth[0], ofMonth.at(-2)].map(warned)).toEqual([false, true]);
});
