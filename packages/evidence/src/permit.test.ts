import { expect, test } from 'vitest';
import { canonicalHash, signPermit } from './index.js';
import { createSigner, nodePrimitives } from './node.js';

test("a permit's JSON reads back as the permit, and signs every claim", () => {
  const names =
    `permit_id project_id parent_permit_id decision reason provider model operation action_name subject_id
    request_fingerprint final_request_hash constraints routing policy_id policy_version policy_snapshot_hash issued_at
    expires_at`.split(/\s+/);
  const claims = {
    ...Object.fromEntries(names.map((name) => [name, `"${name}" é\n`])),
    subject_type: 'user',
  };
  const signer = createSigner(new Uint8Array(32), 'permit_binding_signing');

  const { permit, json } = signPermit(nodePrimitives, signer, claims, { z: [1, null], a: { '\\': '🙂' } });

  expect(JSON.parse(json)).toEqual(permit);
  expect(permit.canonical_payload).toMatchObject(claims);
  expect(permit.binding_canonical_hash).toBe(canonicalHash(nodePrimitives, permit.canonical_payload));
});
