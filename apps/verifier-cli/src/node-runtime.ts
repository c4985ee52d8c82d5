import { createHash } from 'node:crypto';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { Runtime } from '#evidence';
import { nodePrimitives } from '#evidence/node';
import { SignaturePool } from './signature-pool.js';

/** Native hashing and inflating, and signatures on worker threads, for as long as `work` takes. */
export async function withNodeRuntime<Result>(work: (runtime: Runtime) => Promise<Result>): Promise<Result> {
  const pool = new SignaturePool();
  try {
    return await work({
      primitives: nodePrimitives,
      createDigest() {
        const hash = createHash('sha256');
        return { update: (bytes) => hash.update(bytes), hex: () => hash.digest('hex') };
      },
      // An error reaches the reader through the stream that this returns.
      gunzip: (chunks) => pipeline(chunks, createGunzip({ chunkSize: 2 ** 17 }), () => undefined),
      findForgery: (checks) => pool.findForgery(checks),
    });
  } finally {
    await pool.close();
  }
}
