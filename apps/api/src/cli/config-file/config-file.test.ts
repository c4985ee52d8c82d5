import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { SYNTAX, damaged, mistyped, outcomesOf } from '../../../../../test/support/damage.js';
import { StartupError } from '../../platform/errors.js';
import { checkFile, configToSend } from './config-file.js';
import { editorSchema } from './file-schema.js';
import { STARTER } from './starter.js';

const folder = mkdtempSync(join(tmpdir(), 'keel-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

function check(content) {
  writeFileSync(join(folder, 'keel.yaml'), content);
  return checkFile(join(folder, 'keel.yaml'));
}
const send = async (content, environment = { OPENAI_API_KEY: 'sk-1' }) =>
  configToSend(await check(content), environment);
const failuresOf = async (content) => (await check(content)).examples.map(({ failures }) => failures);

const utf16 = (text) => Buffer.from(text, 'utf16le');
const WINDOWS = [
  ['a byte-order mark and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['UTF-16 and CRLF', (text) => utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['big-endian UTF-16', (text) => utf16(`\ufeff${text}`).swap16()],
];

describe('the file that `keel init` writes', () => {
  const withOptionsOn = STARTER.replace(/^( *)# (?= |\w+:( \{|$))(?! {2}keel)/gm, '$1');

  test('is read, or refused with the place, whatever is mistyped in it or put for a value', async () => {
    const settings = withOptionsOn.replace(/^ *#.*\n/gm, '');
    const files = fc.oneof(mistyped(settings, SYNTAX), damaged(parse(settings)));
    const outcomes = await outcomesOf(files, 60, async (file) => {
      try {
        await send(file, { OPENAI_API_KEY: 'a', ANTHROPIC_API_KEY: 'b', GITHUB_TOKEN: 'c' });
        return 'read';
      } catch (error) {
        if (!(error instanceof StartupError)) throw error;
        expect(error.message).toMatch(/keel\.yaml(:\d+:\d+|, line \d+, column \d+): \S/);
        return 'refused';
      }
    });
    expect(outcomes).toEqual(['read', 'refused']);
  });

  test('passes its own examples, also with every option switched on', async () => {
    expect(await failuresOf(STARTER)).toEqual([[], [], [], []]);
    expect(await failuresOf(withOptionsOn)).toEqual([[], [], [], []]);
    expect(
      await send(withOptionsOn, { OPENAI_API_KEY: 'a', ANTHROPIC_API_KEY: 'b', GITHUB_TOKEN: 'c' }),
    ).toMatchObject({
      providers: { anthropic: { api_key: 'b' }, ollama: {} },
      models: { smart: { strategy: 'priority' } },
      prices: { 'ollama/*': {} },
      mcp_servers: { github: { headers: { Authorization: 'Bearer c' } } },
      limits: [{ downgrade: { at_pct: 90 } }, {}],
    });
  });

  test("suits the editor's schema, which needs nothing else and catches mistakes", () => {
    const valid = new Ajv({ strict: false, validateFormats: false }).compile(editorSchema());
    expect(valid(parse(withOptionsOn)), JSON.stringify(valid.errors)).toBe(true);
    for (const [right, wrong] of [
      ['version: 1', ''],
      ['window: daily', 'window: dayly'],
      ['max_requests', 'max_request'],
      ['${OPENAI_API_KEY}', 'sk-1'],
      ['decision: allow', 'decision: yes'],
    ])
      expect(valid(parse(STARTER.replace(right, wrong))), wrong).toBe(false);
  });

  test.each(WINDOWS)('reads the same with %s, down to the place of an error', async (_, save) => {
    const text = STARTER.replace(
      'name: Approved models',
      'name: Modèles\n    description: |\n      one\n      two',
    );
    expect(await send(save(text))).toEqual(await send(text));
    await expect(check(save('version: 1\nlimits:\n  - { usd: 1, window: dayly }'))).rejects.toThrow(
      ':3:15: ',
    );
  });
});

test("the manual's file passes its example", async () => {
  const manual = readFileSync(new URL('../../../../../docs/policy-as-code.md', import.meta.url), 'utf8');
  expect(await failuresOf(/```yaml\n(.*?)```/s.exec(manual)[1])).toEqual([[]]);
});

const BOMB = Array.from({ length: 30 }, (_, n) => `k${n + 1}: &k${n + 1} [*k${n}, *k${n}]`).join('\n');
const rule = (text) => `policies:\n  - name: P\n    rules:\n      - ${text}`;

test.each([
  [
    'limits:\n  - { usd: 1, window: dayly }',
    '3:15: limits[0].window: "dayly" is not a known window. Did you mean "daily"?',
  ],
  ['limits:\n  - window: daily', '3:5: limits[0].usd: is required'],
  ['limits:\n  - usd: 1,000\n    window: daily', '3:5: limits[0].usd: expected dollars'],
  ['limits:\n  - { usd: 1, window: request, warn_at_pct: 5 }', '3:15: limits[0].window: must be a period'],
  ['limits:\n  - usd: 0.10000000000000000001', '3:10: this number would not be read as it is written'],
  [
    'limits:\n  - { usd: 1, window: daily, warn_at_pct: 80% }',
    'received string. Write it with no quotes and no unit.',
  ],
  ['limits:\n  - usd: 007', '3:10: this number would not be read'],
  ['limits: [{ usd: 12,50, window: daily }]', '2:20: a comma ends a value'],
  ['limits:\u00a0[]\nmodels: {}', '2:8: this is a no-break space'],
  ['a: &a [1]\nmodels: { <<: *a }', '3:11: << merges only mappings'],
  [`a: &a 1\nb: [${'*a,'.repeat(1001)}]`, '3:3005: the file passes 1000 aliases'],
  [`? ${'k'.repeat(513)}\n: 1`, '2:3: this cannot be a key'],
  [`a: ${'['.repeat(5000)}`, 'this is nested more than 64 levels deep'],
  ['#'.repeat(262_144), 'keel.yaml is longer than 262144 characters'],
  ['limit: []', '2:1: limit: is not a known field. Did you mean "limits"?'],
  ['limits: []\nlimits: []', '3:1: this key is given twice'],
  ['limits:\n\t- usd: 1', '3:1: this is not valid YAML: Tabs'],
  ['---\nversion: 1', '2:1: a second document begins here'],
  ['models: !!set { a }', '2:9: this is not valid YAML'],
  ['models:\n  __proto__: openai/x', '3:3: this cannot be a key'],
  ['models:\n  fast: gpt-4o', '3:3: models.fast: expected provider/model'],
  [
    'models:\n  gpt-4.1:\n    targets: [{ provider: openai }]',
    '4:15: models["gpt-4.1"].targets[0].model: is required',
  ],
  ['prices:\n  a/b: { per_image: 1001 }', '3:10: prices["a/b"].per_image: must be at most $1000.00'],
  ['providers:\n  OpenAI: {}', '3:3: providers.OpenAI: expected a name of lower-case letters'],
  ['providers:\n  openai: {}', '3:3: providers.openai.api_key: is required'],
  ['providers:\n  openai: { api_key: ${K} }', '3:23: inside { } or [ ], put "${NAME}" in quotes'],
  ['providers:\n  own:\n    base_url: ${URL:-x}', '4:5: providers.own.base_url: expected ${NAME}'],
  ['providers:\n  own:\n    base_url: nowhere', '4:5: providers.own.base_url: expected an http or https URL'],
  [
    'policies:\n  - { name: A, rules: [] }\n  - { name: A, rules: [] }',
    '4:7: policies[1].name: is the name of an earlier',
  ],
  ['policies:\n  - { name: limits, rules: [] }', '3:7: policies[0].name: is kept for the section'],
  [
    rule('{ if: { all: [] }, action: denny }'),
    '5:28: policies[0].rules[0].action: "denny" is not a known action',
  ],
  [
    rule('{ if: { all: [] }, action: redact, params: { detectors: [x] } }'),
    '5:66: policies[0].rules[0].params.detectors[0]',
  ],
  [
    rule('{ if: { field: model, op: eq, value: "${M}" }, action: deny }'),
    'is filled in only under providers',
  ],
  [rule('{ if: { field: model, op: eq, value: “o1” }, action: deny }'), '5:46: this has a curly quote'],
  [
    'tests:\n  - { name: T, request: { model: o1 }, expect: { decision: allow } }',
    '3:27: tests[0].request.model: expected provider/model',
  ],
  ['models: &m { a: *m }', '2:17: no anchor of this name ends before here'],
  [`k0: &k0 x\n${BOMB}`, '15:12: with its aliases expanded, the file passes 20000 keys and values'],
  [
    `a: &a ${'x'.repeat(200_000)}\nb: *a\nc: *a`,
    '4:4: with its aliases expanded, the file passes 524288 characters',
  ],
  [`a: ${'['.repeat(70)}${']'.repeat(70)}`, '2:68: this is nested more than 64 levels deep'],
])('mistake %# is refused by its place and cause', async (text, message) => {
  await expect(check(`version: 1\n${text}\n`)).rejects.toThrow(message);
});

test.each([
  ['', '1:1: expected settings'],
  ['```yaml\nversion: 1\n```', '1:1: this is a Markdown fence'],
  ['models: {}', '1:1: version: must be the number 1'],
  ['# Later\nversion: 2\nnew_section: {}', '2:1: version: must be the number 1'],
  [Buffer.from('version: 1\n# Café', 'latin1'), 'line 2, column 6: this is not UTF-8'],
])('a file that is not of this format is refused: %#', async (content, message) => {
  await expect(check(content)).rejects.toThrow(message);
});

describe('secrets', () => {
  const withKey = (key) => `version: 1\nproviders:\n  openai:\n    api_key: ${key}\n`;

  test.each([
    ['in the file', withKey('sk-CANARY'), {}, '4:5: providers.openai.api_key: expected ${NAME}'],
    [
      'in a header',
      `${withKey('${K}')}    headers: { set: { x-token: CANARY } }`,
      {},
      '5:16: providers.openai.headers.set: a header',
    ],
    ['on a broken line', withKey('"sk-CANARY'), {}, 'this is not valid YAML'],
    [
      'with a space in it',
      withKey('${K}'),
      { K: 'sk-CANARY x' },
      '4:5: providers.openai.api_key: expected a key',
    ],
    [
      'that is not set',
      withKey('${K}'),
      { K: '' },
      '4:5: providers.openai.api_key: the environment variable K is not set',
    ],
  ])('a key %s is refused, and not repeated', async (_, text, environment, cause) => {
    const { message } = await send(text, environment).catch((error) => error);
    expect(message).toContain(cause);
    expect(message).not.toContain('CANARY');
  });

  test("a variable's value stays text, and loses the line ending of a Windows .env", async () => {
    const text = `${withKey('${K}')}    headers: { set: { x-a: "Bearer \${H}" } }`;
    expect((await send(text, { K: 'sk-1\r', H: '$& "}, b: ${K}' })).providers.openai).toEqual({
      api_key: 'sk-1',
      headers: { set: { 'x-a': 'Bearer $& "}, b: ${K}' } },
    });
  });
});

test('anchors and merges are read', async () => {
  const text = 'version: 1\nlimits:\n  - &a { usd: .5, window: daily }\n  - { <<: *a, window: weekly }';
  expect((await send(text)).limits).toEqual([
    { usd: 0.5, window: 'daily' },
    { usd: 0.5, window: 'weekly' },
  ]);
});

describe('examples', () => {
  const FILE = `version: 1
providers: { mine: { kind: openai, api_key: "\${UNSET}" } }
models: { both: { targets: [{ provider: own, model: m }, { provider: own, model: banned }] } }
prices: { own/*: { per_million_tokens: { input: 1, output: 2 } } }
policies:
  - { name: Off, enabled: false, rules: [{ if: { all: [] }, action: deny }] }
  - name: On
    rules:
      - { if: { field: model, op: eq, value: banned }, action: deny }
      - { if: { all: [] }, action: constrain_max_output_tokens, params: { cap_tokens: 1000 } }
      - { if: { all: [] }, action: throttle_if_rate_exceeds, params: { max_requests: 5, window_seconds: 60 } }
      - { if: { all: [] }, action: deny_if_loop_detected, params: { max_repeats: 2, window_seconds: 60 } }
      - { if: { all: [] }, action: deny_outside_schedule, params: { time_zone: UTC, days: [mon], from: "09:00", to: "17:00" } }
limits:
  - { usd: 1.005, window: daily, warn_at_pct: 50 }
  - { usd: 2, window: weekly, downgrade: { at_pct: 75, to: own/small } }
tests:
  - name: T
    `;
  const run = async (request, used, expected) =>
    (await failuresOf(`${FILE}request: {${request}}\n    used: {${used}}\n    expect: {${expected}}`))[0];
  const CALL = 'model: own/m, input_tokens: 3000, max_output_tokens: 1000';

  test.each([
    [CALL, '', 'decision: allow, max_output_tokens: 1000, warnings: []'],
    [CALL, 'usd: 1', 'decision: allow, warnings: [budget.threshold_warning]'],
    [CALL, 'usd: 1.000001', 'decision: deny, policy: limits, reason_code: budget.daily_cap_exceeded'],
    [CALL, 'usd: 1.6', 'decision: deny, reason_code: budget.model_downgraded'],
    [CALL, 'requests: 5', 'decision: throttle, policy: On'],
    [CALL, 'repeats: 2', 'decision: deny, reason_code: policy.loop_detected'],
    [`${CALL}, time: 2026-01-06T12:00:00Z`, '', 'decision: deny, reason_code: policy.outside_schedule'],
    ['model: mine/gpt-4o-mini', '', 'decision: allow'],
    ['model: mine/unlisted', '', 'decision: deny, reason_code: budget.pricing_unavailable'],
  ])('%s, having used {%s}, gets %s', async (request, used, expected) => {
    expect(await run(request, used, expected)).toEqual([]);
  });

  test('each expectation can fail, for each target of a virtual model', async () => {
    expect(await run('model: both', '', 'decision: allow')).toEqual([
      'own/banned: expected decision allow, got deny. A policy rule denies this request.',
    ]);
    const [failure] = await run(
      CALL,
      '',
      'decision: allow, reason_code: x, policy: On, max_output_tokens: 5, warnings: [w]',
    );
    expect(failure).toContain(
      'expected reason_code x, got policy.allow; expected policy On, got none; expected max_output_tokens 5, got 1000; expected warnings w, got none',
    );
  });
});

test("the edits in the manual are read, and only an edit's value takes a variable", async () => {
  const manual = readFileSync(join(import.meta.dirname, '../../../../../docs/virtual-models.md'), 'utf8');
  const file = (edit) => `version: 1\n${/```yaml\n(.*?)```/s.exec(manual)[1]}          - ${edit}\n`;
  const { models } = await send(file('{ op: set, field: user, value: "id-${TEAM}" }'), { TEAM: '7' });

  expect(models.smart.targets[0].edits.slice(-2)).toEqual([
    { op: 'rewrite', field: 'input', pattern: 'TICKET-(\\d+)', replacement: 'case $1' },
    { op: 'set', field: 'user', value: 'id-7' },
  ]);
  await expect(check(file('{ op: remove, field: "${TEAM}" }'))).rejects.toThrow('is filled in only under');
  await expect(check(file('{ op: remove, field: model }'))).rejects.toThrow(
    /keel.yaml:12:\d+: models.smart.targets\[0\].edits\[4\].field: model cannot be edited/,
  );
});

describe('MCP servers and tool calls', () => {
  const withServer = (entry) => `version: 1\nmcp_servers:\n  shop: ${JSON.stringify(entry)}\n`;
  const upstream_url = 'https://shop.example.test/mcp';

  test.each([
    [
      { upstream_url, headers: { 'X-Api-Key': 'literal' } },
      'shop.headers: a header that is named like a credential',
    ],
    [{ upstream_url: `${upstream_url}?a=1&apiKey=literal` }, 'shop.upstream_url: a password, or a parameter'],
    [
      { upstream_url: 'https://me:literal@shop.example.test' },
      'shop.upstream_url: a password, or a parameter',
    ],
    [{ local: '${NAME}' }, 'shop.local: ${NAME} is filled in only'],
    [{ local: 'files', upstream_url }, 'shop.upstream_url: is not a setting of a local server'],
    [{ trust_changes: true }, 'shop.upstream_url: is required, unless local is given'],
    [{ command: 'npx' }, 'shop.command'],
    [{ upstream_url, prices: { echo: -1 } }, 'shop.prices.echo: expected dollars'],
  ])('%j is refused', (entry, problem) => expect(check(withServer(entry))).rejects.toThrow(problem));

  test('a secret in a URL comes from the environment', async () => {
    expect(
      await send(withServer({ upstream_url: `${upstream_url}?key=\${KEY}` }), { KEY: 'k' }),
    ).toMatchObject({
      mcp_servers: { shop: { upstream_url: `${upstream_url}?key=k` } },
    });
  });

  test("an example is decided by its tool's arguments and price, and by no rule on models", async () => {
    const file = `${withServer({ upstream_url, prices: { report: 2 } })}policies:
  - name: Shop
    rules:
      - { if: { all: [] }, action: deny_if_model_not_in, params: { allowed: [gpt-4o] } }
      - if: { all: [{ field: attrs.tool, op: eq, value: refund }, { field: arguments.amount, op: gt, value: 100 }] }
        action: require_human_review
limits:
  - { usd: 1, window: daily }
tests:
  - { name: Small, request: { tool: shop__refund, arguments: { amount: 100 } }, expect: { decision: allow } }
  - { name: Large, request: { tool: shop__refund, arguments: { amount: 101 } }, expect: { decision: challenge } }
  - { name: Costly, request: { tool: shop__report }, expect: { decision: deny, policy: limits } }
  - { name: Wrong, request: { tool: shop__refund, arguments: { amount: 1 } }, expect: { decision: deny } }
`;
    expect(await failuresOf(file)).toEqual([
      [],
      [],
      [],
      [expect.stringContaining('shop__refund: expected decision deny, got allow')],
    ]);
    await expect(check(file.replace('tool: shop__report', 'tool: report'))).rejects.toThrow(
      'expected <server>__<tool>',
    );
    await expect(check(file.replace('tool: shop__report', '$&, input_tokens: 1'))).rejects.toThrow(
      'input_tokens: does not go with tool',
    );
  });
});
