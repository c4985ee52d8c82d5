import type { JsonObject } from '#evidence';
import { invalidRequest } from '../../../platform/errors.js';
import { writeExact } from '../exact-json.js';
import type { Fields } from '../fields.js';
import { kindOf } from '../media.js';
import type {
  AssistantPart,
  Media,
  Reasoning,
  Text,
  ToolCall,
  ToolResult,
  Turn,
  UserPart,
} from '../neutral.js';
import { unpackSignature } from '../seals.js';
import { Untranslatable } from '../untranslatable.js';

/** A file in Google's own store, which no other provider can read. */
const STORED_AT_GOOGLE = /^(?!https?:)|^https:\/\/generativelanguage\.googleapis\.com\//;
/** Each result searches the calls before it. */
const MAX_CALLS_IN_A_TURN = 1024;

export function readText(part: Fields): Text {
  // A part of any other kind keeps its unread field, and is refused by that name.
  return { type: 'text', text: part.text('text') ?? '' };
}

function readContent(part: Fields): Text | Media {
  const inline = part.object('inlineData');
  const file = inline ?? part.object('fileData');
  if (!file) return readText(part);
  const mediaType = file.requiredText('mimeType');
  // Google takes either alphabet of base64, and its Python client writes the one that others refuse.
  const source = inline
    ? { mediaType, base64: inline.requiredText('data').replaceAll('-', '+').replaceAll('_', '/') }
    : { mediaType, url: file.requiredText('fileUri') };
  if (source.url !== undefined && STORED_AT_GOOGLE.test(source.url))
    throw new Untranslatable(file.path('fileUri'), 'a file stored at Google');
  return {
    type: 'media',
    kind: kindOf(mediaType, file.at),
    source,
    filename: file.text('displayName'),
    at: file.at,
  };
}

/** By convention a result is `{output}` or `{error}`. Any other object is the result as a whole. */
function readOutcome(response: JsonObject): { text: string; failed: boolean } {
  const [only, ...others] = Object.entries(response);
  if (only && others.length === 0 && ['output', 'error'].includes(only[0]) && typeof only[1] === 'string')
    return { text: only[1], failed: only[0] === 'error' };
  return { text: writeExact(response), failed: false };
}

function readSignature(part: Fields, on: string): Reasoning[] {
  const signature = part.text('thoughtSignature');
  if (!signature) return [];
  return (
    unpackSignature(signature) ?? [{ type: 'reasoning', text: '', seal: { issuer: 'gemini', signature, on } }]
  );
}

/** Ids are optional here and required elsewhere, so calls are numbered and results matched by name. */
class ContentsReader {
  private unanswered: ToolCall[] = [];
  private callCount = 0;
  private readonly turns: Turn[] = [];

  read(contents: Fields[]): Turn[] {
    for (const content of contents) {
      const parts = content.objects('parts');
      if (content.oneOf('role', ['user', 'model', 'function', 'tool']) === 'model') this.addModelParts(parts);
      else this.turns.push({ role: 'user', parts: parts.map((part) => this.readUserPart(part)) });
    }
    return this.turns;
  }

  /** Clients keep each chunk of a streamed answer as a content of its own, so these are joined again. */
  private addModelParts(parts: Fields[]): void {
    let turn = this.turns.at(-1);
    if (turn?.role !== 'assistant') {
      this.turns.push((turn = { role: 'assistant', parts: [] }));
      this.unanswered = [];
    }
    for (const part of parts.flatMap((each) => this.readModelPart(each))) {
      const last = turn.parts.at(-1);
      if (part.type === 'text' && last?.type === 'text') last.text += part.text;
      else turn.parts.push(part);
    }
  }

  private readModelPart(part: Fields): AssistantPart[] {
    const called = part.object('functionCall');
    if (!called) {
      const text = readText(part);
      return [...readSignature(part, 'text'), ...(part.flag('thought') ? [] : [text])];
    }
    const call: ToolCall = {
      type: 'tool_call',
      id: called.text('id') || `call_${this.callCount++}`,
      name: called.requiredText('name'),
      arguments: writeExact(called.json('args') ?? {}),
    };
    if (this.unanswered.push(call) > MAX_CALLS_IN_A_TURN)
      throw invalidRequest(called.at, `is beyond the ${MAX_CALLS_IN_A_TURN} calls that one turn can hold`);
    return [{ ...call, reasoning: readSignature(part, 'call') }];
  }

  private readUserPart(part: Fields): UserPart {
    const result = part.object('functionResponse');
    return result ? this.readResult(result) : readContent(part);
  }

  private readResult(result: Fields): ToolResult {
    const [id, name] = [result.text('id'), result.requiredText('name')];
    const call =
      this.unanswered.find((each) => each.id === id) ?? this.unanswered.find((each) => each.name === name);
    if (!call) throw invalidRequest(result.at, 'answers no function call of the turn before it');
    this.unanswered.splice(this.unanswered.indexOf(call), 1);
    const { text, failed } = readOutcome(result.json('response') ?? {});
    const content = [{ type: 'text', text } as const, ...result.objects('parts').map(readContent)];
    return { type: 'tool_result', callId: call.id, content, failed };
  }
}

export function readContents(contents: Fields[]): Turn[] {
  return new ContentsReader().read(contents);
}
