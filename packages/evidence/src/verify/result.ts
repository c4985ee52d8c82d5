import type { JsonObject } from '../canonical.js';
import { explain } from './advice.js';
import { CLAIMS, claim, type Claim } from './claims.js';
import { asFailure, show } from './failure.js';

export interface SignerSummary {
  key_id: string;
  public_key: string;
  status: string | null;
  trust: 'key_manifest' | 'public_key' | 'embedded';
}

export interface WalkSummary {
  entries: number;
  scopes: {
    chain_scope: string;
    first_sequence_number: number;
    last_sequence_number: number;
    last_record_hash: string;
  }[];
}

export interface ClosureSummary {
  scopes: number;
  closures: number;
  response_digests: number;
  dispatch_digests: number;
  /** Closures of failed calls that name no request. */
  dispatch_warnings: number;
}

export interface TimestampSummary {
  url: string | null;
  time: string;
  /** The subject of the authority's certificate. Null if only the imprint was compared. */
  authority: string | null;
  /** Whether that certificate leads to one that the auditor supplied. */
  chained: boolean;
}

/** The outcome of a verification. It is plain JSON, and the text in it from the file is safe to print. */
export interface Verification {
  ok: boolean;
  mode: 'strict' | 'compat';
  kind: 'export' | 'single_file_bundle' | 'checkpoint' | 'permit';
  failure: { code: string; message: string; advice: string } | null;
  /** What the file says that it is: ids, times and hashes. */
  artifact: Record<string, string>;
  /** Null unless the signature over the whole file is good. */
  signer: SignerSummary | null;
  /** What was and was not proved. After a failure, only what it disproves. */
  claims: Claim[];
  /** Each of these is present if its layer ran and passed. */
  walk?: WalkSummary;
  closures?: ClosureSummary;
  timestamps?: TimestampSummary[];
}

export function signerClaim({ trust, key_id }: SignerSummary): Claim {
  const messages = {
    key_manifest: `Key ${key_id} is in your key manifest.`,
    public_key: 'It is the public key that you gave.',
    embedded: 'The key came from the file itself, so anyone could have made this file. Use a key manifest.',
  };
  return claim('signer.trusted.v1', trust !== 'embedded', messages[trust]);
}

/** A result for the checks to fill in. It is not `ok` until they say so. */
export function startVerification(kind: Verification['kind'], compat = false): Verification {
  return {
    ok: false,
    mode: compat ? 'compat' : 'strict',
    kind,
    failure: null,
    artifact: {},
    signer: null,
    claims: [],
  };
}

const SEAL_CLAIMS = {
  export: 'export.integrity.v1',
  single_file_bundle: 'export.integrity.v1',
  checkpoint: 'checkpoint.signature.v1',
  permit: 'permit.decision.v1',
} as const;

export function failed(result: Verification, error: unknown): Verification {
  const { code, message } = asFailure(error);
  const { name, advice } = explain(code, SEAL_CLAIMS[result.kind]);
  const claims: Claim[] = [{ name, title: CLAIMS[name], verdict: 'disproved', reason_code: code, message }];
  return { ...result, ok: false, failure: { code, message, advice }, claims };
}

/** Those of `fields` that `source` has, as text that is safe to print. */
export function describe(source: JsonObject, ...fields: string[]): Verification['artifact'] {
  return Object.fromEntries(
    fields.filter((field) => source[field] != null).map((field) => [field, show(source[field])]),
  );
}
