import type { JsonObject } from '#evidence';
import { sessionOf } from '../../calls/capture/session-names.js';
import type { CapturedCall } from '../../calls/capture/store.js';
import { isUuid } from '../../platform/ids.js';
import type { ModelCall } from '../model-call.js';
import { objectAt, textAt } from '../providers/reply-fields.js';

/** Claude Code's `metadata.user_id` names the device too, as JSON or between underscores. */
const IN_USER_ID = /(?:"session_id":\s*"|_session_)([\da-f-]{36})/;

/** What a call says its session is. Gemini CLI says nothing, so its calls are grouped by their history. */
export function sessionNamedBy(
  call: ModelCall,
  { metadata, conversation, prompt_cache_key }: JsonObject,
): CapturedCall['session'] {
  return sessionOf(call, [
    ['metadata.user_id', IN_USER_ID.exec(textAt(objectAt(metadata).user_id))?.[1]],
    ['conversation', objectAt(conversation).id ?? conversation],
    // Applications also use one cache key for all their users, and that is rarely a UUID.
    ['prompt_cache_key', isUuid(prompt_cache_key) && prompt_cache_key],
  ]);
}
