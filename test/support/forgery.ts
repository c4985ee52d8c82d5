// What someone with the server's keys could do. A test cannot read those, so it adds its own to the key manifest.
import * as evidence from '#evidence';
import { createSigner, nodePrimitives as primitives } from '#evidence/node';

const exportSigner = createSigner(Buffer.alloc(32, 1), 'export_signing');
const permitSigner = createSigner(Buffer.alloc(32, 2), 'permit_binding_signing');

function trusting(keys, purpose, { keyId, publicKey }) {
  const own = { key_id: keyId, purpose, public_key: evidence.encodePublicKey(publicKey) };
  return { keys: [own, ...keys.keys.filter((key) => key.purpose !== purpose)] };
}

/** Signs a manifest for whatever the bundle now holds: an object, text or bytes. Gives options for `verifyExport`. */
export function resign({ bundle, manifest, keys }) {
  const isRaw = typeof bundle === 'string' || bundle instanceof Uint8Array;
  const bytes = Buffer.from(isRaw ? bundle : JSON.stringify(bundle));
  const { statement_signature, ...claims } = manifest;
  for (const field of ['export_id', 'project_id', 'record_count', 'chain_range']) {
    if (!isRaw && bundle[field] !== undefined) claims[field] = bundle[field];
  }
  claims.content_hash = `sha256:${primitives.sha256(bytes)}`;
  return {
    bundle: bytes,
    manifest: evidence.signManifest(primitives, exportSigner, claims),
    keys: trusting(keys, 'export_signing', exportSigner),
  };
}

function signAgain({ canonical_payload: claims, resource_attributes_json: attributes }) {
  return evidence.signPermit(primitives, permitSigner, claims, attributes).permit;
}

/** Makes every signature and hash right again, after any edit to the chain, its signed permits and the records. */
export function rewriteHistory({ bundle, manifest, keys }) {
  const permits = new Map();
  let { prev_hash: previous, sequence_number: sequence } = bundle.chain_entries[0];
  for (const entry of bundle.chain_entries) {
    if (entry.permit_decision) {
      const permit_decision = (entry.permit_decision = signAgain(entry.permit_decision));
      entry.payload_json.binding_canonical_hash = permit_decision.binding_canonical_hash;
      permits.set(entry.resource_id, { permit_decision, sequence_number: sequence });
    }
    if (entry.event_type === 'permit.closed') {
      const { closure_canonical_hash, closure_signature_b64, ...facts } = entry.payload_json;
      entry.payload_json = evidence.signClosure(primitives, permitSigner, facts);
    }
    entry.event_id = evidence.committedEventId(
      primitives,
      entry.event_id.split('_')[1],
      evidence.canonicalJson(entry.payload_json),
    );
    Object.assign(entry, { prev_hash: previous, sequence_number: sequence++ });
    previous = entry.record_hash = evidence.recordHash(primitives, entry);
  }
  const records = bundle.records.map((record) => ({ ...record, ...permits.get(record.permit.id) }));
  const chain_range = {
    ...bundle.chain_range,
    last_sequence_number: sequence - 1,
    last_record_hash: previous,
  };
  return resign({
    bundle: { ...bundle, chain_range, checkpoints: [], records, record_count: records.length },
    manifest,
    keys: trusting(keys, 'permit_binding_signing', permitSigner),
  });
}
