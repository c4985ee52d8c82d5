import { isJsonObject, type JsonObject } from '#evidence';
import { objectAt, objectsAt, textAt } from '../../providers/reply-fields.js';
import { writeExact } from '../exact-json.js';
import { failure, uncarried, upstreamFault } from '../faults.js';
import type { ReplyEvent } from '../neutral.js';

const FILTERS = /SAFETY|RECITATION|BLOCKLIST|PROHIBITED|SPII|LANGUAGE/;
const CONTENT_FIELDS = ['inlineData', 'fileData', 'executableCode', 'codeExecutionResult', 'toolCall'];

function readPart(part: JsonObject, key: number): ReplyEvent[] {
  const other = CONTENT_FIELDS.find((field) => part[field] != null);
  if (other) return [uncarried(`a part of type ${other}`)];
  const signature = textAt(part.thoughtSignature);
  const signed = (type: 'seal' | 'hidden_reasoning', on: string): ReplyEvent[] =>
    signature ? [{ type, seal: { issuer: 'gemini', signature, on } }] : [];
  const call = part.functionCall;
  if (isJsonObject(call)) {
    return [
      ...signed('hidden_reasoning', 'call'),
      { type: 'call', key, id: textAt(call.id), name: textAt(call.name) },
      { type: 'arguments', key, text: writeExact(objectAt(call.args)) },
    ];
  }
  const text = textAt(part.text);
  if (part.thought === true) return [{ type: 'reasoning', text }, ...signed('seal', 'text')];
  return [...signed('seal', 'text'), { type: 'text', text }];
}

function readFinish({ finishReason, finishMessage }: JsonObject): ReplyEvent[] {
  const reason = textAt(finishReason);
  if (reason === '' || reason === 'FINISH_REASON_UNSPECIFIED') return [];
  if (reason === 'STOP') return [{ type: 'stop', reason: 'end' }];
  if (reason === 'MAX_TOKENS' || reason === 'CONTINUATION') return [{ type: 'stop', reason: 'length' }];
  if (FILTERS.test(reason)) return [{ type: 'stop', reason: 'filtered' }];
  // Such as MALFORMED_FUNCTION_CALL. Reported as an ordinary stop, it would look like an empty answer.
  return [
    {
      type: 'error',
      fault: upstreamFault(`The model stopped with ${reason}. ${textAt(finishMessage)}`.trim()),
    },
  ];
}

/** A whole reply and a chunk of a stream have the same shape, and a call always arrives whole. */
export function readReply(reply: JsonObject): ReplyEvent[] {
  if (reply.error != null) return [failure(reply)];
  if (objectAt(reply.promptFeedback).blockReason != null) return [{ type: 'stop', reason: 'filtered' }];
  const candidate = objectsAt(reply.candidates)[0] ?? {};
  return [...objectsAt(objectAt(candidate.content).parts).flatMap(readPart), ...readFinish(candidate)];
}
