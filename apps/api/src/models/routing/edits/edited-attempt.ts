import type { Attempt } from '../../model-call.js';
import { anthropicCountTokens } from '../../providers/anthropic/count-tokens.js';
import { geminiCountTokens } from '../../providers/gemini/count-tokens.js';
import { openAiCompaction } from '../../providers/openai/compaction.js';
import { openAiInputTokens } from '../../providers/openai/input-tokens.js';
import type { Edit } from './edit.js';
import { withEdits } from './editor.js';

/** An agent calls these with the model of its conversation, and they refuse most of a conversation's settings. */
const TAKE_FEW_SETTINGS = [anthropicCountTokens, geminiCountTokens, openAiInputTokens, openAiCompaction].map(
  ({ name }) => name,
);

/** The attempt after a target's edits, or the attempt itself if they change nothing. */
export function editedAttempt(attempt: Attempt, edits: readonly Edit[]): Attempt {
  const { protocol, payload: given, uploads = [] } = attempt;
  const applies = ({ op, protocols }: Edit) =>
    protocols?.includes(protocol.name) ?? (op !== 'set' || !TAKE_FEW_SETTINGS.includes(protocol.name));
  const payload = withEdits(given, edits.filter(applies));
  if (payload === given) return attempt;
  // A cap that an edit sets is judged as a caller's own would be.
  const capIsOurs =
    attempt.capIsOurs &&
    protocol.inspect(payload, uploads).outputCap === protocol.inspect(given, uploads).outputCap;
  return { ...attempt, payload, capIsOurs };
}
