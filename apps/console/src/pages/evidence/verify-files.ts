import { asPlainUtf8, isJsonObject, verifyExport, type JsonObject, type Verification } from '#evidence';
import { Replay } from '#policy';

export type FileRole = 'export' | 'manifest' | 'keys' | 'checkpoint';

export interface Examination {
  /** What each file turned out to be, in the order given. */
  roles: FileRole[];
  /** Absent until there is an export, and keys to check it with. */
  verification?: Verification;
}

/** Far above any manifest, key list or checkpoint, and small enough to parse at once. */
const MAX_COMPANION_BYTES = 2 ** 21;

async function documentIn(file: File): Promise<JsonObject> {
  if (file.size > MAX_COMPANION_BYTES) return {};
  const bytes = new Uint8Array(await file.arrayBuffer());
  try {
    const value: unknown = JSON.parse(new TextDecoder().decode(asPlainUtf8(bytes)));
    return isJsonObject(value) ? value : {};
  } catch {
    return {};
  }
}

/** By contents, since browsers and mail programs rename files. */
function roleOf(document: JsonObject): FileRole {
  if (Array.isArray(document.keys)) return 'keys';
  if ('composite_hash' in document) return 'checkpoint';
  return 'content_hash' in document ? 'manifest' : 'export';
}

async function* chunksOf(file: File): AsyncGenerator<Uint8Array> {
  const reader = file.stream().getReader();
  for (let read = await reader.read(); !read.done; read = await reader.read()) yield read.value;
}

/** Whether a failure is about what the export says, and not about what it lacks for a replay. */
const isFinding = (code: string) => code.startsWith('STRICT_') && code !== 'STRICT_REPLAY_EVIDENCE_MISSING';

/** Of two files in one role the later is used, except that every checkpoint counts. */
export async function verifyFiles(files: File[]): Promise<Examination> {
  const roles = (await Promise.all(files.map(documentIn))).map(roleOf);
  const having = (role: FileRole) => files.filter((_, index) => roles[index] === role);
  const read = (role: FileRole) =>
    Promise.all(having(role).map(async (file) => new Uint8Array(await file.arrayBuffer())));
  const [bundle, manifest, keys] = [
    having('export').at(-1),
    (await read('manifest')).at(-1),
    (await read('keys')).at(-1),
  ];
  if (!bundle || !keys) return { roles };

  const options = { manifest, keys, checkpoints: await read('checkpoint') };
  const replayed = await verifyExport({ ...options, bundle: chunksOf(bundle), replayWith: Replay });
  if (!replayed.failure || isFinding(replayed.failure.code)) return { roles, verification: replayed };
  // A CSV, or an export with no chain or no policies, cannot be replayed. That is no fault, if all else holds.
  return { roles, verification: await verifyExport({ ...options, bundle: chunksOf(bundle) }) };
}
