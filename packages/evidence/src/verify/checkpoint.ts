import { isJsonObject, type JsonObject } from '../canonical.js';
import { compositeHash, type ChainHeads } from '../checkpoint.js';
import type { Primitives } from '../primitives.js';
import { claim, counted } from './claims.js';
import { SINGLE_FILE_SCHEMA, openEnvelope } from './envelope.js';
import { VerificationFailure, show } from './failure.js';
import { readDocument, type JsonFile } from './json/document.js';
import { assertKeyInForce } from './key-manifest.js';
import { describe, failed, signerClaim, startVerification, type Verification } from './result.js';
import { portableRuntime, type Runtime } from './runtime.js';
import { checkReceipts, timestampClaim, type TimestampOptions } from './timestamps.js';
import { Trust, type TrustOptions } from './trust.js';
import { objectOrEmpty } from './values.js';

export interface CheckpointOptions extends TrustOptions, TimestampOptions {
  checkpoint: JsonFile;
}

function areHeads(heads: unknown): heads is ChainHeads {
  const isHead = (head: unknown) =>
    isJsonObject(head) &&
    Number.isSafeInteger(head.sequence_number) &&
    typeof head.last_record_hash === 'string';
  return isJsonObject(heads) && Object.values(heads).every(isHead);
}

function checkComposite(
  primitives: Primitives,
  { composite_hash: stated, chain_heads: heads }: JsonObject,
): string {
  if (typeof stated !== 'string' || stated === '') {
    throw new VerificationFailure(
      'CHECKPOINT_COMPOSITE_HASH_MISSING',
      'The checkpoint has no composite_hash.',
    );
  }
  if (!areHeads(heads)) {
    const message = 'chain_heads must give a sequence_number and a last_record_hash for each scope.';
    throw new VerificationFailure('CHECKPOINT_CHAIN_HEADS_INVALID', message);
  }
  const hash = compositeHash(primitives, heads);
  if (hash !== stated) {
    const message = `The chain heads are not the ones that were hashed.\n  Expected: ${show(stated)}\n  Actual:   ${hash}`;
    throw new VerificationFailure('CHECKPOINT_COMPOSITE_HASH_MISMATCH', message);
  }
  return hash;
}

function receiptsOf({ tsa_receipts: list, tsa: single }: JsonObject): unknown[] {
  if (Array.isArray(list) && list.length > 0) return list;
  return isJsonObject(single) ? [single] : [];
}

/** Checks a checkpoint, bare or as the body of a single-file bundle. Throws a `VerificationFailure`. */
export async function checkCheckpoint(
  primitives: Primitives,
  file: JsonFile,
  trust: Trust,
  options: TimestampOptions,
) {
  const purpose = 'integrity_checkpoint';
  const document = readDocument(file, 'The checkpoint', 'CHECKPOINT_JSON_INVALID');
  const envelope =
    document.schema_version === SINGLE_FILE_SCHEMA
      ? await openEnvelope(primitives, document, purpose, options)
      : undefined;
  // The API's record of a checkpoint holds the signed document beside its publishing status.
  const checkpoint =
    envelope?.body ??
    (isJsonObject(document.checkpoint) && !document.chain_heads ? document.checkpoint : document);
  const message = checkComposite(primitives, checkpoint);
  const { signature, public_key: publicKey, key_id: keyId, computed_at: time } = checkpoint;
  if (!signature)
    throw new VerificationFailure('CHECKPOINT_SIGNATURE_MISSING', 'The checkpoint is unsigned.');
  const { key, signer } = trust.checkSeal(
    { purpose, message, signature, publicKey, keyId, time },
    'Checkpoint',
  );
  const timestamps = [
    ...(envelope?.timestamps ?? []),
    ...(await checkReceipts(receiptsOf(checkpoint), message, 'CHECKPOINT', options)),
  ];
  if (options.compat) return { checkpoint, signer, timestamps, stated: false };

  if (envelope) assertKeyInForce(trust.checkSeal(envelope.seal, 'Bundle').key, time, 'The bundle');
  const stated = trust.checkStatement(checkpoint, key, 'tsa', 'tsa_receipts', 'artifact_ref', 'anchor');
  assertKeyInForce(key, time, 'The checkpoint');
  return { checkpoint, signer, timestamps, stated: stated || envelope !== undefined };
}

/**
 * Verifies a signed checkpoint and its timestamp tokens. Never throws.
 *
 * @example
 * const { ok, failure } = await verifyCheckpoint({ checkpoint, keys });
 */
export async function verifyCheckpoint(
  options: CheckpointOptions,
  { primitives }: Pick<Runtime, 'primitives'> = portableRuntime,
): Promise<Verification> {
  const result = startVerification('checkpoint', options.compat);
  try {
    const trust = new Trust(primitives, options);
    const { checkpoint, signer, timestamps, stated } = await checkCheckpoint(
      primitives,
      options.checkpoint,
      trust,
      options,
    );
    const heads = Object.keys(checkpoint.chain_heads as ChainHeads).length;
    const statement = stated
      ? 'A signature covers every field.'
      : 'Only the chain heads were checked against a signature.';
    const damage = claim(
      'governance_chain.local_continuity.v1',
      false,
      'The server reported its chain damaged when it signed this.',
    );
    return {
      ...result,
      ok: true,
      artifact: describe(
        { ...checkpoint, scopes: heads },
        'checkpoint_id',
        'project_id',
        'computed_at',
        'composite_hash',
        'scopes',
      ),
      signer,
      timestamps,
      claims: [
        signerClaim(signer),
        claim('checkpoint.signature.v1', true, `${counted(heads, 'head')} recomputed.`),
        claim('checkpoint.statement.v1', stated, statement),
        timestampClaim(timestamps),
        ...(objectOrEmpty(checkpoint.chain_integrity).ok === false ? [damage] : []),
      ],
    };
  } catch (error) {
    return failed(result, error);
  }
}
