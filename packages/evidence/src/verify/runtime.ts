import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { isSignedBy } from '../keys.js';
import { portablePrimitives, type Primitives } from '../primitives.js';

export interface SignatureCheck {
  publicKey: Uint8Array;
  message: string;
  /** As the file gives it. */
  signature: unknown;
}

/** What a verification needs from its host. `keel-verify` has a faster one, with worker threads. */
export interface Runtime {
  primitives: Primitives;
  /** SHA-256 of bytes that arrive in pieces. */
  createDigest(): { update(bytes: Uint8Array): unknown; hex(): string };
  gunzip(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array>;
  /** The index of the first signature that is wrong, or -1. Several calls may be under way at once. */
  findForgery(checks: SignatureCheck[]): Promise<number>;
}

export function findForgery(primitives: Primitives, checks: SignatureCheck[]): number {
  return checks.findIndex(
    (check) => !isSignedBy(primitives, check.publicKey, check.message, check.signature),
  );
}

/** Small, because each piece may inflate a thousandfold. */
const INFLATE_BYTES = 16_384;

/** Runs anywhere, a browser included. */
export const portableRuntime: Runtime = {
  primitives: portablePrimitives,
  createDigest() {
    const state = sha256.create();
    return { update: (bytes) => state.update(bytes), hex: () => bytesToHex(state.digest()) };
  },
  async *gunzip(chunks) {
    const { Gunzip } = await import('fflate');
    const output: Uint8Array[] = [];
    const stream = new Gunzip((bytes) => output.push(bytes));
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += INFLATE_BYTES) {
        stream.push(chunk.subarray(at, at + INFLATE_BYTES));
        yield* output.splice(0);
      }
    }
    stream.push(new Uint8Array(), true);
    yield* output;
  },
  findForgery: (checks) => Promise.resolve(findForgery(portablePrimitives, checks)),
};
