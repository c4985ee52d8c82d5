import type { CallOrigin } from '../origin.js';
import type { CapturedCall } from './store.js';

/** Claude Code sends the first, and Codex the second. */
const HEADERS = ['x-claude-code-session-id', 'session-id', 'session_id', 'x-session-id'];

export type SessionName = [namedBy: string, name: unknown];

/** What a call says its session is: to Keel, in a header, or else in one of its kind's own places. */
export function sessionOf(
  { sessionId, headers }: CallOrigin,
  own: SessionName[] = [],
): CapturedCall['session'] {
  const names: SessionName[] = [
    ['keel_session_id', sessionId],
    ...HEADERS.map((header): SessionName => [header, headers[header]]),
    ...own,
  ];
  const [namedBy, name] = names.find(([, each]) => each && typeof each === 'string') ?? [];
  return namedBy ? { namedBy, name: String(name) } : undefined;
}
