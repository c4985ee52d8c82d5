import { isJsonObject, type JsonObject } from '#evidence';
import { StreamReader, type Frame } from '../protocol.js';
import { count, objectAt, objectsAt, textAt } from '../reply-fields.js';
import { statedCost } from '../stated-cost.js';
import { splitUsage } from './usage.js';

/** Blocks that show all that was billed for them. */
const SHOWN = new Set<unknown>(['text', 'tool_use']);
/** These versions run code to filter what they find, and make all code in their call free. */
const INCLUDES_CODE = /^web_(search|fetch)_2026/;

export class MessagesReader extends StreamReader {
  override hidesOutput = false;
  private readonly reported = new Map<string, unknown>();
  private readonly handovers: JsonObject[] = [];
  private searches = 0;
  private container = '';

  constructor(private readonly payload: JsonObject) {
    super();
    if (payload.thread != null) this.storedItems = [];
  }

  read({ json }: Frame): void {
    const { text, thinking, partial_json, content, container } = objectAt(json.delta);
    if (json.type === 'message_stop') this.end('complete');
    if (json.type === 'error') this.end('failed');
    this.generated(textAt(text ?? thinking ?? partial_json ?? content));
    if (isJsonObject(json.message)) this.take(json.message);
    else if (isJsonObject(json.content_block)) {
      this.takeBlock(json.content_block);
      this.total();
    } else if (isJsonObject(json.usage)) {
      this.usageIsFinal = json.type === 'message_delta' && typeof json.usage.output_tokens === 'number';
      this.take({ usage: json.usage, container });
      this.usageIsFinal &&= this.usage !== null;
    }
  }

  protected readWhole(reply: JsonObject): void {
    for (const block of objectsAt(reply.content)) {
      this.takeBlock(block);
      this.generated(block.text ?? block.thinking ?? JSON.stringify(block.input));
    }
    this.usageIsFinal = true;
    this.take(reply);
  }

  textOf({ json }: Frame): string {
    return textAt(objectAt(json.delta).text);
  }

  private take({ id, model, usage, container }: JsonObject): void {
    this.id ??= textAt(id) || null;
    this.model = textAt(model) || this.model;
    this.container ||= textAt(objectAt(container).id);
    // Later counts are cumulative, and null where they have not changed.
    for (const [name, value] of Object.entries(objectAt(usage)))
      if (value != null) this.reported.set(name, value);
    this.total();
  }

  private takeBlock(block: JsonObject): void {
    if (!SHOWN.has(block.type)) this.hidesOutput = true;
    if (block.type === 'server_tool_use' && block.name === 'web_search') this.searches++;
    if (objectAt(block.content).type === 'web_search_tool_result_error') this.searches--;
    if (block.type !== 'fallback') return;
    this.handovers.push(block);
    this.model = textAt(objectAt(block.to).model) || this.model;
  }

  private startedContainer(): boolean {
    const { container, tools } = this.payload;
    if (!this.container || this.container === (objectAt(container).id ?? container)) return false;
    return !objectsAt(tools).some(({ type }) => INCLUDES_CODE.test(textAt(type)));
  }

  private total(): void {
    const usage = Object.fromEntries(this.reported);
    const { model, own, subUsage } = splitUsage(usage, this.handovers);
    const counted = objectAt(usage.server_tool_use).web_search_requests;
    const isCounted = this.usageIsFinal && typeof counted === 'number';
    this.model = model || this.model;
    this.subUsage = subUsage.length > 0 ? subUsage : undefined;
    this.statedCostMicros = statedCost(usage);
    this.served({ serviceTier: usage.service_tier, speed: usage.speed, region: usage.inference_geo });
    this.used(typeof usage.input_tokens === 'number' ? own : null, {
      web_searches: Math.max(count(counted), isCounted ? 0 : this.searches),
      code_sessions: Number(this.startedContainer()),
    });
  }
}
