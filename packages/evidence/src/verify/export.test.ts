import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { damaged as damagedBy, scrambled } from '../../../../test/support/damage.js';
import { resign } from '../../../../test/support/forgery.js';
import { vectorBytes, vectorExport, vectorJson } from '../../../../test/support/verifier.js';
import { nodePrimitives } from '../node.js';
import { findForgery, portableRuntime, verifyCheckpoint, verifyExport, verifyPermit } from './index.js';

const MIXED = 'valid-mixed-interleaved';
const quick = {
  ...portableRuntime,
  primitives: nodePrimitives,
  findForgery: async (checks) => findForgery(nodePrimitives, checks),
};
const asSaved = (name, bundle = 'bundle.json') => ({
  bundle: vectorBytes(name, bundle),
  manifest: vectorBytes(name, 'manifest.json'),
  keys: vectorBytes(name, 'keys.json'),
});
const codeOf = async (options) => (await verifyExport(options, quick)).failure?.code;
const unproved = ({ claims }) =>
  claims.filter(({ verdict }) => verdict !== 'supported').map(({ name }) => name);

/** The mixed vector, edited and signed again. */
function edited(edit, name = MIXED) {
  const files = vectorExport(name);
  edit(files.bundle, files.keys.keys);
  return resign(files);
}

test.each([
  [MIXED, 'bundle.json', 13],
  ['valid-gzip', 'bundle.json.gz', 4],
])('verifies %s from a web stream with only portable code', async (name, file, entries) => {
  const files = asSaved(name, file);
  const result = await verifyExport({ ...files, bundle: new Blob([files.bundle]).stream() });
  expect(result).toMatchObject({ ok: true, signer: { trust: 'key_manifest' }, walk: { entries } });
});

test('recognises gzip that arrives a byte at a time', async () => {
  const files = asSaved('valid-gzip', 'bundle.json.gz');
  expect(
    await verifyExport({ ...files, bundle: [...files.bundle].map((byte) => Uint8Array.of(byte)) }),
  ).toMatchObject({
    walk: { entries: 4 },
  });
});

test.each([MIXED, 'valid-layout-per-record', 'valid-layout-both', 'valid-governance-events'])(
  'gives the same result for %s with its members in any order',
  async (name) => {
    const { bundle, ...rest } = vectorExport(name);
    const outcome = async (members) => {
      const { failure, claims } = await verifyExport(
        resign({ ...rest, bundle: Object.fromEntries(members) }),
        quick,
      );
      return { failure, claims };
    };
    const members = Object.entries(bundle);
    const expected = await outcome(members);
    expect(expected.failure).toBeNull();
    for (const order of fc.sample(fc.shuffledSubarray(members, { minLength: members.length }), {
      seed: 5,
      numRuns: 12,
    })) {
      expect(await outcome(order)).toEqual(expected);
    }
  },
);

describe('a file that Windows has saved again', () => {
  const crlf = (text) => text.replaceAll('\n', '\r\n');
  const saves = {
    'byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
    'UTF-16': (text) => Buffer.from(`\ufeff${crlf(text)}`, 'utf16le'),
    'Windows line endings': (text) => Buffer.from(crlf(`${text}\n`)),
  };
  const alsoRead = { 'big-endian UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le').swap16() };
  const { bundle, manifest, keys } = asSaved(MIXED);

  test.each(Object.entries({ ...saves, ...alsoRead }))(
    'still reads as a manifest or key manifest: %s',
    async (_, save) => {
      expect(
        await codeOf({ bundle, manifest: save(manifest.toString()), keys: save(keys.toString()) }),
      ).toBeUndefined();
    },
  );

  test.each([
    ...Object.entries(saves),
    ['indented', (text) => Buffer.from(JSON.stringify(JSON.parse(text), null, 2))],
    ['it is compressed', (text) => gzipSync(text)],
    ['re-saved or reformatted', (text) => Buffer.from(`${text} `)],
    ['cut short', (text) => Buffer.from(text.slice(0, 5000))],
  ])('fails as a bundle, and the likely cause is named: %s', async (cause, save) => {
    const { failure } = await verifyExport({ bundle: save(bundle.toString()), manifest, keys }, quick);
    expect(failure).toMatchObject({ code: 'CONTENT_HASH_MISMATCH', message: expect.stringContaining(cause) });
  });

  test('is not blamed for a bundle whose contents were edited', async () => {
    const altered = Buffer.from(bundle.toString().replace('"decision":"deny"', '"decision":"allow"'));
    expect((await verifyExport({ bundle: altered, manifest, keys }, quick)).failure.message).not.toContain(
      'Likely cause',
    );
  });
});

test.each([
  ['STRICT_RECORD_REPEATED', (bundle) => (bundle.records[2] = bundle.records[3])],
  ['STRICT_RECORD_COUNT_MISMATCH', (bundle) => bundle.records.splice(2, 1)],
  [
    'STRICT_AMBIGUOUS_FIELD',
    ({ chain_entries: [entry] }) => (entry.created_at = entry.created_at.replace('Z', '+02:00')),
  ],
  ['STRICT_SCOPE_MISMATCH', (bundle) => (bundle.project_id = 'another')],
  ['STRICT_KEY_REVOKED', (_, keys) => (keys[1].status = 'revoked')],
  ['STRICT_DAMAGE_DISCLOSED', (bundle) => (bundle.chain_integrity = { ok: false })],
  ['WALK_RECORD_HASH_MISMATCH', (bundle) => (bundle.chain_entries[3].outcome = 'allow')],
])('finds %s with no flag asking for it', async (code, edit) => {
  expect(await codeOf(edited(edit))).toBe(code);
});

test('names the first forged closure, although signatures are checked after later entries are read', async () => {
  const files = edited(({ chain_entries: entries }) => {
    const [first, second, third] = entries.filter((entry) => entry.event_type === 'permit.closed');
    second.payload_json.closure_signature_b64 = first.payload_json.closure_signature_b64;
    third.payload_json.model = 'other';
  });
  expect((await verifyExport(files, quick)).failure.message).toMatch(
    /sequence_number=15 .* has a signature that/,
  );
});

test('refuses a repeated key in each file, and JSON that hides behind a syntax error', async () => {
  const files = vectorExport(MIXED);
  const text = JSON.stringify(files.bundle);
  const repeat = (json, key) => json.replace(`"${key}":`, `"${key}":"other","${key}":`);
  const intact = resign(files);
  expect(await codeOf(resign({ ...files, bundle: repeat(text, 'decision') }))).toBe('STRICT_DUPLICATE_KEY');
  expect(await codeOf({ ...intact, manifest: repeat(JSON.stringify(intact.manifest), 'key_id') })).toBe(
    'STRICT_DUPLICATE_KEY',
  );
  expect(await codeOf({ ...intact, keys: repeat(JSON.stringify(intact.keys), 'purpose') })).toBe(
    'STRICT_DUPLICATE_KEY',
  );
  expect(await codeOf(resign({ ...files, bundle: text.slice(0, -1) }))).toBe('EXPORT_STRUCTURE_INVALID');
  expect(await codeOf(resign({ ...files, bundle: `${text}{}` }))).toBe('EXPORT_STRUCTURE_INVALID');
});

test('says what a single key, an embedded key and a filtered list of events cannot prove', async () => {
  const { keys, ...files } = asSaved(MIXED);
  const publicKey = vectorJson(MIXED, 'manifest.json').public_key;
  expect(unproved(await verifyExport({ ...files, publicKey }, quick))).toEqual(
    expect.arrayContaining(['closure.signature.v1', 'permit.decision.v1']),
  );
  expect(unproved(await verifyExport({ ...files, selfAttested: true }, quick))).toContain(
    'signer.trusted.v1',
  );
  expect(await codeOf(files)).toBe('TRUST_ROOT_UNRESOLVABLE');

  const filtered = edited((bundle) => bundle.records.splice(1, 1), 'valid-governance-events');
  expect(await verifyExport(filtered, quick)).toSatisfy(
    (result) => result.ok && unproved(result).includes('governance_chain.local_continuity.v1'),
  );
  expect(await codeOf({ ...filtered, walkEvents: true })).toBe('WALK_PREV_HASH_DISCONTINUITY');
});

test('fails, rather than passes, when the source or the signature checker breaks', async () => {
  const files = asSaved(MIXED);
  async function* breaks() {
    yield files.bundle;
    throw new Error('The disk is gone');
  }
  expect(await codeOf({ ...files, bundle: breaks() })).toBe('FILE_UNREADABLE');
  const broken = { ...quick, findForgery: () => Promise.reject(new Error('The worker died')) };
  expect((await verifyExport(files, broken)).failure.code).toBe('INTERNAL_ERROR');
});

describe('whatever a file holds', () => {
  const hostile = fc.oneof(
    fc.constantFrom(
      undefined,
      null,
      '',
      '\ud800',
      '\x1b[2J\n',
      -1,
      1.5,
      1e300,
      [],
      {},
      [[]],
      { toString: 1, length: 1e9 },
      '__proto__',
    ),
    fc.jsonValue({ maxDepth: 2 }),
  );
  const damaged = (document) => damagedBy(document, hostile);
  const survives = (inputs, verify, numRuns = 150) =>
    fc.assert(
      fc.asyncProperty(inputs, async (input) => {
        const { failure, claims, artifact } = await verify(input);
        expect(failure?.code, failure?.message).not.toBe('INTERNAL_ERROR');
        expect([...claims.map(({ message }) => message), ...Object.values(artifact)].join()).not.toContain(
          '\x1b',
        );
      }),
      { seed: 5, numRuns, unbiased: true },
    );

  test.each([
    'valid-decision-in-chain',
    'valid-layout-both',
    'valid-layout-per-record',
    'valid-governance-events',
    'valid-decision-wire-body',
  ])('a signed bundle gets a verdict of its own: %s', (name) => {
    const files = vectorExport(name);
    const bundles = fc.oneof(damaged(files.bundle), scrambled(vectorBytes(name, 'bundle.json')));
    return survives(fc.tuple(bundles, fc.boolean()), ([bundle, compat]) =>
      verifyExport(
        { ...resign({ ...files, bundle }), compat, walkEvents: compat, verifyClosure: compat },
        quick,
      ),
    );
  });

  test('so do JSON lines and a CA bundle', async () => {
    const lines = asSaved('valid-governance-jsonl', 'bundle.jsonl');
    const signing = { manifest: JSON.parse(lines.manifest), keys: JSON.parse(lines.keys) };
    await survives(
      scrambled(lines.bundle),
      (bundle) => verifyExport(resign({ ...signing, bundle }), quick),
      80,
    );
    const [checkpoint, keys, pem] = ['checkpoint.json', 'keys.json', 'ca.pem'].map((file) =>
      vectorBytes('valid-checkpoint-tsa-ca', file),
    );
    await survives(
      scrambled(pem),
      (tsaCaBundle) => verifyCheckpoint({ checkpoint, keys, tsaCaBundle }, quick),
      15,
    );
  });

  test('so do gzip, manifests, keys, single-file bundles, checkpoints, tokens and permits', async () => {
    const files = vectorExport('valid-decision-full-pins');
    const intact = asSaved('valid-decision-full-pins');
    const { keys } = files;
    const checkpoint = vectorJson('valid-checkpoint-tsa', 'checkpoint.json');
    const token = Buffer.from(checkpoint.tsa_receipts[0].receipt_b64, 'base64');
    await survives(
      scrambled(gzipSync(intact.bundle)),
      (bundle) => verifyExport(resign({ ...files, bundle }), quick),
      50,
    );
    await survives(damaged(files.manifest), (manifest) => verifyExport({ ...intact, manifest }, quick));
    await survives(damaged(keys), (keys) => verifyExport({ ...intact, keys }, quick), 80);
    await survives(damaged(vectorJson('valid-single-file-anchored', 'bundle.json')), (text) =>
      verifyExport({ bundle: Buffer.from(text), keys }, quick),
    );
    await survives(damaged(checkpoint), (checkpoint) => verifyCheckpoint({ checkpoint, keys }, quick));
    await survives(scrambled(token), (bytes) =>
      verifyCheckpoint(
        {
          checkpoint: {
            ...checkpoint,
            tsa_receipts: [{ receipt_b64: Buffer.from(bytes).toString('base64') }],
          },
          keys,
        },
        quick,
      ),
    );
    await survives(damaged(vectorJson('valid-decision-v7', 'bundle.json')), (permit) =>
      verifyPermit({ permit, keys }, nodePrimitives),
    );
  });
});
