import type { JsonObject } from '#evidence';
import type { Usage } from '../../budgets/prices.js';
import { JsonDocument } from '../../platform/http/json-document.js';
import { newCompactId } from '../../platform/ids.js';
import type { WireError } from '../providers/dialects.js';
import { anthropicCodec } from './anthropic/codec.js';
import { Assembler } from './assembler.js';
import { converseCodec } from './bedrock/codec.js';
import type { CallerCodec, ProviderCodec, ReplyHead, SealPlace } from './codec.js';
import { CACHE_HINTS, asText } from './content.js';
import { mayRound, parseExact, writeExact } from './exact-json.js';
import { upstreamFault } from './faults.js';
import { Fields } from './fields.js';
import { chatRefuses, fitPrompt, type Fitted } from './fit/fit.js';
import { thinks } from './fit/thinking.js';
import { wayBack } from './fit/way-back.js';
import { geminiCodec } from './gemini/codec.js';
import type { Answer, Prompt, ReplyEvent } from './neutral.js';
import { chatCodec } from './openai-chat/codec.js';
import { responsesCodec } from './openai-responses/codec.js';
import {
  refusingByName,
  type Received,
  type Route,
  type StreamTranslation,
  type Translation,
  type Worded,
} from './translation.js';

const BOTH_WAYS = [
  ['openai.chat', chatCodec],
  ['openai.responses', responsesCodec],
  ['anthropic.messages', anthropicCodec],
  ['gemini.generate', geminiCodec],
] as const;
const CALLERS = new Map<string, CallerCodec>(BOTH_WAYS);
const PROVIDERS = new Map<string, ProviderCodec>([...BOTH_WAYS, ['bedrock.converse', converseCodec]]);

const exactly = ({ data, json }: Received) => (mayRound(data) ? parseExact(data) : undefined) ?? json;

/** The caller's names for all that the provider was not given as it was asked for. */
function unusedOf(
  hints: string[],
  { changed, prompt }: Fitted,
  caller: CallerCodec,
  provider: ProviderCodec,
  route: Route,
) {
  const marks = provider.marksCache(route.facts);
  const used = [...(provider.hintsUsed ?? []), ...(marks ? CACHE_HINTS : [])];
  if (marks || prompt.cacheKey !== undefined) used.push('prompt_cache_key');
  const settings = [...changed].map((each) => (each === 'strict' ? each : (caller.fieldNames[each] ?? each)));
  return [...new Set([...hints.filter((hint) => !used.includes(hint)), ...settings])];
}

/** Agents search by a request with that one tool, and would pass off whatever the model wrote as its results. */
function warnIfAllLeftOut({ tools, turns }: Prompt, hints: string[]): void {
  const names = hints.flatMap((hint) => (hint.startsWith('tools.') ? hint.slice('tools.'.length) : []));
  if (tools.length > 0 || names.length === 0) return;
  const warning = `These tools are not available: ${names.join(', ')}. If the request needs one, say so, and do not make up its results.`;
  const end = turns.findIndex(({ role }) => role !== 'system');
  turns.splice(Math.max(0, end), 0, { role: 'system', parts: [asText(warning)] });
}

/** The way back from the provider's protocol to the caller's. */
class Replies {
  private readonly head: ReplyHead;

  constructor(
    private readonly caller: CallerCodec,
    private readonly seals: SealPlace,
    private readonly request: JsonObject,
    model: string,
  ) {
    this.head = { id: newCompactId(), model, created: Math.floor(Date.now() / 1000) };
  }

  whole(events: ReplyEvent[], usage: Usage): Worded {
    const assembler = new Assembler(this.seals);
    assembler.add(events);
    const { answer } = assembler.finish(usage);
    const error = assembler.fault ?? this.unreadableCall(answer);
    return error
      ? { text: '', error }
      : { text: writeExact(this.caller.writeReply(answer, this.head, this.request)) };
  }

  streamed(read: (received: Received) => ReplyEvent[]): StreamTranslation {
    const writer = this.caller.writeStream(this.head, this.request);
    const assembler = new Assembler(this.seals, writer);
    const unsent = [writer.start()];
    const start = () => unsent.pop() ?? '';
    return {
      push: (received) => ({ text: start() + assembler.add(read(received)), error: assembler.fault }),
      end: (usage) => {
        const opening = start();
        const { written, answer } = assembler.finish(usage);
        const error = assembler.fault ?? this.unreadableCall(answer);
        return { text: opening + written + (error ? '' : writer.end(answer)), error };
      },
    };
  }

  /** A call with empty arguments in place of the model's could do something that nobody asked for. */
  private unreadableCall({ parts, stopReason }: Answer): WireError | undefined {
    if (!this.caller.parsesArguments || stopReason === 'length') return undefined;
    if (parts.every((part) => part.type !== 'tool_call' || parseExact(part.arguments))) return undefined;
    return upstreamFault('The model called a tool with arguments that are not a JSON object.');
  }
}

/** Translates a conversation, if both protocols hold conversations. Throws a 400 for what cannot be carried. */
export function translateGeneration(payload: JsonDocument, given: Route): Translation | undefined {
  const [caller, usual] = [CALLERS.get(given.from.name), PROVIDERS.get(given.to.name)];
  if (!caller || !usual) return undefined;
  const stream = payload.value.stream === true;
  const { result: asked, hints } = refusingByName(given, caller.fieldNames, () => {
    const body = exactly({ data: payload.text, json: payload.value });
    return Fields.readAll(body, (fields) => caller.readRequest(fields), caller.spelling);
  });
  warnIfAllLeftOut(asked, hints);
  const moved = usual === chatCodec && chatRefuses(asked, given.facts) ? given.responses : undefined;
  const [route, provider] = moved ? [{ ...given, to: moved }, responsesCodec] : [given, usual];
  const { model, facts } = route;
  const expectsBlocks = asked.thinking && thinks(asked.thinking, facts);
  const seals = caller.seals === 'blocks' && !expectsBlocks ? 'written blocks' : caller.seals;
  const { fitted, written } = refusingByName(route, caller.fieldNames, () => {
    const fitted = fitPrompt({ ...asked }, provider, route);
    return { fitted, written: provider.writeRequest(fitted.prompt, model, facts) };
  });
  const replies = new Replies(caller, seals, payload.value, model);
  const startBack = () => wayBack(fitted, provider.sealsByProvider && route.provider);
  const readWhole = (received: Received) => startBack()(provider.readReply(exactly(received)));
  return {
    protocol: route.to,
    payload: JsonDocument.parse(writeExact({ ...written, stream: stream || undefined })),
    capIsOurs: asked.maxOutputTokens === undefined && (provider.hasCap?.(written) ?? false),
    unusedHints: unusedOf(hints, fitted, caller, provider, route),
    toolNames: fitted.names.forPolicy(),
    reply(received, usage) {
      if (!stream) return replies.whole(readWhole(received), usage);
      // Some servers answer all at once although they were asked to stream.
      const replayed = replies.streamed(readWhole);
      const [body, end] = [replayed.push(received), replayed.end(usage)];
      return { text: body.text + end.text, error: end.error };
    },
    stream() {
      const [read, back] = [provider.readStream(), startBack()];
      return replies.streamed((received) => back(read(exactly(received), received.event)));
    },
  };
}
