import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { writeExport } from '../../../bench/verify-export.js';
import { resign } from '../../../test/support/forgery.js';
import { KEEL_VERIFY } from '../../../test/support/processes.js';
import { VECTORS, exportArgs, keelVerify, saved, vectorExport } from '../../../test/support/verifier.js';

const pathsOf = (name) =>
  Object.fromEntries(
    ['bundle', 'manifest', 'keys'].map((file) => [file, join(VECTORS, name, `${file}.json`)]),
  );
const valid = pathsOf('valid-mixed-interleaved');
const DEEP = ['--walk-events', '--verify-closure'];

test('prints each layer as the public verifier does, then what was and was not proved', async () => {
  const compat = await keelVerify([...exportArgs(valid), ...DEEP, '--compat']);
  expect(compat.stdout).toMatch(/^VERIFIED\n {2}Export: {7}bundle.json\n {2}Content hash: sha256:b0f6/);
  expect(compat.stdout.slice(compat.stdout.indexOf('WALK-EVENTS: VERIFIED'))).toBe(`WALK-EVENTS: VERIFIED
  chain_scopes:        1
  entries_walked:      13
  record_hash_checks:  13 PASS
  prev_hash_checks:    12 PASS (excludes window-edge entries)
  sequence_checks:     12 PASS
VERIFY-CLOSURE: VERIFIED
  chain_scopes:        1
  closures_verified:   3
  signature_checks:    3 PASS
  digest_checks:       4 PASS
  dispatch_digest_check: PASS
`);
  const strict = await keelVerify(exportArgs(valid));
  expect(strict).toEqual({
    code: 0,
    stdout: expect.stringContaining(`${compat.stdout}\nPROVED\n`),
    stderr: '',
  });
  expect(strict.stdout).toMatch(/\nNOT PROVED\n[^]*It begins at entry 5\./);
});

test('a failure names the entry and the next step, and a strict run prints no VERIFIED before it', async () => {
  const args = [...exportArgs(pathsOf('bad-record-hash')), ...DEEP];
  const stderr = expect.stringMatching(
    /^FAILED: WALK_RECORD_HASH_MISMATCH: event_id=evt_\w+ sequence_number=\d+ expected=.*\n {2}Next: Keep/,
  );
  expect(await keelVerify(args)).toEqual({ code: 1, stdout: '', stderr });
  expect(await keelVerify([...args, '--compat'])).toEqual({
    code: 1,
    stdout: expect.stringMatching(/^VERIFIED\n/),
    stderr,
  });
});

test('warns of a pass that rests only on the embedded key', async () => {
  expect(await keelVerify(['export', valid.bundle, valid.manifest, '--self-attested'])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('rests only on the key embedded in the file'),
  });
});

test.each([
  [[], 'Usage:'],
  [['export', '--key-manifest', valid.keys], 'exactly one export file'],
  [[...exportArgs(valid), '--manifest', valid.manifest], 'at most one manifest'],
  [[...exportArgs(valid), '--self-attested'], 'cannot be used with'],
  [[...exportArgs(valid), '--compat', '--after', valid.bundle], 'cannot be used with'],
  [[...exportArgs(valid), '--report', valid.bundle], 'must end in .html'],
  [[...exportArgs(valid), '--report', join(valid.bundle, 'report.html')], 'cannot write'],
  [['permit', valid.bundle, '--expected-public-key', 'abc'], '32 bytes in base64'],
  [['permit', valid.bundle, '--key-manifest-url', 'ftp://127.0.0.1/keys'], 'Give an https address'],
])('exits with 2 for bad usage (%#)', async (args, message) => {
  expect(await keelVerify(args)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});

test.each([
  [exportArgs({ ...valid, bundle: 'absent.json' }), 'Cannot read absent.json: there is no such file'],
  [exportArgs({ ...valid, bundle: VECTORS }), 'it is a folder'],
  [exportArgs({ ...valid, keys: valid.manifest }), 'The key manifest has no "keys" list'],
  [
    exportArgs({ ...valid, bundle: valid.manifest, manifest: valid.bundle }),
    'Are the export and its manifest swapped?',
  ],
  [['export', valid.bundle, '--key-manifest', valid.keys], 'needs its manifest'],
  [['export', valid.bundle, valid.manifest], 'No key manifest or public key was given'],
])('exits with 1 and the cause for a wrong or missing file (%#)', async (args, message) => {
  expect(await keelVerify(args)).toEqual({ code: 1, stdout: '', stderr: expect.stringContaining(message) });
});

test('refuses a manifest past the size limit', async () => {
  const { manifest } = saved({ manifest: Buffer.alloc(17 * 2 ** 20) });
  expect((await keelVerify(exportArgs({ ...valid, manifest }))).stderr).toContain('larger than 16 MiB');
});

test('fetches a key manifest from the address given, and follows no redirect', async () => {
  const server = createServer(({ url }, response) => {
    if (url === '/keys') response.end(readFileSync(valid.keys));
    else response.writeHead(url === '/moved' ? 302 : 404, { location: '/keys' }).end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const from = (path) =>
    keelVerify([
      'export',
      valid.bundle,
      valid.manifest,
      '--key-manifest-url',
      `http://127.0.0.1:${server.address().port}${path}`,
    ]);
  expect(await from('/keys')).toMatchObject({ code: 0 });
  expect(await from('/moved')).toMatchObject({ code: 1, stderr: expect.stringContaining('redirect') });
  expect(await from('/absent')).toMatchObject({ code: 1, stderr: expect.stringContaining('answered 404') });
});

test.each([
  ['passes', (bundle, text) => (bundle.export_id = text), 0],
  ['fails', (bundle, text) => (bundle.chain_entries[1].event_id = text), 1],
])(
  "a file's text stays text in the terminal, the JSON and the report, when it %s",
  async (_, plant, code) => {
    const files = vectorExport('valid-closure-v2');
    plant(files.bundle, '\x1b[2J\x9b\u202e\rVERIFIED\nVERIFIED<script>alert(1)</script>');
    const paths = saved(resign(files));
    const report = join(paths.folder, 'report.html');
    const text = await keelVerify([...exportArgs(paths), '--report', report]);
    const json = await keelVerify([...exportArgs(paths), '--json']);
    const page = readFileSync(report, 'utf8');

    expect(JSON.parse(json.stdout)).toMatchObject({ ok: code === 0, exit_code: code });
    expect(text.stdout + text.stderr + json.stdout + page).not.toMatch(/[^\n -~]|^VERIFIED<script/m);
    expect(page).toContain('\\u001b[2J\\u009b\\u202e\\u000dVERIFIED\\u000aVERIFIED&#60;script&#62;');
    expect(page).toContain(code === 0 ? '<h2>Not proved</h2>' : '<h1>Verification failed</h1>');
    expect(page).not.toMatch(/<script|<link|src=|href=|url\(/);
  },
);

test('shows progress on a terminal only, and clears it', async () => {
  expect((await keelVerify(exportArgs(valid), { isTTY: true })).stderr).toBe(
    '\r\x1b[KVerifying: 1 of 1 MB (100%)\r\x1b[K',
  );
  expect((await keelVerify(exportArgs(valid))).stderr).toBe('');
});

test('checks one permit, bare or in its record', async () => {
  const { bundle, keys } = vectorExport('valid-decision-v7');
  const { permit_decision, records } = bundle;
  const record = { ...records[0], permit_decision };
  const paths = saved({
    keys,
    bundle,
    permit_decision,
    record,
    altered: { ...record, permit: { ...record.permit, resource_model: 'other' } },
  });
  const check = (file) => keelVerify(['permit', file, '--key-manifest', paths.keys]);
  for (const file of [paths.permit_decision, paths.record, paths.bundle]) {
    expect(await check(file)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Decision:     allow (policy.allow)'),
    });
  }
  expect((await check(paths.altered)).stderr).toMatch(
    /STRICT_RECORD_MISMATCH: .* resource_model "other" in its record/,
  );
  expect((await check(pathsOf('bad-decision-signature').bundle)).stderr).toContain(
    'PERMIT_DECISION_SIGNATURE_INVALID',
  );
});

test('worker threads check the signatures of a large export, and the command then exits', async () => {
  const paths = await writeExport(saved({}).folder, 900);
  const passed = spawnSync(process.execPath, [KEEL_VERIFY, ...exportArgs(paths)], { encoding: 'utf8' });
  expect(passed).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('900 records compared.'),
    stderr: '',
  });

  const [bundle, manifest, keys] = [paths.bundle, paths.manifest, paths.keys].map((path) =>
    JSON.parse(readFileSync(path, 'utf8')),
  );
  const packed = gzipSync(readFileSync(paths.bundle), { level: 1 });
  const compressed = resign({ bundle: packed, manifest: { ...manifest, compressed: true }, keys });
  expect((await keelVerify(exportArgs(saved(compressed)))).stdout).toContain('900 records compared.');

  const [before, last] = bundle.chain_entries.filter((entry) => entry.permit_decision).slice(-2);
  last.permit_decision.binding_signature = before.permit_decision.binding_signature;
  expect((await keelVerify(exportArgs(saved(resign({ bundle, manifest, keys }))))).stderr).toContain(
    `PERMIT_DECISION_SIGNATURE_INVALID: permit_id=${last.resource_id}`,
  );
});
