import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import { succeeded } from './client.js';
import { KEEL_VERIFY, run, temporaryFolder } from './processes.js';

/** Retries `check` until it stops throwing. The limit only ends a test that would hang. */
export const eventually = (check) => vi.waitFor(check, { timeout: 90_000, interval: 50 });

/** Makes an export with chain entries, and saves it as an auditor would. */
export async function exportEvidence(client, request = {}) {
  const { export_id } = await succeeded(
    client.post('/v1/compliance/exports?include_chain_entries=true', request),
  );
  const path = `/v1/compliance/exports/${export_id}`;
  await eventually(() => succeeded(client.get(`${path}/manifest`)));
  const folder = temporaryFolder();
  const save = async (name, from) => {
    const bytes = Buffer.from(await (await client.fetch('GET', from)).arrayBuffer());
    writeFileSync(join(folder, name), bytes);
    return bytes;
  };
  const bytes = await save('bundle.json', `${path}/download`);
  const manifest = JSON.parse((await save('manifest.json', `${path}/manifest`)).toString());
  await save('keys.json', '/v1/compliance/keys');
  const files = [
    '--export-file',
    'bundle.json',
    '--manifest',
    'manifest.json',
    '--key-manifest',
    'keys.json',
  ];
  return {
    folder,
    bytes,
    manifest,
    get bundle() {
      return JSON.parse(bytes.toString());
    },
    /** Runs keel-verify on all three layers, and gives `{ code, stdout, stderr }`. */
    verify: (...flags) =>
      run(KEEL_VERIFY, ['export', ...files, '--walk-events', '--verify-closure', ...flags], { cwd: folder }),
  };
}
