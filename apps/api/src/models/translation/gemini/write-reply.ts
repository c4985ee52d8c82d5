import type { JsonObject } from '#evidence';
import type { ReplyHead, EventWriter } from '../codec.js';
import { parseExact, writeExact } from '../exact-json.js';
import type { Answer, AssistantPart, StopReason } from '../neutral.js';
import { signatureFor } from '../seals.js';

const FINISH_REASONS: Record<StopReason, string> = {
  end: 'STOP',
  stop_sequence: 'STOP',
  tool_calls: 'STOP',
  length: 'MAX_TOKENS',
  filtered: 'SAFETY',
};

/** Gemini never sends half of a call, so one that the cap cut short is left to the finish reason. */
function writePart(part: AssistantPart): JsonObject[] {
  if (part.type === 'text') return [{ text: part.text }];
  if (part.type === 'reasoning') return [{ text: part.text, thought: true }];
  const args = parseExact(part.arguments);
  const thoughtSignature = part.reasoning && signatureFor(...part.reasoning);
  return args ? [{ functionCall: { id: part.id, name: part.name, args }, thoughtSignature }] : [];
}

function writeUsage({ tokens }: Answer): JsonObject {
  return {
    promptTokenCount: tokens.input,
    cachedContentTokenCount: tokens.cacheRead || undefined,
    candidatesTokenCount: tokens.output - tokens.reasoning,
    thoughtsTokenCount: tokens.reasoning || undefined,
    totalTokenCount: tokens.input + tokens.output,
  };
}

function response({ id, model }: ReplyHead, parts: JsonObject[], finished?: Answer): JsonObject {
  const content = { role: 'model', parts: parts.length > 0 ? parts : [{ text: '' }] };
  return {
    candidates: [{ index: 0, content, finishReason: finished && FINISH_REASONS[finished.stopReason] }],
    usageMetadata: finished && writeUsage(finished),
    modelVersion: model,
    responseId: id,
  };
}

export function writeReply(answer: Answer, head: ReplyHead): JsonObject {
  return response(head, answer.parts.flatMap(writePart), answer);
}

const dataEvent = (data: JsonObject) => `data: ${writeExact(data)}\n\n`;

export function writeStream(head: ReplyHead): EventWriter {
  const chunk = (parts: JsonObject[]) => (parts.length > 0 ? dataEvent(response(head, parts)) : '');
  return {
    start: () => '',
    open: () => '',
    delta: ({ type }, text) =>
      type === 'tool_call' ? '' : chunk([{ text, thought: type === 'reasoning' || undefined }]),
    close: (part) => (part.type === 'tool_call' ? chunk(writePart(part)) : ''),
    end: (answer) => dataEvent(response(head, [], answer)),
  };
}
