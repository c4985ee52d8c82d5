/** What a verification can establish, each as a sentence that is true when its verdict is `supported`. */
export const CLAIMS = {
  'signer.trusted.v1': 'The signing key is one that you chose to trust',
  'export.integrity.v1': 'The file is the one that was signed',
  'export.statement.v1': "The manifest's ids, times and counts are signed",
  'export.structure.v1': 'The file is a well-formed export',
  'governance_chain.local_continuity.v1': 'No chain entry was changed, removed or reordered',
  'governance_chain.payloads.v1': "The chain covers its entries' payloads",
  'governance_chain.start.v1': 'Nothing is missing before the first entry',
  'governance_chain.checkpoint.v1': 'The history is the one that you saw earlier',
  'governance_chain.end.v1': 'Nothing is missing after the last entry',
  'closure.signature.v1': 'Each closure is signed',
  'closure.dispatch_binding.v1': 'What was sent is what was permitted',
  'closure.digest_consistency.v1': "Each closure's reply digests are the recorded ones",
  'permit.decision.v1': 'Each decision is signed',
  'permit.records.v1': 'Records agree with their signed permits and the chain',
  'permit.replay.v1': 'Each decision follows from the policy in force',
  'permit.counters.v1': 'The spend that each decision read follows from the chain',
  'checkpoint.signature.v1': 'The chain heads are the ones that were signed',
  'checkpoint.statement.v1': "The checkpoint's id and time are signed",
  'checkpoint.timestamp.v1': 'An authority that you trust attests the time',
} as const;
export type ClaimName = keyof typeof CLAIMS;

export interface Claim {
  name: ClaimName;
  title: string;
  /** `insufficient_evidence` is no sign of tampering: these files cannot show it either way. */
  verdict: 'supported' | 'disproved' | 'insufficient_evidence';
  reason_code: string | null;
  message: string;
}

export function claim(name: ClaimName, proved: boolean, message: string): Claim {
  const verdict = proved ? 'supported' : 'insufficient_evidence';
  return { name, title: CLAIMS[name], verdict, reason_code: null, message };
}

/** "1 entry", "1,200 entries". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;
}
