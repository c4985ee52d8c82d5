import { describe, expect, test } from 'vitest';
import { policyDocumentSchema } from '../document.js';
import { Traffic } from './traffic.js';
import { ValueSet } from './value-set.js';
import { keyWarnings, policyWarnings } from './warnings.js';

const [TEXT, NUMBER] = [{ type: 'string' }, { type: 'number' }];
const takes = (properties, more = {}) => ({ type: 'object', properties, ...more });
const server = (schemas, priceMicros = 0) => ({
  tools: new Map(Object.entries(schemas).map(([name, inputSchema]) => [name, { inputSchema, priceMicros }])),
  prompts: new Set(['greet']),
});
const SERVERS = new Map([
  ['pay', server({ refund: takes({ amount: NUMBER, reason: TEXT }), search: takes({ query: TEXT }) }, 100)],
  [
    'files',
    server({
      write: takes({ path: TEXT }),
      read_many: takes({ paths: { type: 'array', items: TEXT } }),
      edit: takes(
        { edits: { anyOf: [{ type: 'array', items: { $ref: '#/$defs/Edit' } }, { type: 'null' }] } },
        { $defs: { Edit: takes({ line: { type: 'integer' } }) } },
      ),
      search: { type: 'object' },
      nested: takes({ self: { $ref: '#/properties/self' } }),
    }),
  ],
]);
const OFFLINE = {
  providers: ['openai'],
  operations: ['generate.text'],
  models: new ValueSet([]),
  aliases: new Map(),
};
const traffic = new Traffic([
  { kind: 'model', provider: 'openai', model: 'gpt-4o', tools: ['Bash'], attrs: {} },
  {
    kind: 'tool',
    provider: 'mcp',
    model: 'pay__refnud',
    tools: ['pay__refnud'],
    attrs: { server: 'pay', tool: 'refnud' },
  },
]);
const KNOWN = { ...OFFLINE, servers: SERVERS, project: { keys: [], traffic } };

const is = (field, op, value = undefined) => ({ field, op, value });
const all = (...parts) => ({ all: parts });
const [PAY, FILES, MCP] = [
  is('attrs.server', 'eq', 'pay'),
  is('attrs.server', 'eq', 'files'),
  is('kind', 'eq', 'tool'),
];
const named = (name) => is('attrs.tool', 'eq', name);
const LARGE = is('arguments.amount', 'gt', 100);
const outside = (field) => ({ not: is(field, 'within_folder', '/project') });
const rate = (condition, per = undefined) => ({
  if: condition,
  action: 'throttle_if_rate_exceeds',
  params: { window_seconds: 60, max_requests: 5, per },
});
const budget = (condition) => ({
  if: condition,
  action: 'deny_if_cost_exceeds',
  params: { window: 'daily', cap_micros: 5000, per: 'attrs.server' },
});
const denying = (denied, condition = all()) => ({
  if: condition,
  action: 'deny_if_tool_in',
  params: { denied },
});
const allowing = (allowed, condition = all()) => ({
  if: condition,
  action: 'deny_if_tool_not_in',
  params: { allowed },
});

const warningsOf = (given, known = KNOWN) =>
  policyWarnings(
    policyDocumentSchema.parse({ rules: [given.action ? given : { if: given, action: 'deny' }] }).rules,
    known,
  );
const one = (path, text) => [{ path: `rules[0].${path}`, message: expect.stringContaining(text) }];

test.each([
  [all(PAY, is('model', 'matches_model', 'gpt-4o')), 'if.all', 'model applies only to model calls'],
  [
    { any: [PAY, all(is('token_estimate', 'gt', 5), is('arguments.reason', 'exists'))] },
    'if.any[1].all',
    'never holds',
  ],
  [all(is('kind', 'eq', 'model'), is('arguments.reason', 'exists')), 'if.all', 'only in MCP calls'],
  [is('kind', 'eq', 'mcp'), 'if.value', '"model" or "tool"'],
  [is('provider', 'eq', 'mcp'), 'if.value', 'test kind for "tool"'],
  [is('model', 'eq', 'pay__refund'), 'if.value', 'is an MCP tool'],
  [
    { if: PAY, action: 'constrain_max_output_tokens', params: { cap_tokens: 5 } },
    'action',
    'only to model calls',
  ],
  [is('attrs.server', 'neq', 'pay'), 'if.field', 'every model call meets this too'],
  [
    all(is('subject.type', 'eq', 'agent'), { not: named('refund') }),
    'if.all[1].not.field',
    'every model call',
  ],
  [{ logic: { '!=': [{ var: 'attrs.server' }, 'pay'] } }, 'if.logic', 'every model call'],
  [is('attrs.server', 'eq', 'pya'), 'if.value', 'Did you mean "pay"?'],
  [is('attrs.tool', 'in', ['write', 'refnud']), 'if.value[1]', 'Did you mean "refund"?'],
  [named('pay__refund'), 'if.value', 'attrs.server for "pay" and attrs.tool for "refund"'],
  [is('attrs.prompt', 'eq', 'great'), 'if.value', 'Did you mean "greet"?'],
  [is('action.name', 'eq', 'refund'), 'if.value', 'is "mcp.tool.call". Test attrs.tool for "refund".'],
  [
    is('action.name', 'in', ['pay__refund']),
    'if.value[0]',
    'attrs.server for "pay" and attrs.tool for "refund"',
  ],
  [is('action.name', 'neq', 'greet'), 'if.value', 'is "mcp.prompt.get". Test attrs.prompt for "greet".'],
  [is('attrs.operation', 'eq', 'refund'), 'if.value', 'Test attrs.tool for "refund".'],
  [
    all(named('refund'), is('arguments.amuont', 'exists'), is('arguments.amuont', 'gt', 1)),
    'if.all[1].field',
    '"amount"?',
  ],
  [all(FILES, named('refund')), 'if', '"files" has no tool called "refund"'],
  [is('tools', 'contains', 'pay__refund2'), 'if.value', 'Did you mean "refund"?'],
  [denying(['refund']), 'params.denied[0]', 'write "pay__refund"'],
  [denying(['pay__delete*']), 'params.denied[0]', 'has no tool called "delete*"'],
  [denying(['git__*']), 'params.denied[0]', 'no MCP server called "git"'],
  [allowing(['Bash'], MCP), 'params.allowed[0]', 'Write <server>__<tool>'],
  [allowing(['files__*']), 'action', 'as a recent one did "Bash"'],
  [all(named('refund'), is('arguments.amuont', 'gt', 1)), 'if.all[1].field', 'Did you mean "amount"?'],
  [
    all(named('edit'), is('arguments.edits.line', 'eq', 1)),
    'if.all[1].field',
    '"files__edit" has no arguments.edits.line',
  ],
  [all(named('edit'), is('arguments.edits.*.lnie', 'eq', 1)), 'if.all[1].field', 'Did you mean "line"?'],
  [all(PAY, LARGE), 'if.all[1].field', 'every call to "pay__search"'],
  [all(named('refund'), is('arguments.amount', 'eq', '5')), 'if.all[1].field', 'has the type number'],
  [
    all(named('read_many'), is('arguments.paths', 'ends_with', '.env')),
    'if.all[1].field',
    'write arguments.paths.*',
  ],
  [all(named('write'), is('arguments.path', 'starts_with', '/etc')), 'if.all[1].value', 'within_folder'],
  [all(named('write'), is('arguments.path', 'eq', '/etc/*')), 'if.all[1].value', 'plain character'],
  [rate(all(PAY, named('refund'))), 'params.per', 'Set per to "tool"'],
  [rate(named('refund'), 'subject'), 'params.per', 'model calls and other tools use it up'],
  [rate(is('tools', 'contains', 'pay__refund')), 'params.per', 'Set per to "tool"'],
  [rate(named('refund'), 'attrs.server'), 'params.per', 'other tools use it up'],
  [rate(all(PAY, named('search')), 'attrs.tool'), 'params.per', 'Two servers have a tool called "search"'],
  [rate(all(), 'attrs.tool'), 'params.per', 'also holds them all to one count'],
  [budget(FILES), 'action', 'No tool that this rule picks has a price'],
])('warns of %j', (rule, path, text) => {
  expect(warningsOf(rule)).toEqual(one(path, text));
});

test.each([
  all(PAY, named('refund'), LARGE),
  all(is('tools', 'contains', 'pay__refund'), LARGE),
  all(is('arguments.amount', 'exists'), LARGE),
  all(PAY, is('arguments.query', 'contains', 'SELECT *')),
  all(FILES, named('write'), outside('arguments.path')),
  all(named('read_many'), outside('arguments.paths')),
  all(named('read_many'), is('arguments.paths.*', 'eq', 'a'), is('arguments.paths.*', 'eq', 'b')),
  all(named('edit'), is('arguments.edits.0.line', 'gt', 1)),
  all(FILES, named('search'), is('arguments.any.thing', 'gt', 1)),
  all(named('nested'), is('arguments.self.x', 'eq', 1)),
  { any: [all(named('refund'), LARGE), all(named('write'), outside('arguments.path'))] },
  { any: [is('model', 'matches_model', 'gpt-4o'), named('refund')] },
  all(is('attrs.operation', 'eq', 'mcp.resource.read'), {
    not: is('arguments.uri', 'within_folder', 'file:///a'),
  }),
  all(FILES, is('arguments.uri', 'contains', 'secret')),
  all(is('action.name', 'eq', 'mcp.prompt.get'), is('arguments.topic', 'eq', 'x')),
  all(MCP, is('attrs.server', 'neq', 'pay')),
  all(PAY, is('attrs.tool', 'not_in', ['search'])),
  all(is('action.name', 'eq', 'mcp.tool.call'), is('attrs.server', 'neq', 'pay')),
  denying(['pay__*', 'files__wr*', 'Bash', 'mcp__git__push', 'fi*']),
  allowing(['files__*'], MCP),
  rate(all(PAY, named('refund')), 'attrs.tool'),
  rate(all(PAY, named('search')), 'tool'),
  rate(PAY, 'attrs.server'),
  rate(MCP, 'kind'),
  budget(PAY),
  { if: named('refund'), action: 'deny_if_loop_detected', params: { window_seconds: 60, max_repeats: 2 } },
])('has nothing to say of %j, with or without a project', (rule) => {
  expect([warningsOf(rule), warningsOf(rule, OFFLINE)]).toEqual([[], []]);
});

describe('where the tools are not known', () => {
  test('a comparison that a missing argument meets needs a tool', () => {
    expect(warningsOf(LARGE, OFFLINE)).toEqual(one('if.field', 'whatever its tool'));
  });
});

describe('beside a server whose tools are not known', () => {
  const SILENT = {
    ...KNOWN,
    servers: new Map([
      ['pay', SERVERS.get('pay')],
      ['git', undefined],
    ]),
  };
  const ADDING = { ...SILENT, serversBeingAdded: new Set(['git']) };
  const GIT = is('attrs.server', 'eq', 'git');
  const messagesOf = (rule, known) => warningsOf(rule, known).map(({ message }) => message);

  test.each([
    [named('refnud'), 'Did you mean "refund"? The tools of "git" are not known yet.'],
    [
      { logic: { '==': [{ var: 'attrs.tool' }, 'refnud'] } },
      '"refund"? The tools of "git" are not known yet.',
    ],
    [is('attrs.prompt', 'eq', 'great'), 'Did you mean "greet"? The prompts of "git" are not known yet.'],
    [is('arguments.ammount', 'gt', 1), 'Did you mean "amount"? The tools of "git" are not known yet.'],
    [
      all(named('refund'), is('arguments.ammount', 'gt', 1)),
      '"amount"? The tools of "git" are not known yet.',
    ],
  ])('the near miss in %j is warned of', (rule, text) => {
    for (const known of [SILENT, ADDING])
      expect(messagesOf(rule, known)).toEqual([expect.stringContaining(text)]);
  });

  test.each([named('push'), is('arguments.branch', 'eq', 'main'), is('arguments.count', 'eq', 1)])(
    'the new name in %j is warned of, unless that server is being added',
    (rule) => {
      expect(messagesOf(rule, SILENT)).toEqual([expect.stringContaining('"git" are not known yet')]);
      expect(messagesOf(rule, ADDING)).toEqual([]);
    },
  );

  test.each([
    all(PAY, named('push')),
    all(PAY, named('refund'), is('arguments.branch', 'eq', 'main')),
    all(is('tools', 'contains', 'pay__refund'), is('arguments.branch', 'eq', 'main')),
    { any: [all(GIT, named('pull')), all(PAY, named('push'))] },
    all(PAY, LARGE),
  ])('%j names another server, and is warned of as ever', (rule) => {
    for (const known of [SILENT, ADDING])
      expect(messagesOf(rule, known)).toEqual([expect.not.stringContaining('not known yet')]);
  });

  test.each([
    all(GIT, named('push'), LARGE),
    all(GIT, { any: [named('refunds'), is('arguments.amounts', 'eq', 1)] }),
    all(MCP, { not: all(GIT, named('push')) }),
    all(is('tools', 'contains', 'git__push'), is('arguments.branch', 'eq', 'main')),
  ])('%j names that server, which may have anything', (rule) => {
    const alone = { ...KNOWN, servers: new Map([['git', undefined]]) };

    expect([SILENT, ADDING, alone].flatMap((known) => messagesOf(rule, known))).toEqual([]);
  });

  test('a budget is called idle only if it cannot pick that server', () => {
    const known = {
      ...KNOWN,
      servers: new Map([
        ['files', SERVERS.get('files')],
        ['git', undefined],
      ]),
    };

    expect(warningsOf(budget(FILES), known)).toEqual(one('action', 'has a price'));
    expect(warningsOf(budget(MCP), known)).toEqual([]);
  });
});

test("callers' own action is not taken for the tool of that name", () => {
  const traffic = new Traffic([{ kind: 'model', action: { name: 'refund' } }]);

  expect(warningsOf(is('action.name', 'eq', 'refund'), { ...KNOWN, project: { keys: [], traffic } })).toEqual(
    [],
  );
});

test("callers' own attribute called server is not taken for an MCP server", () => {
  const known = {
    ...KNOWN,
    project: { keys: [], traffic: new Traffic([{ kind: 'model', attrs: { server: 'eu' } }]) },
  };

  expect(warningsOf(all(is('attrs.server', 'neq', 'us'), is('token_estimate', 'gt', 5)), known)).toEqual([]);
});

test("a key's tools are held against the project's", () => {
  expect(keyWarnings({ tools: ['pay__*', 'file__*', '*'] }, KNOWN)).toEqual([
    { path: 'tools[1]', message: expect.stringContaining('Did you mean "files"?') },
  ]);
});
