// What is done with each message of a server's that is not an answer.
import type { InputRequests, LoggingMessageNotificationParams } from '@modelcontextprotocol/client';
import { isJsonObject, type JsonObject } from '#evidence';
import { log } from '../../platform/log.js';
import type { Peer } from '../peer.js';
import type { Notice, RpcError } from './upstream.js';

const METHOD_NOT_FOUND = -32601;
const INTERNAL_ERROR = -32603;

const LIST_CHANGES = new Map<string, Notice>([
  ['notifications/tools/list_changed', { type: 'tools_changed' }],
  ['notifications/prompts/list_changed', { type: 'prompts_changed' }],
  ['notifications/resources/list_changed', { type: 'resources_changed' }],
]);

export function toNotice(method: string, { uri }: JsonObject): Notice | undefined {
  const isUpdate = method === 'notifications/resources/updated' && typeof uri === 'string';
  return isUpdate ? { type: 'resource_updated', uri } : LIST_CHANGES.get(method);
}

export function relayNotification(peer: Peer, method: string, params: JsonObject): void {
  const { progress, total, message, level } = params;
  try {
    if (method === 'notifications/progress' && typeof progress === 'number')
      peer.progress?.({
        progress,
        ...(typeof total === 'number' && { total }),
        ...(typeof message === 'string' && { message }),
      });
    if (method === 'notifications/message' && typeof level === 'string')
      peer.log?.(params as LoggingMessageNotificationParams);
  } catch (err) {
    // The stream that it came on may be every caller's.
    log.error({ err }, "an MCP server's notification could not be passed on");
  }
}

export function canBeAsked(peer: Peer | undefined, { method, params }: JsonObject): boolean {
  if (!peer?.ask) return false;
  const { elicitation, sampling, roots } = peer.capabilities;
  if (method === 'sampling/createMessage') return Boolean(sampling);
  if (method === 'roots/list') return Boolean(roots);
  if (method !== 'elicitation/create' || !elicitation) return false;
  if (isJsonObject(params) && params.mode === 'url') return Boolean(elicitation.url);
  // A client that names neither mode takes forms.
  return Boolean(elicitation.form) || !elicitation.url;
}

export const cannotAsk = (method: unknown) =>
  `The client that made this call does not support ${String(method)}.`;

const refusal = (code: number, message: string) => ({ error: { code, message } });

/**
 * Answers a request that a legacy server makes of its client. Never rejects.
 *
 * @param peer the caller whose request caused it, or 'several' if that cannot be told
 */
export async function answerQuestion(
  method: string,
  params: JsonObject,
  peer: Peer | 'several' | undefined,
): Promise<{ result: unknown } | { error: RpcError }> {
  if (method === 'ping') return { result: {} };
  if (peer === 'several')
    return refusal(
      INTERNAL_ERROR,
      'Keel cannot tell which of several calls this question belongs to, so it asked nobody. Make the call again.',
    );
  // A server that all of a project's callers share would hold one caller's roots for all.
  if (!peer?.ask || method === 'roots/list' || !canBeAsked(peer, { method, params }))
    return refusal(METHOD_NOT_FOUND, cannotAsk(method));
  try {
    const { question: result } = await peer.ask({ question: { method, params } } as InputRequests);
    if (result) return { result };
  } catch {
    // It has left, or refused.
  }
  return refusal(INTERNAL_ERROR, 'The client that made this call did not answer.');
}
