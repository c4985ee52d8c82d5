import { rootCertificates } from 'node:tls';
import { expect, test } from 'vitest';
import { vectorBytes, vectorJson } from '../../../../test/support/verifier.js';
import { signCheckpoint } from '../checkpoint.js';
import { createSigner, nodePrimitives } from '../node.js';
import { verifyCheckpoint } from './index.js';

const STAMPED = 'valid-checkpoint-tsa-ca';
const files = { checkpoint: vectorJson(STAMPED, 'checkpoint.json'), keys: vectorJson(STAMPED, 'keys.json') };
const timeClaim = ({ claims }) => claims.find(({ name }) => name === 'checkpoint.timestamp.v1').verdict;

test("proves the time only when the token's certificate leads to one that the auditor supplied", async () => {
  const chained = await verifyCheckpoint({ ...files, tsaCaBundle: vectorBytes(STAMPED, 'ca.pem') });
  expect(chained.timestamps).toMatchObject([{ authority: 'Test-TSA', chained: true }]);
  expect(timeClaim(chained)).toBe('supported');
  expect(timeClaim(await verifyCheckpoint(files))).toBe('insufficient_evidence');
  for (const tsaCaBundle of [rootCertificates[0], 'not PEM']) {
    expect((await verifyCheckpoint({ ...files, tsaCaBundle })).failure.code).toBe('STRICT_TSA_UNTRUSTED');
  }
});

test('refuses a token whose time was moved', async () => {
  const token = Buffer.from(files.checkpoint.tsa_receipts[0].receipt_b64, 'base64').toString('latin1');
  const receipt_b64 = Buffer.from(
    token.replace(/(?<=20\d{11})\d(?=Z)/, (digit) => String((Number(digit) + 1) % 10)),
    'latin1',
  ).toString('base64');
  const checkpoint = { ...files.checkpoint, tsa_receipts: [{ receipt_b64 }] };
  expect((await verifyCheckpoint({ ...files, checkpoint })).failure.code).toBe(
    'STRICT_TSA_SIGNATURE_INVALID',
  );
  expect((await verifyCheckpoint({ ...files, checkpoint, compat: true })).ok).toBe(true);
});

test('refuses a changed time where a statement signature covers it', async () => {
  const { checkpoint_id, computed_at, chain_heads } = files.checkpoint;
  const signer = createSigner(Buffer.alloc(32, 3), 'integrity_checkpoint');
  const checkpoint = signCheckpoint(nodePrimitives, signer, { checkpoint_id, computed_at, chain_heads });
  const publicKey = checkpoint.public_key;
  expect((await verifyCheckpoint({ checkpoint, publicKey })).ok).toBe(true);
  const moved = { ...checkpoint, computed_at: '2026-05-01T00:00:00.000000Z' };
  expect((await verifyCheckpoint({ checkpoint: moved, publicKey })).failure.code).toBe(
    'STRICT_STATEMENT_SIGNATURE_INVALID',
  );
});
