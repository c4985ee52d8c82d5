import type { Content, FunctionCall, GenerateContentResponse, Part } from '@google/genai';
import { KeelClient } from '../client.js';
import type { GovernedCallOptions } from '../clients/governed-call.js';
import { KeelError } from '../errors.js';
import { asDenial, type KeelOptions } from './wrapper.js';

/** Besides the model, fields of Gemini's REST request: `generationConfig`, `tools`, `safetySettings` and so on. */
export interface ModelParams {
  model: string;
  systemInstruction?: string | Content;
  [field: string]: unknown;
}

export type Prompt = string | (string | Part)[] | { contents: Content[]; [field: string]: unknown };

type RestReply = Pick<
  GenerateContentResponse,
  'candidates' | 'promptFeedback' | 'usageMetadata' | 'modelVersion'
>;
export type ModelReply = RestReply & { text(): string; functionCalls(): FunctionCall[] | undefined };

const partsOf = (reply: RestReply) => reply.candidates?.[0]?.content?.parts ?? [];

function readable(reply: RestReply): ModelReply {
  const calls = partsOf(reply).flatMap(({ functionCall }) => functionCall ?? []);
  return {
    ...reply,
    text: () =>
      partsOf(reply)
        .map(({ text = '', thought }) => (thought ? '' : text))
        .join(''),
    functionCalls: () => (calls.length > 0 ? calls : undefined),
  };
}

function refuse(error: unknown): never {
  throw error instanceof KeelError ? asDenial(error) : error;
}

/** One Gemini model, in the calling style of Google's earlier SDK. New code should use `GoogleGenAI`. */
export class GenerativeModel {
  private readonly keel: KeelClient;
  private readonly params: ModelParams;
  private readonly call: GovernedCallOptions;

  constructor(params: string | ModelParams, options: KeelOptions = {}) {
    this.keel = new KeelClient({
      baseUrl: options.keelBaseUrl,
      apiKey: options.keelApiKey,
      projectId: options.keelProjectId,
    });
    this.params = typeof params === 'string' ? { model: params } : params;
    this.call = { subject: options.keelSubject, context: options.keelContext };
  }

  async generateContent(prompt: Prompt): Promise<{ response: ModelReply }> {
    return {
      response: readable(
        await this.keel.proxy.google<RestReply>(this.payload(prompt), this.call).catch(refuse),
      ),
    };
  }

  async generateContentStream(prompt: Prompt): Promise<{ stream: AsyncGenerator<ModelReply> }> {
    const chunks = this.keel.proxy.googleStream<RestReply>(this.payload(prompt), this.call);
    // Read here, so that a denial is thrown by this call and not by the loop.
    const first = await chunks.next().catch(refuse);
    async function* stream() {
      try {
        if (!first.done) yield readable(first.value);
        for await (const chunk of chunks) yield readable(chunk);
      } finally {
        await chunks.return(undefined);
      }
    }
    return { stream: stream() };
  }

  private payload(prompt: Prompt): object {
    const toPart = (part: string | Part) => (typeof part === 'string' ? { text: part } : part);
    const { systemInstruction: system } = this.params;
    return {
      ...this.params,
      systemInstruction: typeof system === 'string' ? { parts: [toPart(system)] } : system,
      ...(typeof prompt === 'string' || Array.isArray(prompt)
        ? { contents: [{ role: 'user', parts: [prompt].flat().map(toPart) }] }
        : prompt),
    };
  }
}

/** The entry point of Google's earlier SDK. A Google key given to it is ignored. */
export class GoogleGenerativeAI {
  readonly #options: KeelOptions;

  constructor(options: string | KeelOptions = {}) {
    this.#options = typeof options === 'string' ? {} : options;
  }

  getGenerativeModel(params: ModelParams): GenerativeModel {
    return new GenerativeModel(params, this.#options);
  }
}
