// Reads any protocol's request or reply as a conversation. The readers for translation refuse what they do not
// know, while this names it and goes on. One reader serves both, so a reply reads the same when it returns as history.
import { isJsonObject, type JsonObject } from '#evidence';
import type { Part } from '../../calls/capture/capture.schemas.js';
import { joinedEvents } from '../../calls/capture/joined-stream.js';
import { errorIn, readError } from '../providers/error-bodies.js';
import { objectAt, objectsAt, parseReply, textAt } from '../providers/reply-fields.js';

type Role = Part['role'];

const ROLES = new Map<unknown, Role>([
  ['system', 'system'],
  ['developer', 'system'],
  ['assistant', 'assistant'],
  ['model', 'assistant'],
]);
/** These send a conversation to have it measured, and add nothing to it. */
const COUNTS = /count_tokens$|input_tokens$/;
/** Blocks that say nothing to a reader. */
const SILENT = /^(cachePoint|thoughtSignature|redacted_thinking|additional_tools|item_reference)$/;
const MAX_NAME_LENGTH = 200;

const listOf = (value: unknown): unknown[] => (value == null ? [] : [value].flat());
const written = (value: unknown) => (typeof value === 'string' ? value : JSON.stringify(value ?? {}));
const named = (value: unknown) => textAt(value).slice(0, MAX_NAME_LENGTH) || undefined;

/** A part, with the id that ties a tool's result to its call. */
type Read = Part & { id?: unknown };

const call = (tool: unknown, id: unknown, input: unknown): Read[] => [
  { role: 'assistant', type: 'tool_call', tool: named(tool), text: written(input), id },
];

function result(tool: unknown, id: unknown, content: unknown): Read[] {
  const texts = isJsonObject(content)
    ? [written(content)]
    : blocks('tool', content).map(({ type, text }) => (type === 'other' ? `[${text}]` : text));
  return [{ role: 'tool', type: 'tool_result', tool: named(tool), text: texts.join('\n'), id }];
}

const thought = (text: string): Read[] => [{ role: 'assistant', type: 'reasoning', text }];

function block(role: Role, given: unknown): Read[] {
  if (!isJsonObject(given)) return typeof given === 'string' ? [{ role, type: 'text', text: given }] : [];
  const type = textAt(given.type);
  const called = given.functionCall ?? given.function_call ?? given.toolUse;
  const answer = given.functionResponse ?? given.function_response ?? given.toolResult;
  if (isJsonObject(called))
    return call(called.name, called.id ?? called.toolUseId, called.args ?? called.input);
  if (isJsonObject(answer))
    return result(answer.name, answer.id ?? answer.toolUseId, answer.response ?? answer.content);
  if (type.endsWith('tool_use')) return call(given.name, given.id, given.input);
  if (type.endsWith('tool_result')) return result(undefined, given.tool_use_id, given.content);
  if (type.endsWith('_output')) return result(undefined, given.call_id, given.output ?? given.tools);
  if (type.endsWith('_call'))
    return call(
      given.name ?? type,
      given.call_id,
      given.arguments ?? given.input ?? given.action ?? given.operation,
    );
  if (type === 'thinking' || type === 'reasoning') {
    const pieces = blocks(
      'assistant',
      given.thinking ?? [...listOf(given.summary), ...listOf(given.content)],
    );
    return thought(pieces.map(({ text }) => text).join('\n\n'));
  }
  if (isJsonObject(given.reasoningContent))
    return thought(textAt(objectAt(given.reasoningContent.reasoningText ?? given.reasoningContent).text));
  const text = given.text ?? given.refusal;
  if (typeof text === 'string') return given.thought ? thought(text) : [{ role, type: 'text', text }];
  if ('json' in given) return [{ role, type: 'text', text: written(given.json) }];
  const what = named(type || Object.keys(given)[0]) ?? '';
  return SILENT.test(what) ? [] : [{ role, type: 'other', text: what }];
}

const blocks = (role: Role, content: unknown) => listOf(content).flatMap((each) => block(role, each));

/** A message, or an item that stands among messages. */
function turn(given: unknown, otherwise: Role = 'user'): Read[] {
  if (!isJsonObject(given) || (given.type ?? 'message') !== 'message') return block(otherwise, given);
  if (given.role === 'tool' || (given.role === 'function' && !given.parts))
    return result(given.name, given.tool_call_id, given.content);
  const calls = objectsAt(given.tool_calls);
  if (isJsonObject(given.function_call)) calls.push({ function: given.function_call });
  return [
    ...thought(textAt(given.reasoning_content ?? given.reasoning)),
    ...blocks(
      ROLES.get(given.role) ?? otherwise,
      given.content ?? given.parts ?? given.refusal ?? given.text,
    ),
    ...calls.flatMap((each) => {
      const { name, arguments: json, input } = objectAt(each.function ?? each.custom);
      return call(name, each.id, json ?? input);
    }),
  ];
}

/** Names the tool of each result, and joins a model's text, which clients split and join as they please. */
function tidied(read: Read[]): Part[] {
  const tools = new Map<unknown, string | undefined>();
  const parts: Part[] = [];
  for (const { id, ...part } of read) {
    if (part.type === 'tool_call' && id) tools.set(id, part.tool);
    if (part.type === 'tool_result') part.tool ??= tools.get(id);
    const last = parts.at(-1);
    const goesOn = part.role === 'assistant' && last?.role === part.role && last.type === part.type;
    if (goesOn && (part.type === 'text' || part.type === 'reasoning')) last.text += part.text;
    else if (part.type.startsWith('tool') || part.text.trim() !== '') parts.push(part);
  }
  return parts;
}

export function readRequest(protocol: string, payload: JsonObject): Part[] {
  if (COUNTS.test(protocol)) return [];
  const { system, instructions, systemInstruction, system_instruction } = payload;
  const { messages, contents, content, input, prompt, requests } = payload;
  const prompted = system ?? instructions ?? systemInstruction ?? system_instruction;
  const embedded = requests && objectsAt(requests).map((each) => each.content);
  const turns = listOf(
    messages ?? contents ?? content ?? input ?? embedded ?? (isJsonObject(prompt) ? [] : prompt),
  );
  const read = [
    ...blocks('system', objectAt(prompted).parts ?? prompted),
    ...turns.flatMap((each) => turn(each)),
  ];
  // A model's reasoning is shown with its reply. What returns is often only a part of it.
  return tidied(read.filter(({ type }) => type !== 'reasoning'));
}

function said(reply: JsonObject): Read[] {
  const [choice] = objectsAt(reply.choices ?? reply.candidates);
  const message = choice
    ? (choice.message ?? choice.delta ?? choice.content ?? choice.text)
    : objectAt(reply.output).message;
  if (message != null) return turn(message, 'assistant');
  if (Array.isArray(reply.output)) return reply.output.flatMap((item) => turn(item, 'assistant'));
  return blocks('assistant', reply.content ?? textAt(reply.text));
}

export const readWholeReply = (reply: JsonObject) => tidied(said(reply));

const placeOf = ({ type, index, output_index }: JsonObject) => JSON.stringify([type, index, output_index]);

/** The block or item that one of a stream's joined events stands for. Most stand for none. */
function blockOf(event: JsonObject, all: ReadonlyMap<string, JsonObject>): Read[] {
  const sibling = (type: string) => all.get(placeOf({ ...event, type }));
  switch (event.type) {
    case 'content_block_start': {
      const start = objectAt(event.content_block);
      const { type, partial_json, ...pieces } = objectAt(sibling('content_block_delta')?.delta);
      const input = partial_json ? (parseReply(textAt(partial_json)) ?? partial_json) : start.input;
      return block('assistant', { ...start, ...pieces, input });
    }
    case 'response.output_item.done':
      return turn(event.item, 'assistant');
    case 'response.output_text.delta':
      return sibling('response.output_item.done') ? [] : block('assistant', event.delta);
    case 'transcript.text.delta':
      return block('assistant', event.delta);
    case undefined: {
      if (event.contentBlockIndex === undefined) return said(event);
      const [start, delta] = [objectAt(event.start), objectAt(event.delta)];
      const toolUse = start.toolUse && { ...objectAt(start.toolUse), ...objectAt(delta.toolUse) };
      return block('assistant', { ...delta, ...(toolUse ? { toolUse } : {}) });
    }
    default:
      return [];
  }
}

export function readStream(events: JsonObject[]): Part[] {
  const joined = joinedEvents(events);
  const all = new Map(joined.map((event) => [placeOf(event), event]));
  return tidied(joined.flatMap((event) => blockOf(event, all)));
}

/**
 * The first error that a reply, or any event of a stream, reports.
 *
 * @param refused its status says that it is one, which is all that shows it in a reply of Bedrock's
 */
export function errorsIn(events: JsonObject[], refused: boolean): Part[] {
  const failed = events
    .map((event) => (event.type === 'response.failed' ? objectAt(event.response) : event))
    .find((event) => refused || event.type === 'error' || errorIn(event) != null);
  return failed
    ? [{ role: 'system', type: 'error', text: readError(failed).message || 'An error, with no message.' }]
    : [];
}
