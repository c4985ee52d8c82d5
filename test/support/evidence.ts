import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import { succeeded } from './client.js';
import { KEEL_VERIFY, run, temporaryFolder } from './processes.js';
import { keelVerify } from './verifier.js';

/** Retries `check` until it stops throwing. The limit only ends a test that would hang. */
export const eventually = (check) => vi.waitFor(check, { timeout: 90_000, interval: 50 });

/** An instant after everything that has happened, and before all that will. */
export async function instantBetween() {
  const nextMillisecond = async () => {
    for (const now = Date.now(); Date.now() <= now;) await new Promise(setImmediate);
  };
  await nextMillisecond();
  const instant = new Date().toISOString();
  await nextMillisecond();
  return instant;
}

/** Waits for an export to end, and saves it as an auditor would. */
export async function saveExport(client, exportId) {
  const path = `/v1/compliance/exports/${exportId}`;
  const record = await eventually(async () => {
    const found = await succeeded(client.get(path));
    if (!found.completed_at) throw new Error(`The export is ${found.status}`);
    return found;
  });
  if (record.status !== 'completed') throw new Error(`The export failed: ${record.error_message}`);
  const folder = temporaryFolder();
  const save = async (name, from) => {
    const bytes = Buffer.from(await (await client.fetch('GET', from)).arrayBuffer());
    writeFileSync(join(folder, name), bytes);
    return bytes;
  };
  const bytes = await save('bundle.json', record.download_url);
  const manifest = JSON.parse((await save('manifest.json', record.manifest_url)).toString());
  await save('keys.json', '/v1/compliance/keys');
  const [bundle, signed, keys] = ['bundle.json', 'manifest.json', 'keys.json'].map((name) =>
    join(folder, name),
  );
  const layers = record.include_chain_entries ? ['--walk-events', '--verify-closure'] : [];
  return {
    folder,
    bytes,
    record,
    manifest,
    get bundle() {
      return JSON.parse(bytes.toString());
    },
    /** Runs keel-verify on every layer that the export has, and gives `{ code, stdout, stderr }`. */
    verify: (...flags) => keelVerify(['export', bundle, signed, '--key-manifest', keys, ...layers, ...flags]),
  };
}

/** Makes an export, with chain entries unless told otherwise, and saves it. */
export async function exportEvidence(client, request = {}, { chain = true } = {}) {
  const { export_id } = await succeeded(
    client.post(`/v1/compliance/exports?include_chain_entries=${chain}`, request),
  );
  return saveExport(client, export_id);
}

/** Runs keel-verify in a new folder that holds `files`, by name, and the server's `keys.json`. */
export async function verifyFiles(client, files, args) {
  const cwd = temporaryFolder();
  const all = { ...files, 'keys.json': await succeeded(client.get('/v1/compliance/keys')) };
  for (const [name, content] of Object.entries(all))
    writeFileSync(join(cwd, name), typeof content === 'string' ? content : JSON.stringify(content));
  return run(KEEL_VERIFY, [...args, '--key-manifest', 'keys.json'], { cwd });
}

/** Calls `call` from several loops at once, until `work` has ended. Gives what `work` gave. */
export async function underLoad(call, work, loops = 3) {
  let working = true;
  const load = Array.from({ length: loops }, async (_, loop) => {
    do await call(loop);
    while (working);
  });
  const [result] = await Promise.all([work().finally(() => (working = false)), ...load]);
  return result;
}
