import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { verifyExport } from '#evidence';
import { withNodeRuntime } from '../../dist/apps/verifier-cli/src/node-runtime.js';
import { succeeded } from '../support/client.js';
import { pathsIn, valueAt, withValue } from '../support/damage.js';
import { exportEvidence } from '../support/evidence.js';
import { resign, rewriteHistory } from '../support/forgery.js';
import { RECEIPT } from '../support/limits.js';
import { ALWAYS, createProject } from '../support/project.js';
import { chatRequest, startUpstream } from '../support/upstream.js';
import { exportArgs, keelVerify, saved } from '../support/verifier.js';

const filesOf = ({ bundle, manifest, folder }) => ({
  bundle,
  manifest,
  keys: JSON.parse(readFileSync(join(folder, 'keys.json'), 'utf8')),
});
const decisions = ({ chain_entries }) =>
  chain_entries.filter((entry) => entry.event_type === 'permit.evaluated');
const denialIn = (bundle) => decisions(bundle).find((entry) => entry.outcome === 'deny');

async function verdict(files, ...flags) {
  const { failure, claims } = JSON.parse(
    (await keelVerify([...exportArgs(saved(files)), '--json', ...flags])).stdout,
  );
  return {
    ...failure,
    proved: claims.filter((claim) => claim.verdict === 'supported').map((claim) => claim.name),
  };
}

/** A project in which a permit has ended in each way, with an early export and a checkpoint from along the way. */
async function makeHistory() {
  const project = await createProject();
  const { client, admin, owner } = project;
  await project.useProvider('openai', (await startUpstream()).url);
  await project.addPolicy(
    { if: ALWAYS, action: 'deny_if_model_not_in', params: { allowed: ['gpt-4o-mini', 'gpt-4o'] } },
    { if: ALWAYS, action: 'deny_if_cost_exceeds', params: { window: 'daily', cap_micros: 5_000_000 } },
    { if: { field: 'model', op: 'eq', value: 'gpt-4o' }, action: 'require_human_review' },
  );
  const call = () => succeeded(client.post('/v1/proxy/openai', chatRequest({ max_tokens: 200 })));
  const permit = async (model) => {
    const request = project.permitRequest({
      model,
      modality: 'text',
      estimated_input_tokens: 10,
      estimated_output_tokens: 20,
    });
    return `/v1/permits/${(await succeeded(client.post('/v1/permits', request))).id}`;
  };
  await call();
  await permit('o1');
  const early = filesOf(await exportEvidence(admin));
  const reported = await permit('gpt-4o-mini');
  const usage = {
    actual_input_tokens: 9,
    actual_output_tokens: 15,
    verification: RECEIPT,
  };
  await succeeded(admin.post(`${reported}/usage`, usage));
  await succeeded(admin.post(`${reported}/evidence`, { evidence_type: 'note', evidence_value: 'Ticket 7' }));
  for (const attestation_type of ['approve', 'reject'])
    await succeeded(owner.post(`${await permit('gpt-4o')}/attest`, { attestation_type }));
  await succeeded(admin.post(`${await permit('gpt-4o')}/revoke`, { reason_code: 'operator.requested' }));
  await call();
  const checkpoint = await succeeded(admin.post('/v1/integrity/checkpoints'));
  return { admin, early, checkpoint, whole: filesOf(await exportEvidence(admin)) };
}

let made;
async function history() {
  const { admin, ...files } = await (made ??= makeHistory());
  return { admin, ...structuredClone(files) };
}

test('a real export proves all but what came after it', async () => {
  const { whole, early, checkpoint } = await history();
  const held = saved({ checkpoint, previous: early.bundle });
  const args = [
    ...exportArgs(saved(resign(whole))),
    '--replay-decisions',
    '--checkpoint',
    held.checkpoint,
    '--after',
    held.previous,
  ];
  const { code, stdout, stderr } = await keelVerify(args);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(stdout).toMatch(/\nNOT PROVED\n {2}- Nothing is missing after the last entry\..*\n$/);
});

test('a change to any one signed or chained value is caught, though the manifest is signed again', async () => {
  const { whole } = await history();
  const { bundle } = whole;
  /** The values of a record that nothing but the export's own signature covers. */
  const UNCHAINED =
    /^records\.\d+\.(selected|permit\.(idempotency_key|delegation_depth|actions_json\.(0\.message|[1-9].*)))$/;
  const COVERED =
    /^(chain_entries|records|policy_snapshots|checkpoints|chain_range|permit_evidence|project_id|record_count)\b/;
  const paths = pathsIn(bundle).filter((path) => {
    const isLeaf = pathsIn(valueAt(bundle, path)).length === 0;
    return isLeaf && COVERED.test(path.join('.')) && !UNCHAINED.test(path.join('.'));
  });
  const changesOf = (value) => {
    const others = fc.constantFrom(0, 7, true, false, 'other', ['other'], { other: 1 });
    const nearby =
      typeof value === 'string' && value !== ''
        ? fc
            .nat(value.length - 1)
            .map((at) => value.slice(0, at) + (value[at] === '1' ? '2' : '1') + value.slice(at + 1))
        : fc.constant(typeof value === 'number' ? value + 1 : 'other');
    // The format cuts a time to the microsecond and takes it as UTC, so a seventh digit for the Z changes nothing.
    const respelt = /T[\d:]{8}\.\d{6}Z$/.test(value) ? value.replace(/Z$/, '1') : value;
    return fc.oneof(nearby, others).filter((other) => other !== value && other !== respelt);
  };
  // One of each kind of value, so that none is left to chance.
  const kindOf = ([list, index, ...rest]) => [list, bundle[list][index]?.event_type, ...rest].join('.');
  const kinds = new Map(
    fc
      .sample(fc.shuffledSubarray(paths, { minLength: paths.length }), { seed: 5, numRuns: 1 })[0]
      .map((path) => [kindOf(path), path]),
  );
  const passes = async (changed) =>
    (await withNodeRuntime((runtime) => verifyExport(resign({ ...whole, bundle: changed }), runtime))).ok;

  expect(await passes(bundle)).toBe(true);
  expect(kinds.size).toBeGreaterThan(400);
  const missed = [];
  for (const [seed, path] of [...kinds.values()].entries()) {
    const [value] = fc.sample(changesOf(valueAt(bundle, path)), { seed, numRuns: 1 });
    if (await passes(withValue(bundle, path, value)))
      missed.push(`${path.join('.')} = ${JSON.stringify(value)}`);
  }
  expect(missed).toEqual([]);
});

test.each([
  [
    'STRICT_RECORD_MISSING',
    (bundle) =>
      (bundle.record_count = (bundle.records = bundle.records.filter(
        ({ permit }) => permit.decision !== 'deny',
      )).length),
  ],
  ['STRICT_PERMIT_MISSING', (bundle) => delete bundle.records[1].permit_decision],
  ['STRICT_POLICY_MISSING', (bundle) => (bundle.policy_snapshots = {})],
  ['STRICT_CHAIN_RANGE_MISMATCH', (bundle) => bundle.chain_entries.pop()],
  [
    'STRICT_RECORD_MISMATCH',
    ({ records: [first, second] }) => (first.permit_decision = second.permit_decision),
  ],
])('leaving out or swapping a part gives %s', async (code, edit) => {
  const { whole } = await history();
  edit(whole.bundle);
  expect(await verdict(resign(whole))).toMatchObject({ code });
});

test('a wrongly allowed call, correctly signed and chained, is caught by replay alone', async () => {
  const { whole } = await history();
  expect((await verdict(rewriteHistory(structuredClone(whole)), '--replay-decisions')).proved).toContain(
    'permit.replay.v1',
  );

  const entry = denialIn(whole.bundle);
  const { permit } = whole.bundle.records.find((record) => record.permit.id === entry.resource_id);
  const allowed = { decision: 'allow', reason: 'policy.allow' };
  Object.assign(entry.permit_decision.canonical_payload, allowed);
  Object.assign(entry.payload_json, { decision: 'allow', reason_code: 'policy.allow' });
  Object.assign(permit, allowed, { actions_json: [{ type: 'allow' }] });
  const forged = rewriteHistory(whole);

  expect((await verdict(forged)).code).toBeUndefined();
  expect(await verdict(forged, '--replay-decisions')).toMatchObject({
    code: 'STRICT_DECISION_MISMATCH',
    message: expect.stringContaining(permit.id),
  });
});

test('an attachment that is left out is caught', async () => {
  const { whole } = await history();
  const [{ id }] = whole.bundle.permit_evidence.splice(0);
  expect(await verdict(resign(whole))).toMatchObject({
    code: 'STRICT_RECORD_MISSING',
    message: expect.stringContaining(id),
  });
});

test.each([
  ['permit.challenge_rejected', 'permit.challenge_approved', 'STRICT_PERMIT_REPEATED'],
  ['permit.revoked', 'permit.challenge_approved', 'STRICT_PERMIT_REPEATED'],
  ['permit.revoked', 'permit.claimed', 'STRICT_CLOSURE_NOT_PERMITTED'],
  ['permit.revoked', 'execution.completed', 'STRICT_CLOSURE_NOT_PERMITTED'],
])('after %s, %s is caught though every key vouches for it', async (ending, event_type, code) => {
  const { whole } = await history();
  const entries = whole.bundle.chain_entries;
  entries.push({ ...entries.find((entry) => entry.event_type === ending), event_type });
  expect(await verdict(rewriteHistory(whole))).toMatchObject({
    code,
    message: expect.stringContaining('was already'),
  });
});

test('replay says so when an approval is of a challenge from before the export', async () => {
  const { admin, whole } = await history();
  const approval = whole.bundle.chain_entries.find(
    (entry) => entry.event_type === 'permit.challenge_approved',
  );
  const { verify } = await exportEvidence(admin, { filters: { created_at_from: approval.created_at } });
  expect(await verify('--replay-decisions')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('1 approval of an earlier challenge had to be taken as recorded'),
  });
});

test('replay catches a decision that read less spend than the chain shows, and one that is withheld', async () => {
  const { whole } = await history();
  const withheld = structuredClone(whole);
  delete denialIn(withheld.bundle).permit_decision;
  expect(await verdict(resign(withheld), '--replay-decisions')).toMatchObject({
    code: 'STRICT_REPLAY_EVIDENCE_MISSING',
  });

  delete decisions(whole.bundle).at(-1).permit_decision.resource_attributes_json.counters;
  expect(await verdict(rewriteHistory(whole), '--replay-decisions')).toMatchObject({
    code: 'STRICT_COUNTER_MISMATCH',
  });
});

test('a history rewritten with every key is caught by a checkpoint, and by the previous export', async () => {
  const { whole, early, checkpoint } = await history();
  const held = saved({ checkpoint, previous: early.bundle, manifest: early.manifest });
  const { bundle } = whole;
  const { resource_id: hidden } = denialIn(bundle);
  bundle.chain_entries = bundle.chain_entries.filter((entry) => entry.resource_id !== hidden);
  bundle.records = bundle.records.filter(({ permit }) => permit.id !== hidden);
  const forged = rewriteHistory(whole);

  expect((await verdict(forged)).code).toBeUndefined();
  expect(await verdict(forged, '--checkpoint', held.checkpoint)).toMatchObject({
    code: 'STRICT_CHECKPOINT_MISMATCH',
  });
  for (const previous of [held.previous, held.manifest]) {
    expect(await verdict(forged, '--after', previous)).toMatchObject({ code: 'STRICT_EXPORTS_DO_NOT_JOIN' });
  }
});

test('an export that stops short of a checkpoint, or starts past the previous export, is caught', async () => {
  const { admin, whole, early, checkpoint } = await history();
  const held = saved({ checkpoint, previous: early.manifest });
  expect(await verdict(resign(early), '--checkpoint', held.checkpoint)).toMatchObject({
    code: 'STRICT_CHECKPOINT_NOT_REACHED',
  });

  const from = async (created_at_from) =>
    resign(filesOf(await exportEvidence(admin, { filters: { created_at_from } })));
  const next = await verdict(await from(early.bundle.to), '--after', held.previous, '--replay-decisions');
  expect(next.proved).toEqual(expect.arrayContaining(['governance_chain.start.v1', 'permit.replay.v1']));
  expect(next.proved).not.toContain('permit.counters.v1');
  const late = await from(decisions(whole.bundle).at(-1).created_at);
  expect(await verdict(late, '--after', held.previous)).toMatchObject({ code: 'STRICT_EXPORTS_DO_NOT_JOIN' });
});

test("the permit command reads both of a permit's bundles as the server sends them", async () => {
  const { admin, whole } = await history();
  const path = `/v1/permits/${whole.bundle.records[0].permit.id}/bundle`;
  const [plain, signed] = await Promise.all(
    [path, `${path}?signed=true`].map((each) => succeeded(admin.get(each))),
  );
  const files = saved({
    plain,
    signed,
    keys: whole.keys,
    altered: { ...signed, bundle: signed.bundle.replace('"closed"', '"open"') },
  });
  const codes = [];
  for (const file of [files.plain, files.signed, files.altered])
    codes.push((await keelVerify(['permit', file, '--key-manifest', files.keys])).code);
  expect(codes).toEqual([0, 0, 1]);
});
