// Checks on the order of a conversation. A turn is `{ role, calls, results }`, with a list of ids for each of the two.
import { firstOf } from './rule.js';

/** Joins neighbouring messages of one role, as most providers do before they look at them. */
export function joined(messages, field) {
  const turns = [];
  for (const message of messages) {
    if (turns.at(-1)?.role === message.role) turns.at(-1)[field].push(...message[field]);
    else turns.push({ role: message.role, [field]: [...message[field]] });
  }
  return turns;
}

function without(ids, others) {
  const left = [...others];
  return ids.filter((id) => !left.includes(id) || !left.splice(left.indexOf(id), 1));
}

export const unansweredCall = (turns) =>
  firstOf(turns, ({ calls }, index) => {
    const [id] = without(calls, turns[index + 1]?.results ?? []);
    return id !== undefined && `The call ${id} has no result in the next turn.`;
  });

export const unaskedResult = (turns) =>
  firstOf(turns, ({ results }, index) => {
    const [id] = without(results, turns[index - 1]?.calls ?? []);
    return id !== undefined && `The result ${id} answers no call of the turn before it.`;
  });

/** The turns since the user last did anything but return results. */
export const toolLoop = (turns) =>
  turns.slice(turns.findLastIndex(({ role, results }) => role === 'user' && results.length === 0) + 1);
