import { createHash } from 'node:crypto';
import { waitForUpdate } from '@pydantic/genai-prices';
import { describe, expect, test } from 'vitest';
import { governed, permitOf } from '../support/calls.js';
import { succeeded } from '../support/client.js';
import { catalogue, listed, priceList } from '../support/price-lists.js';
import { createProject } from '../support/project.js';
import { COST_MICROS, chatRequest, sendJson } from '../support/upstream.js';

const at = (project, path) => `/v1/projects/${project.id}/${path}`;
const load = (project, text, more = {}) => project.owner.post(at(project, 'price-lists'), { text, ...more });
const lookUp = (project, model, provider = 'openai') =>
  succeeded(project.owner.get(at(project, `models/lookup?${new URLSearchParams({ provider, model })}`)));
const inputRate = async (...named) => (await lookUp(...named)).usd_micros?.per_million_tokens.input;
const priceEvents = async (project) =>
  (await succeeded(project.owner.get(`/v1/governance/events?project_id=${project.id}&category=budget`)))
    .items;

/** Of a call that uses 1,000 tokens in and 100 out. */
async function costOfCall({ client }) {
  const reply = await client.post('/v1/chat/completions', chatRequest({ max_tokens: 100 }));
  return (await permitOf(client, reply)).actual_cost_usd_micros;
}

describe('seeing prices', () => {
  test('a model is shown with its rates, steps, fees, multipliers and limits', async () => {
    expect(await lookUp(await createProject(), 'gemini-2.5-pro', 'google')).toMatchObject({
      source: 'list',
      usd_micros: { per_million_tokens: { input: 1_250_000, output: 10_000_000 }, per_web_search: 35_000 },
      long_context: [{ above_tokens: 200_000, usd_micros: { per_million_tokens: { input: 2_500_000 } } }],
      multipliers: { service_tier: { flex: 0.5, priority: 1.8 } },
      searches_billed_per: 'prompt',
      context_window: 1_048_576,
      max_output_tokens: 65_536,
      accepts: { thinking: 'budget' },
    });
  });

  test('a model that is charged by the hour is not shown as free by the token', async () => {
    const { usd_micros } = await lookUp(await createProject(), 'whisper-1');
    expect([usd_micros.per_million_tokens, usd_micros.per_audio_hour]).toEqual([undefined, 360_000]);
  });

  test('an unlisted model shows what would be assumed, or that it has no price', async () => {
    const project = await createProject();
    expect(await lookUp(project, 'gpt-6.3-astra')).toMatchObject({
      source: 'assumed',
      assumed_from: 'gpt-6-astra',
    });
    expect(await lookUp(project, 'mystery-1')).toMatchObject({ source: 'none', usd_micros: null });
  });

  test("the list holds the project's providers, under their own names, a page at a time", async () => {
    const project = await createProject();
    const azure = { kind: 'azure', raw_key: 'k'.repeat(20), base_url: 'http://127.0.0.1:9' };
    await succeeded(project.owner.put(at(project, 'providers/europe/key'), azure));
    const page = (query) => succeeded(project.owner.get(at(project, `models?search=GPT-5.4+pro&${query}`)));
    expect(await page('')).toMatchObject({
      items: [{ provider: 'europe', model: 'gpt-5.4-pro', source: 'list' }],
      next_cursor: null,
    });
    const search = (query) =>
      succeeded(project.owner.get(at(project, `models?provider=xai&search=grok-3${query}`)));
    const [whole, first] = [await search(''), await search('&limit=3')];
    const rest = await search(`&cursor=${first.next_cursor}`);
    expect([first.items.length, [...first.items, ...rest.items]]).toEqual([3, whole.items]);
  });
});

test('a price for the unlisted models, with limits, is applied from keel.yaml and leaves list prices alone', async () => {
  const project = await createProject();
  const price = { per_million_tokens: { input: 3, output: 15 }, per_x_search: 0.01, max_output_tokens: 9000 };
  const apply = (given) =>
    project.owner.post(at(project, 'apply-config'), {
      config: { version: 1, prices: { 'openai/*unlisted': given } },
    });
  await succeeded(apply(price));
  expect(await lookUp(project, 'mystery-1')).toMatchObject({
    source: 'project',
    project_price: '*unlisted',
    usd_micros: { per_x_search: 10_000, per_web_search: 10_000 },
    max_output_tokens: 9000,
  });
  expect(await lookUp(project, 'gpt-4o-mini')).toMatchObject({ source: 'list', max_output_tokens: 16_384 });
  expect((await succeeded(apply(price))).changes).toEqual([]);
  expect((await succeeded(apply({ ...price, max_output_tokens: undefined }))).changes).toHaveLength(1);
  expect((await lookUp(project, 'mystery-1')).max_output_tokens).toBeNull();
  expect((await apply({ context_window: 1000 })).body.error.message).toContain('needs at least one rate');
});

test.each([
  ['gpt-4o', { type: 'web_search' }, { type: 'web_search_call' }, 10_000],
  ['gpt-4o', { type: 'web_search_preview' }, { type: 'web_search_call' }, 25_000],
  ['gpt-5', { type: 'web_search_preview' }, { type: 'web_search_call' }, 10_000],
  [
    'gpt-5',
    { type: 'code_interpreter', container: { type: 'auto', memory_limit: '64g' } },
    { type: 'code_interpreter_call', container_id: 'c1' },
    1_920_000,
  ],
])('on %s, one use of %j is held for and charged at its own fee', async (model, tool, item, micros) => {
  const output = [{ id: 'i1', status: 'completed', ...item }];
  const usage = { input_tokens: 0, output_tokens: 0 };
  const { client } = await governed({
    answer: (_, response) => sendJson(response, { id: 'resp_1', model, status: 'completed', output, usage }),
  });
  const request = { model, input: 'Hi', tools: [tool], max_tool_calls: 1, max_output_tokens: 16 };
  const permit = await permitOf(client, await client.post('/v1/responses', request));
  expect(permit.actual_cost_usd_micros).toBe(micros);
  expect(permit.projected_cost.amount_micros).toBeGreaterThan(micros);
});

describe('loading a list', () => {
  const NEWER = priceList(
    listed('gpt-4o-mini', 1, 2),
    listed('gpt-6.3-astra', 8, 40, { context_window: 2_000_000 }),
  );

  test("it prices one project's calls until it is reset, and both are on the chain", async () => {
    const [ours, theirs] = await Promise.all([governed(), governed()]);
    const { project } = ours;
    const digest = `sha256:${createHash('sha256').update(NEWER).digest('hex')}`;
    const loaded = await succeeded(
      load(project, NEWER, { source: 'https://ann:hunter2@example.test/data.json?key=hunter2' }),
    );
    expect(loaded.changes).toContainEqual({
      provider: 'openai',
      model: 'gpt-4o-mini',
      change: 'changed',
      before: { input: 150_000, output: 600_000 },
      after: { input: 1_000_000, output: 2_000_000 },
    });
    expect([await costOfCall(ours), await costOfCall(theirs)]).toEqual([1200, COST_MICROS]);
    expect(await lookUp(project, 'gpt-4o-mini')).toMatchObject({
      context_window: 128_000,
      multipliers: { service_tier: { priority: 1.667 } },
    });
    expect(await lookUp(project, 'gpt-6.3-astra')).toMatchObject({
      source: 'loaded_list',
      context_window: 2_000_000,
    });
    expect([await inputRate(project, 'gpt-4o'), await inputRate(project, 'gpt-6.3-astra', 'azure')]).toEqual([
      2_500_000, 8_000_000,
    ]);

    await succeeded(project.owner.delete(at(project, 'price-lists')));
    await succeeded(project.owner.delete(at(project, 'price-lists')));
    expect(await costOfCall(ours)).toBe(COST_MICROS);
    const events = await priceEvents(project);
    expect(JSON.stringify(events)).not.toContain('hunter2');
    expect(events).toMatchObject([
      { event_type: 'price.list_reset', payload: { digests: [digest], removed: 1 } },
      {
        event_type: 'price.list_loaded',
        payload: { digest, source: 'https://example.test/data.json', models: 2, added: 1, changed: 1 },
      },
    ]);
  });

  test('the whole published list loads, however it was saved, and changes nothing that ships', async () => {
    const project = await createProject();
    const text = JSON.stringify(await waitForUpdate(), null, 2);
    const loaded = await succeeded(load(project, `\ufeff${text.replaceAll('\n', '\r\n')}`));
    expect(loaded).toMatchObject({
      changes: [],
      skipped: [],
      digest: `sha256:${createHash('sha256').update(text).digest('hex')}`,
    });
    expect(loaded.models).toBeGreaterThan(1000);
  });

  test('a catalogue changes facts, tiers and families, beside a loaded list, and translation follows it', async () => {
    const { project, client, upstream } = await governed();
    await succeeded(load(project, NEWER));
    const rules = [
      { match: '^claude-haiku-4-5', max_output_tokens: 7000 },
      { providers: ['openai'], match: '^gpt-4o-mini', tiers: { priority: 3 } },
      { match: '^nimbus-', family: 'gpt-astra' },
    ];
    await succeeded(
      load(project, catalogue({ prices: { 'openai/house-1': { input_mtok: 5, output_mtok: 6 } }, rules })),
    );
    expect(await lookUp(project, 'gpt-4o-mini')).toMatchObject({
      usd_micros: { per_million_tokens: { input: 1_000_000 } },
      multipliers: { service_tier: { priority: 3 } },
    });
    expect((await lookUp(project, 'nimbus-1')).assumed_from).toBe('gpt-6-astra');
    expect((await lookUp(project, 'house-2')).assumed_from).toBe('house-1');
    await succeeded(
      client.post('/v1/chat/completions', chatRequest({ model: 'claude-haiku-4-5', max_tokens: undefined })),
    );
    expect(upstream.calls.at(-1).json.max_tokens).toBe(7000);
  });

  test('a dry run says what would change, and changes nothing', async () => {
    const project = await createProject();
    expect((await succeeded(load(project, NEWER, { dry_run: true }))).changes).toHaveLength(2);
    expect([await inputRate(project, 'gpt-4o-mini'), await priceEvents(project)]).toEqual([150_000, []]);
  });

  test('an entry that would make a paid model free, or whose pattern could stall, is left out and named', async () => {
    const project = await createProject();
    const odd = [listed('gpt-4o', 0, 0), listed('echo', 1, 1, { match: { regex: '(a+)\\1' } })];
    const sound = [listed('gpt-4o-mini', 1, 2), listed('a', 1, 1), listed('b', 1, 1)];
    const { skipped } = await succeeded(load(project, priceList(...odd, ...sound)));
    expect(skipped.map(({ model }) => model)).toEqual(['gpt-4o', 'echo']);
    expect(await inputRate(project, 'gpt-4o')).toBe(2_500_000);
  });

  test('a bad list is refused with its cause, and the loaded one stays', async () => {
    const project = await createProject();
    await succeeded(load(project, NEWER));
    for (const [text, cause] of [
      [' \n', 'is empty'],
      ['<!DOCTYPE html><title>Sign in</title>', 'a web page'],
      [NEWER.slice(0, 200), 'not valid JSON'],
      ['```json\n[]\n```', "unexpected token '`'"],
      ['[]', 'no model of any provider'],
      ['{"gpt-4o":{"input_cost_per_token":1}}', 'a list of providers'],
      [NEWER.replace('"input_mtok": 1,', '"input_mtok": 1, "input_mtok": 9,'), 'input_mtok'],
      [
        priceList(listed('gpt-4o', -1, 2)),
        'input_mtok (gpt-4o) of the price list: a price cannot be negative',
      ],
      [priceList(listed('gpt-4o', 2_500_000, 2)), 'cannot be over $10000'],
      [priceList(listed('gpt-4o', '2.50', 2)), 'expected a price in dollars'],
      [priceList(listed('gpt-4o', 2.5e-6, 1e-5)), 'under a hundredth'],
      [priceList(listed('gpt-6.9-astra', 10)), 'no price for output'],
      [catalogue({ prices: { 'openai/gpt-6.9-astra': { input_mtok: 10 } } }), 'no price for output'],
      [priceList(listed('a\0b', 1, 1)), 'control character'],
      [NEWER + ' '.repeat(8 * 2 ** 20), 'larger than 8 MiB'],
      [catalogue({}), 'no prices and no rules'],
      [catalogue({ format: 'keel.catalogue.v2' }), 'keel.catalogue.v1'],
      [catalogue({ rules: [{ match: '(' }] }), 'rules[0].match'],
      [catalogue({ rules: [{ max_tokens: 1 }] }), 'max_tokens'],
      [catalogue({ rules: [{ tiers: { priority: 0 } }] }), 'tiers.priority'],
      [catalogue({ rules: [{ prices: { input_mtok: 0 } }] }), 'rules[0].prices'],
      [catalogue({ prices: { 'nobody/x': { input_mtok: 1 } } }), 'expected provider/model'],
      [catalogue({ prices: { 'openai/gpt-4o': { input_mtok: 1 } } }), 'output is missing'],
    ]) {
      const { status, body } = await load(project, text);
      expect([status, body.error?.message]).toEqual([400, expect.stringContaining(cause)]);
    }
    expect([await inputRate(project, 'gpt-4o-mini'), (await priceEvents(project)).length]).toEqual([
      1_000_000, 1,
    ]);
  });
});
