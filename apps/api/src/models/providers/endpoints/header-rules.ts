import type { IncomingHttpHeaders } from 'node:http';
import { z } from 'zod';
import { MAX_HEADERS, headerName, settableHeaders } from '../../../platform/outbound/settable-headers.js';

/** Where a caller puts its project key or its session. */
const CALLERS_CREDENTIALS = ['authorization', 'x-api-key', 'x-goog-api-key', 'api-key', 'cookie'];
const NAMES_A_SECRET = /auth|key|token|secret|password/;

const headerNames = (name: typeof headerName) => z.array(name).max(MAX_HEADERS).optional();

export const headerRules = z
  .strictObject({
    set: settableHeaders
      .optional()
      .describe('Sent with every request. The values are stored encrypted, and never shown again.'),
    forward: headerNames(
      headerName.refine((name) => !CALLERS_CREDENTIALS.includes(name), {
        error: "holds the caller's credential, which is never forwarded",
      }),
    ).describe("The caller's headers that the provider should see."),
    remove: headerNames(headerName).describe('Headers that Keel would send, and should not.'),
  })
  .meta({ id: 'HeaderRules' });
export type HeaderRules = z.infer<typeof headerRules>;

/** A caller's header replaces none of ours, and a header that the project sets replaces any. */
export function applyHeaderRules(
  { set, forward = [], remove = [] }: HeaderRules,
  ours: Record<string, string>,
  caller: IncomingHttpHeaders,
): Record<string, string> {
  const forwarded = forward.flatMap((name) =>
    Object.hasOwn(caller, name) ? [[name, String(caller[name])] as const] : [],
  );
  const kept = [...forwarded, ...Object.entries(ours)].filter(([name]) => !remove.includes(name));
  return { ...Object.fromEntries(kept), ...set };
}

/** Only these are struck from replies: an ordinary value, such as an app's name, may be part of an answer. */
export function secretsIn({ set = {} }: HeaderRules): string[] {
  return Object.entries(set).flatMap(([name, value]) =>
    NAMES_A_SECRET.test(name) ? value.replace(/^(Bearer|Basic) /i, '') : [],
  );
}
