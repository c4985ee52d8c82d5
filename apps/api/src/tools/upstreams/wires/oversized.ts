import { MAX_RESULT_BYTES } from '../../limits.js';
import type { LineReader } from './lines.js';
import { tooLarge, type Inbox } from './wire.js';

/** A result may have its whole limit, beside what frames it. */
export const MAX_MESSAGE_BYTES = MAX_RESULT_BYTES + 1024;
/** A message that goes on past this may never end, and nothing else can come until it does. */
const MAX_SKIPPED_BYTES = 16 * MAX_RESULT_BYTES;

const VERSION = String.raw`\s*"jsonrpc"\s*:\s*"2\.0"\s*`;
const ID = String.raw`\s*"id"\s*:\s*(\d+)\s*`;
const ID_FIRST = new RegExp(
  String.raw`^(?:data:)?\s*\{(?:${VERSION},)?${ID},(?:${VERSION},)?\s*"(?:result|error)"`,
);
const ID_LAST = new RegExp(String.raw`,${ID}(?:,${VERSION})?\}\s*$`);
const NOT_A_REPLY = new RegExp(String.raw`^(?:data:)?\s*\{(?:${VERSION},)?(?:${ID},)?\s*"(?:method|params)"`);

/**
 * On a stream that all requests share, throws away a message that is too large, and fails only the request that it
 * answers. A reply has three members, so its id is at one end or the other.
 */
export function skippingOversized(inbox: Inbox): Omit<LineReader, 'line'> {
  let isSettled = false;
  const failRequest = (match: RegExpExecArray | null) => {
    if (match) inbox.fail(Number(match[1]), tooLarge());
    return match !== null;
  };
  return {
    overflow(head) {
      isSettled = failRequest(ID_FIRST.exec(head)) || NOT_A_REPLY.test(head);
    },
    skipped(bytes, tail) {
      const isLost = tail !== undefined && !isSettled && !failRequest(ID_LAST.exec(tail));
      if (isLost || bytes > MAX_SKIPPED_BYTES) inbox.broken(tooLarge());
    },
  };
}
