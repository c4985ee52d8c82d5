import type { Subject } from './api.js';
import { KeelError } from './errors.js';

const DEFAULT_BASE_URL = 'http://127.0.0.1:4000';

export interface ConnectionOptions {
  /** Defaults to `KEEL_BASE_URL`, then to `http://127.0.0.1:4000`. */
  baseUrl?: string;
  /** A project key, or a user's token. Defaults to `KEEL_API_KEY`. */
  apiKey?: string;
  /** Defaults to `KEEL_PROJECT_ID`. A user's token needs it; a project key is refused if it is another project's. */
  projectId?: string;
}

export interface Connection {
  baseUrl: string;
  apiKey: string | undefined;
  projectId: string | undefined;
}

export const misconfigured = (message: string) => new KeelError(0, 'invalid_configuration', message);

/** A setting, without the space that a pasted value or a Windows `.env` file leaves. Empty means none. */
function setting(given: string | undefined, variable: string): string | undefined {
  const { process } = globalThis as { process?: { env?: Record<string, string | undefined> } };
  const value = (given ?? process?.env?.[variable])?.trim() || undefined;
  // Left to `fetch`, this would be an error that quotes the key.
  if (value && /[^!-~]/.test(value))
    throw misconfigured(`${variable}, or the option given for it, holds a space or an unusual character.`);
  return value;
}

export function resolveConnection(options: ConnectionOptions): Connection {
  const address = setting(options.baseUrl, 'KEEL_BASE_URL') ?? DEFAULT_BASE_URL;
  if (!/^https?:\/\/[^@?#]+$/i.test(address) || !URL.canParse(address))
    throw misconfigured(`Keel's base URL must look like ${DEFAULT_BASE_URL}, with no user name or query.`);
  return {
    baseUrl: address.replace(/(\/v1)?\/*$/, ''),
    apiKey: setting(options.apiKey, 'KEEL_API_KEY'),
    projectId: setting(options.projectId, 'KEEL_PROJECT_ID'),
  };
}

/** A header carries bytes, one to a character, so a name beyond ASCII goes as its UTF-8. */
export function subjectHeader(subject: Subject | undefined): Record<string, string> {
  if (!subject) return {};
  const bytes = new TextEncoder().encode(`${subject.type}:${subject.id}`);
  return { 'x-keel-subject': Array.from(bytes, (byte) => String.fromCharCode(byte)).join('') };
}

export function contextHeader(context: Record<string, unknown> | undefined): Record<string, string> {
  if (!context) return {};
  const escaped = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return { 'x-keel-context': JSON.stringify(context).replace(/[^ -~]/g, escaped) };
}

/** Built on `getRandomValues`, because `randomUUID` is missing from pages served over plain HTTP. */
export const randomId = () =>
  Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, '0')).join(
    '',
  );

/** What a server with `KEEL_REQUIRE_FRESHNESS` wants on each attempt. Any other ignores it. */
export const freshnessHeaders = () => ({
  'x-keel-timestamp': String(Math.floor(Date.now() / 1000)),
  'x-keel-nonce': randomId(),
});
