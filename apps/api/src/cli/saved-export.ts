import { createWriteStream, existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { ExportRequest, KeelClient } from '#sdk';
import { StartupError, describeError } from '../platform/errors.js';

export interface ExportFiles {
  bundle: string;
  manifest: string;
  keys: string;
}

/** What keel-verify must be given to check `files`. Only a bundle with chain entries has more than a signature to check. */
export function verifyArguments({ bundle, manifest, keys }: ExportFiles, withChain: boolean): string[] {
  const layers = withChain ? ['--walk-events', '--verify-closure'] : [];
  return ['export', '--export-file', bundle, '--manifest', manifest, '--key-manifest', keys, ...layers];
}

/** Makes an export, and saves the three files that an auditor needs. It never overwrites one. */
export async function saveExport(
  keel: KeelClient,
  request: ExportRequest,
  folderFor: (exportId: string) => string,
) {
  const { export_id } = await keel.compliance.createExport(request);
  const record = await keel.compliance.waitForExport(export_id);
  const keys = await keel.compliance.keys();
  const download = await keel.compliance.downloadExport(export_id);
  const extension =
    /filename="[^".]*((\.[a-z]+)+)"/.exec(download.headers.get('content-disposition') ?? '')?.[1] ?? '.json';
  const folder = folderFor(export_id);
  const files = {
    bundle: join(folder, `bundle${extension}`),
    manifest: join(folder, 'manifest.json'),
    keys: join(folder, 'keys.json'),
  };
  const partial = `${files.bundle}.partial`;
  try {
    const taken = Object.values(files).find((file) => existsSync(file));
    if (taken) throw new Error(`${taken} is there already`);
    mkdirSync(folder, { recursive: true });
    await pipeline(download.body ?? [], createWriteStream(partial));
    renameSync(partial, files.bundle);
    writeFileSync(files.manifest, `${JSON.stringify(record.manifest, null, 2)}\n`);
    writeFileSync(files.keys, `${JSON.stringify(keys, null, 2)}\n`);
  } catch (error) {
    if (existsSync(partial)) rmSync(partial);
    if (!download.bodyUsed) await download.body?.cancel();
    throw new StartupError(
      `Cannot save the export: ${describeError(error)}. The server keeps it as ${export_id}.`,
    );
  }
  return { record, files };
}
