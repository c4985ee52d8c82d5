import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { eventually, exportEvidence, instantBetween, underLoad } from '../support/evidence.js';
import { resign } from '../support/forgery.js';
import { governedProject } from '../support/history.js';
import { sharedOwner } from '../support/project.js';
import { answerChat } from '../support/upstream.js';
import { exportArgs, keelVerify, saved } from '../support/verifier.js';

const recordsOf = ({ bundle }) => bundle.records.map(({ permit, selected }) => [permit.id, selected]);

test('a window that cuts through a call verifies on both sides, and the two exports join', async () => {
  let held;
  const project = await governedProject(sharedOwner(), (call, response) =>
    call.json.user === 'slow' ? (held = () => answerChat(call, response)) : answerChat(call, response),
  );
  const before = await project.call();
  const slow = project.call({ user: 'slow' });
  await eventually(() => expect(held).toBeDefined());
  const cut = await instantBetween();
  const overtaking = await project.call();
  held();
  const across = await slow;
  const after = await project.call();

  const first = await exportEvidence(project.admin, { filters: { created_at_to: cut } });
  expect(recordsOf(first)).toEqual([
    [before, true],
    [across, true],
    [overtaking, false],
  ]);
  expect(first.bundle.chain_entries.at(-1)).toMatchObject({
    event_type: 'permit.closed',
    resource_id: across,
  });
  expect(await first.verify('--replay-decisions')).toMatchObject({ code: 0 });

  const second = await exportEvidence(project.admin, { filters: { created_at_from: cut } });
  expect(recordsOf(second)).toEqual([
    [across, false],
    [overtaking, true],
    [after, true],
  ]);
  expect(second.bundle.chain_entries[0]).toMatchObject({
    event_type: 'permit.evaluated',
    resource_id: overtaking,
  });
  const previous = ['--after', join(first.folder, 'manifest.json')];
  expect(await second.verify('--replay-decisions', ...previous)).toMatchObject({ code: 0 });
});

test('an export joins a previous one that a late report carries past its end, unless it was cut short', async () => {
  const project = await governedProject();
  const late = await project.permit('late');
  const start = await instantBetween();
  await project.call();
  const middle = await instantBetween();
  await project.call();
  const end = await instantBetween();
  await project.report(late);
  const period = (created_at_from, created_at_to) =>
    exportEvidence(project.admin, { filters: { created_at_from, created_at_to } });
  const after = ({ folder }, file = 'bundle.json') => ['--after', join(folder, file)];
  const refusal = (text) => ({ code: 1, stderr: expect.stringContaining(text) });
  const [first, second, half] = await Promise.all([
    period(undefined, start),
    period(start, end),
    period(start, middle),
  ]);

  expect(await second.verify(...after(first))).toMatchObject({ code: 0 });
  expect(await second.verify(...after(first, 'manifest.json'))).toMatchObject(refusal('give its bundle'));
  expect(await half.verify(...after(await period(middle, end)))).toMatchObject(refusal('DO_NOT_JOIN'));

  const keys = JSON.parse(readFileSync(join(half.folder, 'keys.json'), 'utf8'));
  const cutShort = saved(resign({ bundle: { ...half.bundle, to: end }, manifest: half.manifest, keys }));
  expect(await keelVerify(exportArgs(cutShort))).toMatchObject({ code: 0 });
  expect(await keelVerify([...exportArgs(cutShort), ...after(first)])).toMatchObject(
    refusal('a later entry of its period'),
  );
});

test("a filtered export keeps its run unbroken, up to its permit's late report", async () => {
  const project = await governedProject();
  await project.call();
  const wanted = await project.permit('wanted');
  const between = await project.call();
  await project.call({ model: 'gpt-4o' });
  await project.report(wanted);
  await project.call();

  const filtered = await exportEvidence(project.admin, { filters: { subject_id: 'wanted' } });
  expect(recordsOf(filtered)).toEqual([
    [wanted, true],
    [between, false],
  ]);
  expect(filtered.bundle.chain_entries.map((entry) => entry.event_type)).toEqual([
    'permit.evaluated',
    'permit.evaluated',
    'execution.completed',
    'permit.closed',
    'permit.evaluated',
    'usage.reported',
  ]);
  expect(await filtered.verify('--replay-decisions')).toMatchObject({ code: 0 });
});

test.each([{ subject_id: 'nobody' }, { created_at_to: '2020-01-01' }, { created_at_from: '9000-01-01' }])(
  'an export of nothing, by %j, is empty and verifies',
  async (filters) => {
    const project = await governedProject();
    await project.call();
    const empty = await exportEvidence(project.admin, { filters });
    expect(empty.bundle).toMatchObject({
      records: [],
      chain_entries: [],
      chain_range: null,
      chain_integrity: { ok: true },
    });
    expect(await empty.verify()).toMatchObject({ code: 0 });
  },
);

test('while calls go on, every record of a long export agrees with its chain', async () => {
  const project = await governedProject();
  let calls = 0;
  const { bundle, verify } = await underLoad(
    async (loop) => {
      await (loop % 2 ? project.call() : project.report(await project.permit('u')));
      calls++;
    },
    async () => {
      await eventually(() => expect(calls).toBeGreaterThan(220));
      expect((await project.admin.get('/v1/audit/integrity')).body).toMatchObject({ ok: true });
      return exportEvidence(project.admin);
    },
    8,
  );

  const charges = new Map(
    bundle.chain_entries
      .filter((entry) => ['execution.completed', 'usage.reported'].includes(entry.event_type))
      .map((entry) => [entry.resource_id, entry.payload_json.cost_micros]),
  );
  expect(bundle.records.length).toBeGreaterThan(220);
  expect(bundle.records.map(({ permit }) => permit.actual_cost_usd_micros)).toEqual(
    bundle.records.map(({ permit }) => charges.get(permit.id) ?? null),
  );
  expect(bundle.chain_integrity.problems).toEqual([]);
  expect(await verify('--replay-decisions')).toMatchObject({ code: 0 });
});
