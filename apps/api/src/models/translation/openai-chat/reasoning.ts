// OpenAI's chat has no reasoning. Servers that add it want it back in a tool loop, each in the field that it used.
import type { JsonObject } from '#evidence';
import type { ModelFacts } from '../../../budgets/prices.js';
import { objectsAt, parseReply, textAt } from '../../providers/reply-fields.js';
import type { Reasoning, Seal } from '../neutral.js';

/** What a seal is `on` when it holds OpenRouter's `reasoning_details`. */
const DETAILS = 'details';

/** Collects what a reply's reasoning must be sent back with. */
export class ReasoningDetails {
  private details: JsonObject[] = [];
  private hasContent = false;

  read(message: JsonObject): void {
    this.hasContent ||= textAt(message.reasoning_content) !== '';
    for (const piece of objectsAt(message.reasoning_details)) {
      const last = this.details.at(-1);
      const field = piece.type === 'reasoning.summary' ? 'summary' : 'text';
      // A stream sends one detail in many pieces, with its signature on the last.
      const continues =
        last && last.type === piece.type && last.index === piece.index && !last.signature && !last.data;
      if (continues) Object.assign(last, piece, { [field]: textAt(last[field]) + textAt(piece[field]) });
      else this.details.push({ ...piece });
    }
  }

  /** For all that was read since the last one, if any of it is wanted back. */
  seal(): Seal | undefined {
    const { details, hasContent } = this;
    [this.details, this.hasContent] = [[], false];
    if (details.length > 0)
      return { issuer: 'openai-chat', signature: JSON.stringify({ details }), on: DETAILS };
    return hasContent ? { issuer: 'openai-chat', signature: '' } : undefined;
  }
}

/** The fields that give an assistant's message its reasoning back. */
export function reasoningFields(parts: Reasoning[], calls: boolean, { takes }: ModelFacts): JsonObject {
  const details = parts.flatMap(({ seal }) =>
    seal?.on === DETAILS ? objectsAt(parseReply(seal.signature)?.details) : [],
  );
  if (details.length > 0) return { reasoning_details: details };
  // A call that another model made has none, and a space is the least that is taken in its place.
  const least = calls && takes.calls_without_reasoning === false ? ' ' : '';
  const text = parts.map((part) => part.text).join('') || least;
  return text ? { reasoning_content: text } : {};
}
