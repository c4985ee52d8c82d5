import { z } from 'zod';
import type { JsonObject } from '#evidence';
import { shortText } from '../../../platform/http/validation.js';
import { openAiDialect } from '../dialects.js';
import { FREE, PLAIN, object } from '../inspection/shapes.js';
import { survey } from '../inspection/survey.js';
import { clampCaps, largestCap, readFields, streamFlag, tokenCapOrZero } from '../payload-fields.js';
import type { Frame, Protocol } from '../protocol.js';
import { count, objectsAt, textAt } from '../reply-fields.js';
import { sseEvent } from '../sse.js';
import { ChatReader } from './chat-reply.js';
import { askingForUsage } from './chat.js';
import { SHARED_MEMBERS } from './shared-members.js';

/** What OpenAI writes for a request with no `max_tokens`. One that is null sets no cap. */
const DEFAULT_CAP = 16;
const MAX_PROMPTS = 2048;

const choices = z.int().min(1).max(128).nullish();

/** A list of numbers is one prompt, in tokens. */
const promptsIn = (prompt: unknown): unknown[] =>
  Array.isArray(prompt) && prompt.some((each) => typeof each !== 'number') ? prompt : [prompt];

const governedFields = z.object({
  prompt: z
    .unknown()
    .optional()
    .transform((prompt) => promptsIn(prompt).length)
    .refine((prompts) => prompts <= MAX_PROMPTS, { error: `expected at most ${MAX_PROMPTS} prompts` }),
  suffix: z.string().nullish(),
  stream: streamFlag,
  n: choices,
  best_of: choices,
  // Zero, with `echo`, scores a prompt and writes nothing.
  max_tokens: tokenCapOrZero,
  max_completion_tokens: tokenCapOrZero,
  service_tier: shortText.nullish(),
  models: z.array(shortText).max(16).nullish(),
});

export const COMPLETIONS_REQUEST = object(
  `suffix echo n best_of max_tokens max_completion_tokens logprobs prompt_logprobs min_tokens length_penalty
   stop_token_ids ignore_eos include_stop_str_in_output skip_special_tokens add_special_tokens`,
  { ...SHARED_MEMBERS, prompt: { scalar: true, items: PLAIN }, logit_bias: FREE },
);

class CompletionsReader extends ChatReader {
  private readonly prompts: unknown[];
  /** How much of each choice's text has come so far. */
  private readonly lengths = new Map<number, number>();

  constructor(payload: JsonObject) {
    super(payload);
    this.prompts = promptsIn(payload.prompt);
    this.expectedChoices *= this.prompts.length;
  }

  override textOf({ json }: Frame): string {
    return textAt(objectsAt(json.choices).find(({ index }) => !index)?.text);
  }

  /** An echo of the prompt is not billed as output. */
  protected override outputOf(choice: JsonObject): JsonObject {
    const [text, index] = [textAt(choice.text), count(choice.index)];
    if (this.payload.echo !== true) return { text };
    const echoed = textAt(this.prompts[Math.floor(index / (count(this.payload.n) || 1))]).length;
    const before = this.lengths.get(index) ?? 0;
    this.lengths.set(index, before + text.length);
    return { text: text.slice(Math.max(0, echoed - before)) };
  }
}

/** @param hasDefaultCap false for a server that may write without end unless it is sent a cap */
function completionsProtocol(hasDefaultCap: boolean): Protocol {
  return {
    name: 'openai.completions',
    dialect: openAiDialect,
    path: () => '/completions',

    inspect({ value }) {
      const fields = readFields(governedFields, value);
      const { prompt: prompts, max_tokens = DEFAULT_CAP } = fields;
      // The payload has the suffix once, and the model reads it with every prompt.
      const repeated = Buffer.byteLength(fields.suffix ?? '') * (prompts - 1);
      return {
        operation: 'generate.text',
        stream: fields.stream ?? false,
        outputCap: max_tokens === null ? null : largestCap([max_tokens, fields.max_completion_tokens]),
        // The candidates that `best_of` throws away are billed too.
        choices: prompts * Math.max(fields.n ?? 1, fields.best_of ?? 1),
        ...(repeated > 0 && { bound: { input: repeated }, expected: {} }),
        ...survey(value, COMPLETIONS_REQUEST),
      };
    },

    govern(payload, { model, outputCap = Infinity }) {
      const { max_tokens: given, max_completion_tokens: other } = payload.value;
      const cap = Math.min(given === undefined ? DEFAULT_CAP : Number(given ?? Infinity), outputCap);
      const isImplied = cap === Infinity || (given === undefined && hasDefaultCap && cap === DEFAULT_CAP);
      return payload.with({
        model,
        max_tokens: isImplied ? given : cap,
        ...(other != null && clampCaps(payload.value, ['max_completion_tokens'], outputCap)),
        ...askingForUsage(payload),
      });
    },

    readReply: (reply, payload) => new CompletionsReader(payload?.value ?? {}).factsOf(reply),
    readOutput: (reply) => ({ texts: objectsAt(reply.choices).map(({ text }) => textAt(text)) }),

    streaming: {
      reader: ({ value }) => new CompletionsReader(value),
      errorFrame: (error) => sseEvent(openAiDialect(error)),
    },
  };
}

export const openAiCompletions = completionsProtocol(true);
export const compatibleCompletions = completionsProtocol(false);
