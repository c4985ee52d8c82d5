import { ApiError } from '../../../platform/errors.js';
import { markLast, readParts } from '../content.js';
import type { Fields } from '../fields.js';
import { EFFORTS, type Prompt, type Settings, type Thinking } from '../neutral.js';
import { readMessages, readText } from './read-messages.js';
import { Toolbox } from './read-tools.js';

/** Claude Code begins its system prompt with this line, for Anthropic. It changes, and would defeat a prefix cache. */
const BILLING_LINE = /^x-anthropic-billing-header:.*\n?/;

function readToolChoice(choice: Fields | undefined): Settings {
  if (!choice) return {};
  const type = choice.oneOf('type', ['auto', 'none', 'any', 'tool']);
  const oneCallAtATime = choice.flag('disable_parallel_tool_use') || undefined;
  if (type === 'tool') return { toolChoice: { name: choice.requiredText('name') }, oneCallAtATime };
  return { toolChoice: type === 'any' ? 'required' : type, oneCallAtATime };
}

/** @param outputs the request's `output_config`, and then those of its messages, which change the effort */
function readThinking(thinking: Fields | undefined, outputs: Fields[]): Thinking | undefined {
  const effort = outputs.map((output) => output.oneOf('effort', EFFORTS)).findLast(Boolean);
  thinking?.echoes('block_binding');
  const type = thinking?.oneOf('type', ['enabled', 'adaptive', 'disabled', 'between_tools']);
  if (!thinking || !type) return effort && { effort, shown: false };
  if (type === 'disabled' || type === 'between_tools') return { effort: 'none', shown: false };
  return {
    effort,
    budget: thinking.integer('budget_tokens', 1),
    shown: thinking.text('display') !== 'omitted',
  };
}

/** No other provider keeps a thread. Told that its thread is lost, Anthropic's SDK sends the whole conversation again. */
function readThread(thread: Fields | undefined): void {
  if (!thread || thread.text('type') === 'create') return thread?.leaveOut('thread');
  const message = "thread: this model's provider keeps no threads. Send the whole conversation.";
  throw new ApiError(400, 'invalid_request', message, {
    field: 'thread',
    details: { error_code: 'thread_not_found' },
  });
}

export function readRequest(body: Fields): Prompt {
  body.echoes('model', 'stream');
  body.hints('metadata', 'service_tier', 'speed', 'context_management', 'context_hint', 'diagnostics');
  readThread(body.object('thread'));
  if (body.any('messages') === undefined) body.missing('messages');
  const system = readParts(body, 'system', readText).map((part) => ({
    ...part,
    text: part.text.replace(BILLING_LINE, ''),
  }));
  const toolbox = new Toolbox(body);
  const messages = body.objects('messages');
  const turns = readMessages(messages, toolbox);
  markLast(body, turns.at(-1)?.parts);
  const output = body.object('output_config');
  output?.hints('task_budget');
  const outputs = [output, ...messages.map((each) => each.object('output_config'))].filter((each) => !!each);
  const format = output?.object('format') ?? body.object('output_format');
  format?.oneOf('type', ['json_schema']);
  return {
    turns: [{ role: 'system', parts: system }, ...turns],
    tools: toolbox.tools,
    ...readToolChoice(body.object('tool_choice')),
    // Not strict: OpenAI's strict mode refuses optional properties, which these schemas may have.
    outputSchema: format && { schema: format.json('schema') ?? format.missing('schema'), strict: false },
    thinking: readThinking(body.object('thinking'), outputs),
    maxOutputTokens: body.integer('max_tokens', 1),
    temperature: body.number('temperature'),
    topP: body.number('top_p'),
    topK: body.number('top_k'),
    stop: body.texts('stop_sequences'),
  };
}
