// Tools for the stand-in server that do more than answer.
import { once } from 'node:events';
import { said } from './upstream.js';

export const question = (message) => ({
  method: 'elicitation/create',
  params: { message, requestedSchema: { type: 'object', properties: { reply: { type: 'string' } } } },
});

/** A client's `elicit`, which answers with the question in capitals. */
export const shouting = ({ message }) => ({ action: 'accept', content: { reply: message.toUpperCase() } });

/** Asks for `first` and `second` in turn, reports progress, and answers with both replies. */
export const INTERVIEW = {
  async run({ first, second }, { ask, progress }) {
    const answers = [await ask('first', question(first)), await ask('second', question(second))];
    await progress({ progress: 9, message: 'interviewed' });
    return said(answers.map(({ action, content }) => content?.reply ?? action).join(' '));
  },
};

/** A `tool` that runs until `finish()`, or until it is cancelled. Given `question`, it asks that first. */
export function heldTool() {
  const held = { begun: 0, cancelled: 0 };
  const finished = new Promise((finish) => Object.assign(held, { finish }));
  const run = async (args, { ask, signal }) => {
    if (args.question) await ask('first', question(args.question));
    held.begun++;
    if (await Promise.race([finished, once(signal, 'abort')])) held.cancelled++;
    return said('finished');
  };
  return Object.assign(held, { tool: { run } });
}
