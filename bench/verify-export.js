// Writes an export of closed calls, shaped and signed as the server's are, without a database.
import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { appendFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import * as evidence from '#evidence';
import { createSigner, nodePrimitives as primitives } from '#evidence/node';
import { EMPTY_SNAPSHOT } from '#policy';

/** Calls in flight at once: they are all decided, and then all closed. */
const CONCURRENCY = 64;
const SNAPSHOT_HASH = evidence.canonicalHash(primitives, EMPTY_SNAPSHOT);
const digest = () => primitives.sha256(randomUUID());

class Chain {
  project_id = randomUUID();
  key_id = randomUUID();
  sequence = 0;
  hash = evidence.GENESIS_HASH;

  constructor(signer) {
    this.signer = signer;
  }

  append(event_type, outcome, created_at, payload_json) {
    const hashed = {
      event_id: evidence.committedEventId(
        primitives,
        randomUUID().replaceAll('-', ''),
        evidence.canonicalJson(payload_json),
      ),
      event_type,
      resource_type: 'permit',
      resource_id: payload_json.permit_id,
      outcome,
      severity: 'info',
      created_at,
      prev_hash: this.hash,
      sequence_number: ++this.sequence,
    };
    this.hash = evidence.recordHash(primitives, hashed);
    const chain_scope = evidence.chainScope(this.project_id);
    return { ...hashed, record_hash: this.hash, payload_json, chain_scope, chain_format_version: 'v1' };
  }

  decide() {
    const { project_id, key_id } = this;
    const now = new Date();
    const [permit_id, request_id] = [randomUUID(), randomUUID()];
    const target = { provider: 'openai', model: 'gpt-4o-mini' };
    const claims = {
      ...{
        permit_id,
        project_id,
        parent_permit_id: null,
        decision: 'allow',
        reason: 'policy.allow',
        ...target,
      },
      ...{
        operation: 'generate.text',
        action_name: 'ai.generate',
        subject_type: 'api_key',
        subject_id: key_id,
      },
      ...{ request_fingerprint: digest(), final_request_hash: digest(), constraints: null, routing: null },
      ...{ policy_id: 'default', policy_version: '0', policy_snapshot_hash: SNAPSHOT_HASH },
      issued_at: evidence.formatTime(now),
      expires_at: evidence.formatTime(new Date(now.getTime() + 900_000)),
    };
    const facts = {
      ...{ project_id, key_id, ...target, budget_envelope_id: null, context: {} },
      subject: { type: 'api_key', id: key_id },
      action: { name: 'ai.generate' },
      resource: { type: 'request', id: request_id },
      attrs: {
        ...target,
        operation: 'generate.text',
        estimated_input_tokens: 12,
        estimated_output_tokens: 256,
      },
    };
    const demand = { input_tokens: 12, output_tokens: 256, rates: { input: 150_000, output: 600_000 } };
    const { permit: signed } = evidence.signPermit(primitives, this.signer, claims, {
      schema_version: 1,
      time: now.getTime(),
      facts,
      demand,
    });
    const entry = this.append('permit.evaluated', 'allow', claims.issued_at, {
      ...{
        permit_id,
        request_id,
        actor_type: 'api_key',
        actor_id: key_id,
        decision: 'allow',
        reason_code: claims.reason,
      },
      ...{ status: 'dispatched', hold_micros: 156, binding_canonical_hash: signed.binding_canonical_hash },
    });
    return { ...entry, permit_decision: signed };
  }

  close({ payload_json: { permit_id, request_id }, permit_decision: { canonical_payload: claims } }) {
    const now = evidence.formatTime(new Date());
    const digests = { provider_response_digest_v1: digest(), client_response_digest_v1: digest() };
    const closure = evidence.signClosure(primitives, this.signer, {
      ...{ permit_id, execution_id: `exec_${request_id}`, correlation_id: request_id, ...digests },
      ...{ provider: claims.provider, model: claims.model, closure_status: 'closed', status_code: 200 },
      ...{
        provider_response_id: `chatcmpl-${request_id}`,
        dispatch_request_digest_v1: claims.final_request_hash,
      },
      ...{ request_created_at: claims.issued_at, started_at: claims.issued_at, completed_at: now },
      ...{ provider_response_received_at: now, client_response_delivered_at: now, closure_signed_at: now },
    });
    const completed = this.append('execution.completed', 'closed', now, {
      ...{ permit_id, request_id, status: 'closed', accounting_disposition: 'metered', ...digests },
      ...{ input_tokens: 12, output_tokens: 100, cost_micros: 62, cost_is_estimate: false },
    });
    return [completed, this.append('permit.closed', 'closed', now, closure)];
  }
}

function recordOf({ sequence_number, permit_decision }) {
  const claims = permit_decision.canonical_payload;
  const copied = [
    'project_id',
    'parent_permit_id',
    'decision',
    'reason',
    'subject_id',
    'action_name',
    'request_fingerprint',
    'policy_id',
    'policy_version',
    'routing',
    'expires_at',
  ];
  const permit = {
    ...{ id: claims.permit_id, ...Object.fromEntries(copied.map((field) => [field, claims[field]])) },
    ...{ delegation_depth: 0, status: 'closed', constraints_json: null, subject_type: 'api_key' },
    ...{
      resource_provider: claims.provider,
      resource_model: claims.model,
      resource_operation: claims.operation,
    },
    ...{
      estimated_input_tokens: 12,
      estimated_output_tokens: 256,
      actual_input_tokens: 12,
      actual_output_tokens: 100,
    },
    ...{ actual_total_tokens: 112, actual_cost_usd_micros: 62, accounting_disposition: 'metered' },
    ...{ resource_modality: null, max_output_tokens_requested: null, usage_verification_method: null },
    ...{ usage_verification_status: null, usage_verification_updated_at: null },
    actions_json: [{ type: 'allow', message: 'The request is allowed.' }],
    binding_request_hash: claims.final_request_hash,
    idempotency_key: `idem_${claims.permit_id}`,
    created_at: claims.issued_at,
  };
  return { permit, permit_decision, sequence_number, selected: true };
}

export async function hashFile(path) {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(chunk);
  return `sha256:${hash.digest('hex')}`;
}

/** Writes bundle.json, manifest.json and keys.json into `folder`, and gives their paths . */
export async function writeExport(folder, calls) {
  const [bundle, records, manifest, keys] = ['bundle', 'records', 'manifest', 'keys'].map((name) =>
    join(folder, `${name}.json`),
  );
  const signers = Object.fromEntries(
    evidence.KEY_PURPOSES.map((purpose) => [purpose, createSigner(randomBytes(32), purpose)]),
  );
  const chain = new Chain(signers.permit_binding_signing);
  const identity = {
    export_id: randomUUID(),
    project_id: chain.project_id,
    export_type: 'full_audit',
    format: 'json',
  };
  const header = {
    ...{
      bundle_type: 'audit_export_bundle',
      schema_version: 2,
      include_chain_entries: true,
      layout: 'keel.lines/v1',
    },
    ...{ ...identity, filters: {}, policy_snapshots: { [SNAPSHOT_HASH]: EMPTY_SNAPSHOT } },
  };
  await writeFile(bundle, `${JSON.stringify(header).slice(0, -1)},"chain_entries":[`);
  await writeFile(records, '\n],"records":[');
  for (let done = 0; done < calls; done += CONCURRENCY) {
    const lines = (items) =>
      `${done > 0 ? ',' : ''}\n${items.map((item) => JSON.stringify(item)).join(',\n')}`;
    const decided = Array.from({ length: Math.min(CONCURRENCY, calls - done) }, () => chain.decide());
    await appendFile(bundle, lines([...decided, ...decided.flatMap((entry) => chain.close(entry))]));
    await appendFile(records, lines(decided.map(recordOf)));
  }
  await appendFile(records, `\n],"record_count":${calls}}\n`);
  await pipeline(createReadStream(records), createWriteStream(bundle, { flags: 'a' }));
  await rm(records);

  const claims = {
    ...identity,
    compressed: false,
    record_count: calls,
    content_hash: await hashFile(bundle),
    signed_at: evidence.formatTime(new Date()),
  };
  await writeFile(
    manifest,
    JSON.stringify(evidence.signManifest(primitives, signers.export_signing, claims)),
  );
  const listed = Object.entries(signers).map(([purpose, { keyId, publicKey }]) => {
    return {
      key_id: keyId,
      purpose,
      public_key: evidence.encodePublicKey(publicKey),
      status: 'active',
      valid_from: '2020-01-01T00:00:00Z',
    };
  });
  await writeFile(keys, JSON.stringify({ keys: listed }));
  return { bundle, manifest, keys };
}
