import { asText, markLast } from '../content.js';
import type { Fields } from '../fields.js';
import { EFFORTS, type Prompt, type Thinking } from '../neutral.js';
import { readFormat, readSharedSettings, readToolChoice } from '../openai-shared.js';
import { readInput, type Asides } from './read-input.js';
import { readTools } from './read-tools.js';

/** @param given the request's `reasoning`, and then each change to it */
function readThinking(given: Fields[]): Thinking | undefined {
  for (const reasoning of given) reasoning.hints('context', 'mode');
  const effort = given.map((each) => each.oneOf('effort', EFFORTS)).findLast(Boolean);
  const shown = given.map((each) => each.text('summary') ?? each.text('generate_summary')).some(Boolean);
  return effort || shown ? { effort, shown } : undefined;
}

function readIncludes(body: Fields): void {
  const included = body.texts('include') ?? [];
  if (included.includes('message.output_text.logprobs')) body.refuse('include');
  // The rest ask for details of tools that are left out.
  if (included.some((each) => each !== 'reasoning.encrypted_content')) body.hints('include');
}

export function readRequest(body: Fields): Prompt {
  // These stand for input that only the provider holds, so their absence would otherwise be the complaint.
  for (const stored of ['previous_response_id', 'conversation', 'prompt'])
    if (body.any(stored) !== undefined) body.refuse(stored);
  body.only('background', false);
  // Keel itself stores the reply.
  body.flag('store');
  body.hints('client_metadata', 'max_tool_calls', 'context_management');
  if (body.text('truncation') !== 'disabled') body.hints('truncation');
  readIncludes(body);
  const asides: Asides = { tools: readTools(body), updates: [] };
  const turns = readInput(body, asides);
  markLast(body, turns.at(-1)?.parts);
  const all = (key: string) => [body, ...asides.updates].flatMap((each) => each.object(key) ?? []);
  const texts = all('text');
  const format = texts.map((each) => each.object('format')).findLast(Boolean);
  return {
    ...readSharedSettings(body),
    ...readFormat(format, (details) => details),
    ...readToolChoice(body, asides.tools, (details) => details),
    turns: [{ role: 'system', parts: [asText(body.text('instructions') ?? '')] }, ...turns],
    maxOutputTokens: body.integer('max_output_tokens', 1),
    verbosity: texts.map((each) => each.text('verbosity')).findLast(Boolean),
    thinking: readThinking(all('reasoning')),
  };
}
