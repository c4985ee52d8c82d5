import type { FastifyRequest } from 'fastify';
import { objectAt, textAt } from '../../../models/providers/reply-fields.js';
import { writeExact } from '../../../models/translation/exact-json.js';
import { ApiError, invalidRequest } from '../../../platform/errors.js';
import type { JsonDocument } from '../../../platform/http/json-document.js';
import { conversationTooLarge, itemNotFound, previousNotFound, type Cause } from './errors.js';
import { MAX_ITEMS, exactly, itemsOf, referenceIn, type Entry } from './items.js';
import { Recall, type Recalled } from './recall.js';
import type { Link, Owner, ReplyLink, StoredTurns, Turn } from './stored-turns.js';

const sizeOf = (links: Link[]) => links.reduce((sum, { bytes }) => sum + bytes, 0);

/** Reads the stored input that one request names. */
export class LookUp {
  private readonly recalled: Recalled = { holders: [], bytes: 0 };
  private readonly previousId: string;
  /** How much the body could still grow. */
  private readonly room: number;

  /** @param unseen what to say of an id that Keel has no record of */
  constructor(
    private readonly turns: StoredTurns,
    private readonly owner: Owner,
    private readonly request: FastifyRequest,
    private readonly payload: JsonDocument,
    private readonly unseen: Cause,
  ) {
    this.previousId = textAt(payload.value.previous_response_id);
    this.room = request.routeOptions.bodyLimit - payload.bytes.length;
  }

  async run(): Promise<Recall> {
    const { payload, previousId, recalled } = this;
    const references = itemsOf(payload.value).filter((item) => referenceIn(item) !== undefined);
    if (!previousId && references.length === 0) return new Recall(payload, recalled);
    if (references.length > MAX_ITEMS) throw this.tooLarge();
    const { input } = payload.value;
    if (typeof (input ?? '') !== 'string' && !Array.isArray(input))
      throw invalidRequest('input', 'expected text or a list of items');

    const ids = references.map((item) => referenceIn(item) ?? '');
    const located = await this.turns.locate(this.owner, previousId ? [previousId, ...ids] : ids);
    const previous = previousId ? this.previousAt(located.get(previousId)) : undefined;
    const replies = new Map<string, ReplyLink>();
    for (const [index, id] of ids.entries()) {
      const link = located.get(id);
      if (typeof link === 'object') replies.set(id, link);
      else if (link) recalled.refusal ??= itemNotFound(id, link);
      // A conversation can do without reasoning that nobody has.
      else if (objectAt(references[index]).type !== 'reasoning')
        recalled.unknown ??= itemNotFound(id, this.unseen);
    }
    recalled.holders = [...replies.values(), ...(previous ? [previous] : [])].map(({ holder }) => holder);
    if (!recalled.refusal && recalled.holders.length > 0)
      recalled.entries = await this.read(previous, replies);
    return new Recall(payload, recalled, previous && previousId);
  }

  private previousAt(link: ReplyLink | Cause | undefined): ReplyLink | undefined {
    const { recalled, previousId } = this;
    if (typeof link === 'string') recalled.refusal = previousNotFound(previousId, link);
    else if (link?.id === this.turns.replyRow(this.owner, previousId)) return link;
    else recalled.unknown = previousNotFound(previousId, this.unseen);
    return undefined;
  }

  /** Sizes are added up first, so that nothing is read that would not fit. */
  private async read(
    previous: ReplyLink | undefined,
    replies: Map<string, ReplyLink>,
  ): Promise<Entry[] | ApiError> {
    const { recalled } = this;
    const chain = previous ? [...(await this.turns.inputOf(this.owner, previous)), previous] : [];
    const rows = new Map([...chain, ...replies.values()].map((link) => [link.id, link]));
    const size = sizeOf([...rows.values()]);
    if (size > this.room) return this.tooLarge();
    this.request.holdMore(size);
    const turns = await this.turns.read(this.owner, [...rows.keys()]);

    const history = previous ? this.historyOf(chain, turns) : [];
    if (history instanceof ApiError) return history;
    recalled.bytes = sizeOf(chain);
    const own = this.ownEntries(replies, turns);
    if (own instanceof ApiError) return own;
    // An item that is named many times is read once, and sent each time.
    if (recalled.bytes > this.room || history.length + own.length > MAX_ITEMS) return this.tooLarge();
    if (recalled.bytes > size) this.request.holdMore(recalled.bytes - size);
    return [...history, ...own];
  }

  private historyOf(chain: Link[], turns: Map<string, Turn>): Entry[] | ApiError {
    const read = chain.flatMap(({ id }) => turns.get(id) ?? []);
    if (read.length < chain.length || chain[0]?.parent_id)
      return previousNotFound(this.previousId, 'deleted');
    if (!read.at(-1)?.hasInput) return previousNotFound(this.previousId, 'partial');
    return read.flatMap(({ entries }) => entries);
  }

  /** The request's own input, with each stored item in the place of its reference. */
  private ownEntries(replies: Map<string, Link>, turns: Map<string, Turn>): Entry[] | ApiError {
    const stored = new Map<unknown, { entry: Entry; bytes?: number }>();
    for (const [row, { entries }] of turns) {
      for (const entry of entries) {
        const id = textAt(objectAt(entry.item).id);
        if (replies.get(id)?.id === row) stored.set(id, { entry });
      }
    }
    const entries: Entry[] = [];
    for (const item of itemsOf(exactly(this.payload))) {
      const id = referenceIn(item);
      const found = stored.get(id);
      if (id !== undefined && replies.has(id) && !found) return itemNotFound(id, this.unseen);
      if (found) this.recalled.bytes += found.bytes ??= Buffer.byteLength(writeExact({ ...found.entry }));
      entries.push(found?.entry ?? { item });
    }
    return entries;
  }

  private tooLarge(): ApiError {
    return conversationTooLarge(this.request.routeOptions.bodyLimit);
  }
}
