// Reads all that a server offers.
import { METHOD_NOT_FOUND, isSpecType, type ServerCapabilities } from '@modelcontextprotocol/server';
import { isJsonObject } from '#evidence';
import { inTurns } from '../../platform/in-turns.js';
import type { Scrubber } from '../../platform/secrets/scrubber.js';
import type { StopSignal } from '../../platform/stop.js';
import { NoAnswer, type Answer, type Upstream } from '../upstreams/upstream.js';
import type { Description, Upstreams } from '../upstreams/upstreams.js';
import { Unfit, definitionOf, quotable, type Definition } from './definition.js';
import type { DefinitionKind } from './definition.schemas.js';
import { MAX_DEFINITIONS, MAX_LIST_BYTES, TURN_MS } from './limits.js';

const FIRST_WITH_DISCOVERY = '2026-07-28';

export interface Offer {
  capabilities: ServerCapabilities;
  definitions: Definition[];
  /** The kinds that could not be listed, whose pins must be left alone. */
  unread: string[];
  warnings: string[];
}

/** Only the flags that Keel acts on. The rest is free-form, and would reach clients without a review. */
function flagsOf({
  tools,
  prompts,
  resources,
  logging,
  completions,
}: ServerCapabilities): ServerCapabilities {
  const changes = (of: { listChanged?: boolean }) => (of.listChanged ? { listChanged: true } : {});
  return {
    ...(tools && { tools: changes(tools) }),
    ...(prompts && { prompts: changes(prompts) }),
    ...(resources && {
      resources: { ...changes(resources), ...(resources.subscribe && { subscribe: true }) },
    }),
    ...(logging && { logging: {} }),
    ...(completions && { completions: {} }),
  };
}

/** One reading of one server. */
export class OfferReader {
  private readonly scrubber: Scrubber;
  private readonly warnings: string[] = [];

  constructor(
    private readonly upstreams: Upstreams,
    private readonly upstream: Upstream,
    private readonly stop: StopSignal,
  ) {
    this.scrubber = upstreams.scrubberOf(upstream);
  }

  /**
   * Throws `NoAnswer`.
   *
   * @param known the stored capabilities, if the handshake has been compared before. It may then be older than what
   *   another replica has stored, so it is not believed again.
   */
  async read(handshake: Description, known: ServerCapabilities | undefined): Promise<Offer> {
    const said = known ? await this.discover(handshake) : handshake;
    const capabilities = flagsOf(said?.capabilities ?? known ?? {});
    const tools = capabilities.tools ? await this.list('tool') : [];
    const prompts = capabilities.prompts
      ? await this.list('prompt').catch((error: unknown) => this.withoutPrompts(error))
      : [];
    return {
      capabilities,
      definitions: [
        ...(await this.fit('tool', tools)),
        ...(await this.fit('prompt', prompts ?? [])),
        ...(await this.fit('instructions', said?.instructions ? [said.instructions] : [])),
      ],
      unread: [...(prompts ? [] : ['prompt']), ...(said ? [] : ['instructions'])],
      warnings: this.warnings,
    };
  }

  /** What the server says of itself now. One of the earlier era says that only in a handshake. */
  private async discover({ protocolVersion, capabilities: offered }: Description) {
    if (protocolVersion < FIRST_WITH_DISCOVERY) {
      // With nothing to list, only this shows whether it is still there.
      if (!offered.tools) await this.ask('ping');
      return undefined;
    }
    const answer = await this.ask('server/discover');
    if ('error' in answer) return undefined;
    const { capabilities, instructions } = answer.result;
    if (!isSpecType.ServerCapabilities(capabilities)) return undefined;
    return { capabilities, instructions: typeof instructions === 'string' ? instructions : undefined };
  }

  private ask(method: string, params = {}): Promise<Answer> {
    return this.upstreams.request(this.upstream, method, params, { stop: this.stop });
  }

  /** Its tools are of use without them. */
  private withoutPrompts(error: unknown): undefined {
    if (!(error instanceof NoAnswer) || this.stop.stopped) throw error;
    this.warnings.push(`Its prompts could not be read: the server ${error.message}.`);
  }

  private async list(kind: 'tool' | 'prompt'): Promise<unknown[]> {
    const [field, method] = [`${kind}s`, `${kind}s/list`];
    const items: unknown[] = [];
    const cursors = new Set<string>();
    let [params, bytes] = [{}, 0];
    for (;;) {
      const answer = await this.ask(method, params);
      if ('error' in answer) {
        if (answer.error.code === METHOD_NOT_FOUND && cursors.size === 0) return [];
        throw new NoAnswer('provider_error', `answered ${method} with error ${answer.error.code}`, false);
      }
      const { [field]: page, nextCursor: cursor } = answer.result;
      if (!Array.isArray(page)) throw new NoAnswer('bad_reply', `answered ${method} with no list`, false);
      bytes += Buffer.byteLength(JSON.stringify(answer.result));
      if (Math.max(items.length + page.length, cursors.size) > MAX_DEFINITIONS || bytes > MAX_LIST_BYTES) {
        const limit = `${MAX_DEFINITIONS} ${field}, or ${MAX_LIST_BYTES / 1024 ** 2} MiB of them`;
        throw new NoAnswer('too_large', `lists more than ${limit}`, false);
      }
      items.push(...(page as unknown[]));
      if (typeof cursor !== 'string' || cursor === '') return items;
      if (cursors.has(cursor)) throw new NoAnswer('bad_reply', `repeats a page of ${method}`, false);
      cursors.add(cursor);
      params = { cursor };
    }
  }

  private async fit(kind: DefinitionKind, sent: unknown[]): Promise<Definition[]> {
    const byName = new Map<string, Definition>();
    for await (const [index, item] of inTurns(sent.entries(), TURN_MS)) {
      try {
        const definition = definitionOf(kind, item, this.upstream.slug, this.scrubber);
        if (byName.has(definition.name)) throw new Unfit('repeats a name, and only the first is kept');
        byName.set(definition.name, definition);
      } catch (error) {
        if (!(error instanceof Unfit)) throw error;
        this.warnings.push(`${this.label(kind, item, index)} is left out. It ${error.message}.`);
      }
    }
    return [...byName.values()];
  }

  private label(kind: DefinitionKind, item: unknown, index: number): string {
    if (kind === 'instructions') return "The text of the server's instructions";
    const name = isJsonObject(item) ? item.name : undefined;
    return `The ${kind} ${typeof name === 'string' ? `"${quotable(name, this.scrubber)}"` : `number ${index + 1}`}`;
  }
}
