import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { forbidden } from '../../../platform/errors.js';
import { ANY_ORIGIN } from '../../../platform/http/cors.js';
import { publicUrl } from '../../../platform/public-url.js';

/** An origin that equals the Host proves nothing if it is a name, which its owner can point at this server. */
function isOurs(origin: string, host: string | undefined): boolean {
  if (!URL.canParse(origin)) return false;
  const [page, address] = [new URL(origin), publicUrl()];
  if (address && page.origin === new URL(address).origin) return true;
  return (
    page.host === host && (page.hostname === 'localhost' || isIP(page.hostname.replace(/^\[|\]$/g, '')) > 0)
  );
}

/** Refuses a request from a web page that is neither Keel's own nor `allowed`. */
export function assertPageAllowed({ origin, host }: IncomingHttpHeaders, allowed: readonly string[]): void {
  if (
    origin === undefined ||
    allowed.includes(origin) ||
    allowed.includes(ANY_ORIGIN) ||
    isOurs(origin, host)
  )
    return;
  throw forbidden(
    `Pages at ${origin.slice(0, 200)} may not call Keel. List that origin in KEEL_CORS_ORIGINS.`,
  );
}
