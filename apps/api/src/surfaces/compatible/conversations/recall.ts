import type { Attempt } from '../../../models/model-call.js';
import { openAiResponses } from '../../../models/providers/openai/responses.js';
import { protocolOf, type Provider } from '../../../models/providers/provider.js';
import { writeExact } from '../../../models/translation/exact-json.js';
import { ApiError, isRefusal } from '../../../platform/errors.js';
import { JsonDocument } from '../../../platform/http/json-document.js';
import { exactly, itemsOf, nativeItems, translatableItems, type Entry } from './items.js';

type Word = (payload: JsonDocument) => Attempt;

/** What Keel has of the ids in a request. */
export interface Recalled {
  /** For each stored reply that the request names, whole or by an item, the provider that has it too. */
  holders: (string | null)[];
  /** The whole conversation, or why Keel cannot put it together. Absent if nothing stored is named. */
  entries?: Entry[] | ApiError;
  bytes: number;
  /** An id that only a provider can know. This is the error for one that does not. */
  unknown?: ApiError;
  /** No provider may be asked. */
  refusal?: ApiError;
}

function untranslated(word: Word, payload: JsonDocument): Attempt | undefined {
  try {
    const attempt = word(payload);
    return attempt.translatedFrom ? undefined : attempt;
  } catch (error) {
    if (isRefusal(error)) return undefined;
    throw error;
  }
}

/**
 * A request with the stored input that it names. Its errors wait until an attempt is worded, so that they come
 * after the check of the key and after an idempotent replay, and depend on the target.
 */
export class Recall {
  constructor(
    readonly payload: JsonDocument,
    private readonly recalled: Recalled,
    /** The caller's `previous_response_id`, if that is Keel's to resolve. */
    readonly previousId?: string,
  ) {}

  /** About how much the stored input adds to the body. */
  get bytes(): number {
    return this.recalled.bytes;
  }

  /** All that the reply answers, unless some of it is only at a provider. */
  get conversation(): Entry[] | undefined {
    const { entries } = this.recalled;
    const { previous_response_id, conversation } = this.payload.value;
    if (entries instanceof ApiError || conversation != null) return undefined;
    if (previous_response_id != null && this.previousId === undefined) return undefined;
    return entries ?? itemsOf(exactly(this.payload)).map((item) => ({ item }));
  }

  attempt(provider: Provider, word: Word): Attempt {
    const { holders, entries, unknown, refusal } = this.recalled;
    if (refusal) throw refusal;
    if (!entries && !unknown) return word(this.payload);
    if (protocolOf(provider, openAiResponses.name)) {
      // The provider's own copy has what ours lacks: its reasoning, and what its tools read.
      const holdsAll = holders.every((holder) => holder === provider.name);
      const native =
        (holdsAll && untranslated(word, this.payload)) ||
        untranslated(word, this.inlined(nativeItems, provider.name));
      if (native) return native;
    }
    return word(this.whole(provider.name));
  }

  /** The request with no id left for a provider to look up. */
  whole(target = ''): JsonDocument {
    if (this.recalled.unknown) throw this.recalled.unknown;
    return this.inlined(translatableItems, target);
  }

  private inlined(itemsFor: typeof nativeItems, target: string): JsonDocument {
    const { entries } = this.recalled;
    if (!entries) return this.payload;
    if (entries instanceof ApiError) throw entries;
    const resolved = this.previousId === undefined ? {} : { previous_response_id: undefined };
    return JsonDocument.parse(
      writeExact({ ...exactly(this.payload), ...resolved, input: itemsFor(entries, target) }),
    );
  }
}
