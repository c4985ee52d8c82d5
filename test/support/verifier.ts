import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { run } from '../../dist/apps/verifier-cli/src/program.js';

export const VECTORS = fileURLToPath(new URL('../fixtures/vectors', import.meta.url));

export const vectorBytes = (name, file) => readFileSync(join(VECTORS, name, file));
export const vectorJson = (name, file) => JSON.parse(vectorBytes(name, file).toString());

/** A vector's bundle, manifest and key manifest, parsed. */
export const vectorExport = (name) =>
  Object.fromEntries(['bundle', 'manifest', 'keys'].map((file) => [file, vectorJson(name, `${file}.json`)]));

/** Runs keel-verify in this process, which saves starting one. Gives `{ code, stdout, stderr }`. */
export async function keelVerify(args, { isTTY = false } = {}) {
  const output = { stdout: '', stderr: '' };
  const stream = (name) => ({ isTTY, write: (text) => (output[name] += text) });
  const code = await run(args, { stdout: stream('stdout'), stderr: stream('stderr') });
  return { code, ...output };
}

/** Writes each value, as JSON unless it is bytes, into a folder of the current test. Gives the paths. */
export function saved(files) {
  const folder = mkdtempSync(join(tmpdir(), 'keel-verify-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const paths = { folder };
  for (const [name, value] of Object.entries(files)) {
    writeFileSync(
      (paths[name] = join(folder, `${name}.json`)),
      value instanceof Uint8Array ? value : JSON.stringify(value),
    );
  }
  return paths;
}

export const exportArgs = ({ bundle, manifest, keys }) => [
  'export',
  bundle,
  manifest,
  '--key-manifest',
  keys,
];
