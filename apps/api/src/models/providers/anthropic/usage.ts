import type { JsonObject } from '#evidence';
import { NO_USAGE, type Usage } from '../../../budgets/prices.js';
import type { SubUsage } from '../protocol.js';
import { carve, count, objectAt, objectsAt, textAt } from '../reply-fields.js';

/** A model that declines for one of these reasons before it has written anything bills nothing. */
const FREE_REFUSALS = new Set<unknown>([null, 'cyber', 'cryptanalysis', 'general_harms']);

type Total = (read: (each: JsonObject) => unknown) => number;

const sumOver =
  (entries: JsonObject[]): Total =>
  (read) =>
    entries.reduce((sum, each) => sum + count(read(each)), 0);

/** Cache reads and writes are reported beside input_tokens. */
function bucketsOf(total: Total): Usage {
  const written = total((each) => each.cache_creation_input_tokens);
  const longLived = total((each) => objectAt(each.cache_creation).ephemeral_1h_input_tokens);
  const { rest: output, reasoning } = carve(
    total((each) => each.output_tokens),
    { reasoning: total((each) => objectAt(each.output_tokens_details).thinking_tokens) },
  );
  return {
    ...NO_USAGE,
    input: total((each) => each.input_tokens),
    cache_read: total((each) => each.cache_read_input_tokens),
    cache_write: Math.max(0, written - longLived),
    cache_write_1h: longLived,
    output,
    reasoning,
  };
}

const isAnswer = ({ type }: JsonObject) => type === 'message' || type === 'fallback_message';

function wasFree(model: unknown, attempts: JsonObject[], handovers: JsonObject[]): boolean {
  const handover = handovers.find(({ from }) => objectAt(from).model === model);
  const written = sumOver(attempts.filter((each) => each.model === model))((each) => each.output_tokens);
  return written === 0 && FREE_REFUSALS.has(objectAt(handover?.trigger).category);
}

/**
 * Splits a usage block by model. Its totals are those of the model that answered, and leave out compaction,
 * advisors and models that declined, which only `iterations` has.
 *
 * @param handovers the reply's `fallback` blocks, which say why each model declined
 */
export function splitUsage(usage: JsonObject, handovers: JsonObject[]) {
  const iterations = objectsAt(usage.iterations);
  const last = iterations.findLast(isAnswer);
  const fellBack = last?.type === 'fallback_message';
  const declined = (each: JsonObject) =>
    each !== last && each.model !== last?.model && (fellBack || (each.model != null && last?.model != null));

  const answers = iterations.filter((each) => isAnswer(each) && !declined(each));
  const attempts = iterations.filter((each) => isAnswer(each) && declined(each));
  const others = iterations.filter((each) => !isAnswer(each));
  const isOwn = ({ type, model }: JsonObject) =>
    type === 'compaction' || (type !== 'advisor_message' && model == null);

  const [stated, itemised, beside] = [sumOver([usage]), sumOver(answers), sumOver(others.filter(isOwn))];
  const billedApart = [
    ...attempts.filter(({ model }) => !wasFree(model, attempts, handovers)),
    ...others.filter((each) => !isOwn(each)),
  ];
  return {
    model: fellBack ? textAt(last.model) : '',
    own: bucketsOf((read) => Math.max(stated(read), itemised(read)) + beside(read)),
    subUsage: billedApart.map((each): SubUsage => ({
      model: textAt(each.model) || null,
      generates: 'text',
      usage: bucketsOf(sumOver([each])),
    })),
  };
}
