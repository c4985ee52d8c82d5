import type { Vault } from '../platform/secrets/vault.js';
import type { Reply } from './reply.js';

/** One line of JSON for all but the body, then the body's own bytes. */
export function sealReply<Kept extends Reply>(vault: Vault, { body, ...head }: Kept, context: string) {
  return vault.seal(Buffer.concat([Buffer.from(`${JSON.stringify(head)}\n`), body]), context);
}

export function openSealedReply<Kept extends Reply>(vault: Vault, sealed: Uint8Array, context: string): Kept {
  const bytes = vault.open(sealed, context);
  const end = bytes.indexOf('\n');
  return { ...(JSON.parse(bytes.toString('utf8', 0, end)) as Kept), body: bytes.subarray(end + 1) };
}

/** Keeps the pieces of a body for as long as they fit. */
export class Recording {
  private chunks: Buffer[] = [];
  private size = 0;

  constructor(private readonly maxBytes: number) {}

  /** Undefined if it did not fit. */
  get body(): Buffer | undefined {
    return this.size > this.maxBytes ? undefined : Buffer.concat(this.chunks);
  }

  add(chunk: Buffer): void {
    this.size += chunk.length;
    if (this.size > this.maxBytes) this.chunks = [];
    else this.chunks.push(chunk);
  }
}
