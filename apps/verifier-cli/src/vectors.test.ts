import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { VECTORS, keelVerify } from '../../../test/support/verifier.js';

const cases = JSON.parse(readFileSync(join(VECTORS, 'expected.json'), 'utf8'));

/** Why strict checking refuses each file that Keel's public verifier accepts. */
const STRICT_CODES = {
  'gap-checkpoint-time': 'STRICT_KEY_OUTSIDE_WINDOW',
  'gap-checkpoint-tsa-signature': 'STRICT_TSA_SIGNATURE_INVALID',
  'gap-checkpoint-tsa-signature-ca': 'STRICT_TSA_SIGNATURE_INVALID',
  'gap-closure-on-denied-permit': 'STRICT_CLOSURE_NOT_PERMITTED',
  'gap-closure-status-unknown': 'STRICT_CLOSURE_STATUS_UNKNOWN',
  'gap-decision-pins-stripped': 'PERMIT_DECISION_CANONICAL_HASH_MISMATCH',
  'gap-export-key-expired': 'STRICT_KEY_OUTSIDE_WINDOW',
  'gap-genesis': 'STRICT_GENESIS_MISMATCH',
  'gap-key-revoked': 'STRICT_KEY_REVOKED',
  'gap-manifest-fields': 'STRICT_MANIFEST_MISMATCH',
  'gap-payload-edited': 'STRICT_PAYLOAD_MISMATCH',
  'gap-payload-edited-plain-ids': 'STRICT_RECORD_MISMATCH',
  'gap-permit-edited': 'STRICT_RECORD_MISMATCH',
  'gap-pipe-shift': 'STRICT_AMBIGUOUS_FIELD',
  'gap-scope-relabel': 'STRICT_SCOPE_MISMATCH',
  'gap-sequence-hole': 'STRICT_SEQUENCE_GAP',
  'gap-shadow-record-entries': 'STRICT_ENTRY_COPY_MISMATCH',
  'gap-single-file-stranger': 'TRUST_ROOT_UNRESOLVABLE',
};

/** What a pass must admit, for each change that the files alone cannot reveal. */
const UNPROVED = {
  'gap-head-truncated': 'governance_chain.start.v1',
  'gap-tail-truncated': 'governance_chain.end.v1',
};

async function verdict(name, ...flags) {
  const inFolder = (arg) => (existsSync(join(VECTORS, name, arg)) ? join(VECTORS, name, arg) : arg);
  const { code, stdout } = await keelVerify([...cases[name].args.map(inFolder), '--json', ...flags]);
  const { failure, claims } = JSON.parse(stdout);
  return { exit_code: code, failure_code: failure?.code ?? null, claims };
}

test('every folder of vectors has a verdict', () => {
  expect(readdirSync(VECTORS).filter((name) => !name.includes('.'))).toEqual(Object.keys(cases).sort());
});

describe.each(Object.keys(cases))('%s', (name) => {
  const { upstream, strict } = cases[name];

  test("gets the public verifier's verdict with --compat", async () => {
    expect(await verdict(name, '--compat')).toMatchObject(upstream);
  });

  test(`gets the strict verdict "${strict}"`, async () => {
    const unproved = expect.objectContaining({ name: UNPROVED[name], verdict: 'insufficient_evidence' });
    const refuse = { exit_code: 1, failure_code: upstream.failure_code ?? STRICT_CODES[name] };
    const expected = {
      accept: { exit_code: 0, failure_code: null },
      refuse,
      either: name in UNPROVED ? { exit_code: 0, claims: expect.arrayContaining([unproved]) } : refuse,
    };
    expect(await verdict(name)).toMatchObject(expected[strict]);
  });
});
