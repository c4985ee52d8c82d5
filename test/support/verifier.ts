import { fileURLToPath } from 'node:url';
import { run } from '../../dist/apps/verifier-cli/src/program.js';

export const VECTORS = fileURLToPath(new URL('../fixtures/vectors', import.meta.url));

/** Runs keel-verify in this process, which saves starting one. Gives `{ code, stdout, stderr }`. */
export async function keelVerify(args, { isTTY = false } = {}) {
  const output = { stdout: '', stderr: '' };
  const stream = (name) => ({ isTTY, write: (text) => (output[name] += text) });
  const code = await run(args, { stdout: stream('stdout'), stderr: stream('stderr') });
  return { code, ...output };
}
