import { isJsonObject, type JsonObject } from '#evidence';
import { NO_USAGE, generatedImageTokens, type Usage } from '../../../budgets/prices.js';
import { StreamReader, type Frame } from '../protocol.js';
import { count, objectAt, objectsAt, textAt } from '../reply-fields.js';
import { statedCost } from '../stated-cost.js';
import { isPreviewSearch, sessionsPerContainer } from './hosted-fees.js';
import { bucketsOf, reportedFees } from './usage.js';

const ENDINGS = new Map<unknown, 'complete' | 'failed'>([
  ['response.completed', 'complete'],
  ['response.incomplete', 'complete'],
  ['response.failed', 'failed'],
  ['error', 'failed'],
]);

const FEES = new Map<unknown, 'web_searches' | 'x_searches' | 'file_searches'>([
  ['web_search_call', 'web_searches'],
  ['bing_grounding_call', 'web_searches'],
  ['x_search_call', 'x_searches'],
  ['file_search_call', 'file_searches'],
]);
/** What the search tool can do for nothing. */
const FREE_ACTIONS = new Set<unknown>(['open_page', 'find', 'find_in_page']);

/** What one output item is billed for, beside its tokens. */
interface Billed {
  fee?: 'web_searches' | 'x_searches' | 'file_searches';
  container?: string;
  imageTokens?: number;
}

const containerOf = (holder: JsonObject) =>
  textAt(holder.container_id ?? objectAt(holder.environment).container_id ?? holder.container);

/** An image that the tool reports no tokens for is taken to be as large as its quality allows. */
function imageUsage(reported: JsonObject, images: number, mostTokens: number): Usage | undefined {
  const { output, ...read } = bucketsOf(reported, 'input_tokens', 'output_tokens');
  const details = objectAt(reported.output_tokens_details);
  const text = Math.min(output, count(details.text_tokens));
  const output_image = output - text || count(details.image_tokens) || mostTokens;
  return output_image + text + read.input > 0
    ? { ...NO_USAGE, ...read, output: text, output_image, images }
    : undefined;
}

export class ResponsesReader extends StreamReader {
  /** By id, since a stream shows an item when it begins, when it ends and again in the whole response. */
  private readonly items = new Map<string | number, Billed>();
  private response: JsonObject = {};

  constructor(private readonly payload: JsonObject) {
    super();
  }

  read({ json }: Frame): void {
    const ending = json.error == null ? ENDINGS.get(json.type) : 'failed';
    if (ending) this.end(ending);
    this.generated(textAt(json.delta));
    if (isJsonObject(json.response)) this.take(json.response);
    else if (isJsonObject(json.item)) {
      this.takeItem(json.item, count(json.output_index));
      if (textAt(json.item.type).endsWith('_call')) this.total();
    }
    if (ending && this.usage) this.usageIsFinal = true;
  }

  protected readWhole(reply: JsonObject): void {
    this.take(reply);
    for (const item of objectsAt(reply.output))
      this.generated([item.content, item.summary, item.arguments, item.input, item.code]);
  }

  textOf({ json }: Frame): string {
    return json.type === 'response.output_text.delta' ? textAt(json.delta) : '';
  }

  private take(response: JsonObject): void {
    this.id ??= textAt(response.id) || null;
    this.model = textAt(response.model) || this.model;
    this.served({ serviceTier: response.service_tier });
    const { usage, tool_usage, store } = this.response;
    this.response = {
      usage: response.usage ?? usage,
      tool_usage: response.tool_usage ?? tool_usage,
      store: response.store ?? store,
    };
    objectsAt(response.output).forEach((item, index) => this.takeItem(item, index));
    this.total();
  }

  private takeItem(item: JsonObject, index: number): void {
    const billed: Billed = {};
    if (item.type === 'code_interpreter_call' || item.type === 'shell_call')
      billed.container = containerOf(item);
    else if (item.status !== 'failed') {
      if (!FREE_ACTIONS.has(objectAt(item.action).type)) billed.fee = FEES.get(item.type);
      if (item.type === 'image_generation_call')
        billed.imageTokens = generatedImageTokens(item.quality ?? this.qualityAsked());
    }
    this.items.set(textAt(item.id) || index, billed);
  }

  private qualityAsked(): unknown {
    return objectsAt(this.payload.tools).find(({ type }) => type === 'image_generation')?.quality;
  }

  /** A container that the payload names was paid for when it was made. */
  private newContainers(billed: Billed[]): number {
    const containers = new Set(billed.map(({ container }) => container).filter(Boolean));
    if (containers.size === 0) return 0;
    for (const each of [...objectsAt(this.payload.tools), ...objectsAt(this.payload.input)])
      containers.delete(containerOf(each));
    return (
      containers.size *
      objectsAt(this.payload.tools).reduce((most, tool) => Math.max(most, sessionsPerContainer(tool)), 1)
    );
  }

  private total(): void {
    const billed = [...this.items.values()];
    const usage = objectAt(this.response.usage);
    const { web_search, image_gen } = objectAt(this.response.tool_usage);
    const seen: Partial<Usage> = { code_sessions: this.newContainers(billed) };
    for (const { fee } of billed) if (fee) seen[fee] = (seen[fee] ?? 0) + 1;
    // The provider's own count replaces ours. It is zero until the response ends.
    seen.web_searches = count(objectAt(web_search).num_requests) || seen.web_searches;
    if (seen.web_searches && objectsAt(this.payload.tools).some(isPreviewSearch))
      [seen.preview_searches, seen.web_searches] = [seen.web_searches, undefined];
    const tokens =
      typeof usage.input_tokens === 'number' ? bucketsOf(usage, 'input_tokens', 'output_tokens') : null;
    this.used(tokens, { ...seen, ...reportedFees(usage) });
    this.statedCostMicros = statedCost(usage);

    const images = billed.flatMap(({ imageTokens }) => imageTokens ?? []);
    const drawn = imageUsage(
      objectAt(image_gen),
      images.length,
      images.reduce((sum, each) => sum + each, 0),
    );
    this.subUsage = drawn && [{ model: null, generates: 'image', usage: drawn }];
    const isKept = this.payload.store !== false && this.response.store !== false;
    this.storedItems = isKept ? [...this.items.keys()].filter((id) => typeof id === 'string') : undefined;
  }
}
