// The headers that a project may have Keel send to an upstream.
import { z } from 'zod';

export const MAX_HEADERS = 32;
/** These describe the connection or the body, or are addressed to Keel. */
const RESERVED =
  /^(host|connection|keep-alive|te|trailer|transfer-encoding|upgrade|expect|accept-encoding|content-.*|proxy-.*|x-keel-.*)$/;

export const headerName = z
  .string()
  .regex(/^[A-Za-z][\w-]{0,99}$/, { error: 'expected the name of a header' })
  .toLowerCase()
  .refine((name) => !RESERVED.test(name), { error: 'is a header that only Keel may set' });

export const settableHeaders = z
  .record(headerName, z.string().regex(/^[ -~]{1,4096}$/, { error: 'expected printable ASCII' }), {
    error: (issue) => (issue.code === 'invalid_key' ? issue.issues[0]?.message : undefined),
  })
  .refine((headers) => Object.keys(headers).length <= MAX_HEADERS, {
    error: `expected at most ${MAX_HEADERS} headers`,
  });
