import type { Primitives, Signer } from './primitives.js';
import { signStatement } from './statement.js';

/** The last entry of each chain, by its scope. */
export type ChainHeads = Record<string, { sequence_number: number; last_record_hash: string }>;

export interface CheckpointClaims {
  checkpoint_id: string;
  project_id: string;
  computed_at: string;
  chain_heads: ChainHeads;
  keel_version: string;
}

/** The hash that a checkpoint signs, and that a timestamp authority stamps. */
export function compositeHash(primitives: Primitives, heads: ChainHeads): string {
  const lines = Object.entries(heads)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([scope, head]) => `${scope}:${head.sequence_number}:${head.last_record_hash}`);
  return `sha256:${primitives.sha256(lines.join('\n'))}`;
}

export function signCheckpoint<Claims extends CheckpointClaims>(
  primitives: Primitives,
  signer: Signer,
  claims: Claims,
) {
  const composite_hash = compositeHash(primitives, claims.chain_heads);
  return signStatement(primitives, signer, { ...claims, composite_hash }, composite_hash);
}
