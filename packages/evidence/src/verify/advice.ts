import type { ClaimName } from './claims.js';

const INCIDENT =
  'Keep these files unchanged and do not rely on them. Give this message to the operator, and compare a fresh export of the same period.';
const DOWNLOAD_AGAIN =
  'Download the files again and verify them without opening or saving them. If that fails too, keep them unchanged and tell the operator.';

/** For each kind of failure, the claim that it disproves and what to do next. The first match counts. */
const KINDS: [codes: RegExp, claim: ClaimName | null, advice: string][] = [
  [/^FILE_UNREADABLE/, null, 'Check the name, and that you may read it.'],
  [
    /^LIMIT_EXCEEDED/,
    'export.structure.v1',
    'Check that this is the right file, or ask for exports of shorter periods.',
  ],
  [
    /^INTERNAL_ERROR/,
    null,
    'This is a fault in the verifier, and says nothing about the evidence. Please report it.',
  ],
  [
    /^MANIFEST_MISSING/,
    null,
    "Give the export's manifest too, from GET /v1/compliance/exports/{id}/manifest.",
  ],
  [
    /^TRUST_ROOT|UNTRUSTED_KEY|PUBLIC_KEY_MISMATCH/,
    'signer.trusted.v1',
    'Use a current key manifest from GET /v1/compliance/keys of the installation that made this file. If it still fails, that installation did not sign it.',
  ],
  [
    /^STRICT_KEY_/,
    'signer.trusted.v1',
    'Ask the operator when and why that key was withdrawn. Rely only on copies that you held, or that were timestamped, before then.',
  ],
  [
    /^STRICT_CHECKPOINT_(NOT_REACHED|OTHER_CHAIN)/,
    'governance_chain.checkpoint.v1',
    "Ask for an export of that project that spans the checkpoint's time. If this one should, entries were cut from it: tell the operator.",
  ],
  [/^STRICT_CHECKPOINT_/, 'governance_chain.checkpoint.v1', INCIDENT],
  [
    /^STRICT_EXPORTS_DO_NOT_JOIN/,
    'governance_chain.start.v1',
    'Check that the earlier export is the one just before this. If it is, keep both unchanged, and ask the operator for one export that spans them.',
  ],
  [
    /^STRICT_REPLAY_EVIDENCE/,
    'permit.replay.v1',
    'Ask for an audit bundle made with include_chain_entries=true and its replay evidence.',
  ],
  [
    /^STRICT_(DECISION|COUNTER|SNAPSHOT)_/,
    'permit.replay.v1',
    "Check that this verifier is as new as the server. If it is, the server signed something that its policy does not support: keep these files and tell the policy's owner.",
  ],
  [
    /^STRICT_TSA_UNTRUSTED/,
    'checkpoint.timestamp.v1',
    "Check that the CA bundle holds the timestamp authority's root certificate.",
  ],
  [/_TSA_/, 'checkpoint.timestamp.v1', INCIDENT],
  [
    /^EXPORT_STRUCTURE|^VERIFICATION_FAILED/,
    'export.structure.v1',
    'The chain and closures can be checked only in a JSON export made with include_chain_entries=true. Ask for one, or check the signature alone.',
  ],
  [
    /UNKNOWN_C.*_FORMAT|UNSUPPORTED/,
    'export.structure.v1',
    'Try a newer verifier. If that fails too, tell the operator.',
  ],
  [/^STRICT_DUPLICATE_KEY|^ARTIFACT_REF_INVALID/, 'export.structure.v1', INCIDENT],
  [/^STRICT_(STATEMENT|MANIFEST)/, null, DOWNLOAD_AGAIN],
  [/^WALK_CLOSURE_DISPATCH/, 'closure.dispatch_binding.v1', INCIDENT],
  [/^WALK_CLOSURE_DIGEST/, 'closure.digest_consistency.v1', INCIDENT],
  [/^(WALK|STRICT)_CLOSURE/, 'closure.signature.v1', INCIDENT],
  [/^PERMIT_DECISION|^permit\.binding|^STRICT_(PERMIT|POLICY)/, 'permit.decision.v1', INCIDENT],
  [/^STRICT_RECORD/, 'permit.records.v1', INCIDENT],
  [/^STRICT_PAYLOAD/, 'governance_chain.payloads.v1', INCIDENT],
  [/^WALK_|^STRICT_/, 'governance_chain.local_continuity.v1', INCIDENT],
];

/** @param sealClaim the claim that a failure of the file as a whole disproves */
export function explain(code: string, sealClaim: ClaimName): { name: ClaimName; advice: string } {
  const [, name, advice = DOWNLOAD_AGAIN] = KINDS.find(([codes]) => codes.test(code)) ?? [];
  return { name: name ?? sealClaim, advice };
}
