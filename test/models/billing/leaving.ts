import { setTimeout as sleep } from 'node:timers/promises';

/** Long enough, as a rule, for Keel to see what has happened. Keel must be right either way. */
const NOTICE_MS = 15;

/**
 * A caller that hangs up while the provider is at work, at a point in the provider's plan: `beforeReply` or
 * `beforeUsage`. The provider goes on only afterwards.
 */
export function leaving(point) {
  const caller = new AbortController();
  async function hangUp() {
    await sleep(NOTICE_MS);
    caller.abort();
    await sleep(NOTICE_MS);
  }
  return { signal: caller.signal, plan: { [point]: hangUp } };
}

/** Posts a call and reads its reply, as `{ status, text }`. The status is `'left'` if `signal` ended it. */
export async function attempt(client, { path, body, headers = {} }, signal = undefined) {
  try {
    const response = await client.fetch('POST', path, body, headers, signal);
    return { status: response.status, text: await response.text() };
  } catch (error) {
    if (signal?.aborted) return { status: 'left', text: '' };
    throw error;
  }
}
