import { setTimeout as sleep } from 'node:timers/promises';
import {
  isJSONRPCNotification,
  type JSONRPCRequest,
  type JSONRPCResponse,
  type SubscriptionFilter,
} from '@modelcontextprotocol/client';
import type { Endpoint, Hear } from './endpoint.js';
import { statusOf } from './failures.js';
import { listsChanged } from './missed-changes.js';

const PAUSE_MS = 1000;

/**
 * Serves a modern client's `subscriptions/listen`. On stdio it expects that to last as long as the process, so a
 * stream that Keel has acknowledged is opened again whenever it ends. Gives the response with which Keel refuses it.
 */
export async function subscribe(
  endpoint: Endpoint,
  request: JSONRPCRequest,
  tell: Hear,
  signal: AbortSignal,
): Promise<JSONRPCResponse | undefined> {
  const stream = { acknowledged: false };
  const hear: Hear = (message) => {
    if (!isJSONRPCNotification(message) || message.method !== 'notifications/subscriptions/acknowledged')
      return tell(message);
    if (!stream.acknowledged) {
      stream.acknowledged = true;
      return tell(message);
    }
    const { notifications, _meta } = message.params ?? {};
    for (const changed of listsChanged((list) => (notifications as SubscriptionFilter)[`${list}ListChanged`]))
      tell({ ...changed, params: { _meta } });
  };
  for (;;) {
    try {
      const { response } = await endpoint.send(request, {}, hear, signal);
      if (!stream.acknowledged || (response && 'error' in response)) return response;
    } catch (error) {
      if (!stream.acknowledged || (statusOf(error) ?? 500) < 500) throw error;
    }
    await sleep(PAUSE_MS, undefined, { signal });
  }
}
