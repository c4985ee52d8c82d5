import { Inject, Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { JsonObject } from '#evidence';
import { redact } from '../../../firewall/redact.js';
import { Screening } from '../../../models/inspect/screening.js';
import type { Execution, Presenter } from '../../../models/model-call.js';
import { openAiCompaction } from '../../../models/providers/openai/compaction.js';
import { openAiInputTokens } from '../../../models/providers/openai/input-tokens.js';
import { openAiResponses } from '../../../models/providers/openai/responses.js';
import type { Protocol } from '../../../models/providers/protocol.js';
import { objectsAt } from '../../../models/providers/reply-fields.js';
import { writeExact } from '../../../models/translation/exact-json.js';
import { errorCode } from '../../../platform/errors.js';
import { JsonDocument } from '../../../platform/http/json-document.js';
import { log } from '../../../platform/log.js';
import { SETTINGS, type Settings } from '../../../platform/settings.js';
import { replyNotFound, type Cause } from './errors.js';
import { MAX_ITEMS, exactly, itemsOf, type Entry } from './items.js';
import { LookUp } from './look-up.js';
import type { Recall } from './recall.js';
import { watched } from './reply-watch.js';
import { StoredTurns, type Owner } from './stored-turns.js';

const NAMING_PROTOCOLS = new Set([openAiResponses, openAiCompaction, openAiInputTokens]);
const BLANK_TURN = { role: 'user', content: '' };

export const mayNameStored = (protocol: Protocol) => NAMING_PROTOCOLS.has(protocol);

/** Lets a Responses client name earlier replies and their items, whichever provider it talks to. */
@Injectable()
export class Conversations {
  private readonly isOn: boolean;
  private readonly unseen: Cause;

  constructor(
    @Inject(SETTINGS) settings: Settings,
    private readonly turns: StoredTurns,
    private readonly screening: Screening,
  ) {
    this.isOn = settings.KEEL_CONVERSATION_TTL_SECONDS > 0;
    this.unseen = this.isOn ? 'unknown' : 'off';
  }

  recall(owner: Owner, request: FastifyRequest, payload: JsonDocument): Promise<Recall> {
    return new LookUp(this.turns, owner, request, payload, this.unseen).run();
  }

  /** The same presenter, which also stores the reply if that is wanted. */
  keeping(presenter: Presenter, owner: Owner, recall: Recall): Presenter {
    const { previousId, payload } = recall;
    const store = this.isOn && payload.value.store !== false;
    if (payload.value.store === false && previousId === undefined) return presenter;
    return watched(presenter, {
      echo: ({ attempt }) => ({
        ...(attempt.translator && { store }),
        ...(previousId &&
          !attempt.payload.value.previous_response_id && { previous_response_id: previousId }),
      }),
      keep: async (execution, reply) => {
        if (!store) return;
        // The caller is owed its reply even if the next turn cannot name it. An error's message could quote it.
        await this.keep(owner, recall, execution, reply).catch((error: unknown) =>
          log.warn({ permit_id: execution.permit.id, reason: errorCode(error) }, 'could not store a reply'),
        );
      },
    });
  }

  async get(owner: Owner, id: string): Promise<JsonObject> {
    const reply = await this.turns.reply(owner, await this.rowOf(owner, id));
    if (!reply) throw replyNotFound(id, 'deleted');
    return reply;
  }

  async delete(owner: Owner, id: string) {
    await this.turns.delete(owner, await this.rowOf(owner, id));
    return { id, object: 'response' as const, deleted: true as const };
  }

  private async rowOf(owner: Owner, id: string): Promise<string> {
    const link = (await this.turns.locate(owner, [id])).get(id) ?? this.unseen;
    if (typeof link === 'string') throw replyNotFound(id, link);
    if (link.id !== this.turns.replyRow(owner, id)) throw replyNotFound(id, this.unseen);
    return link.id;
  }

  private async keep(owner: Owner, { conversation }: Recall, execution: Execution, reply: JsonObject) {
    const { output, ...rest } = reply;
    if (typeof rest.id !== 'string') return;
    const provider = execution.attempt.translator ? null : execution.permit.provider;
    const isWhole = conversation && conversation.length <= MAX_ITEMS;
    await this.turns.keep(owner, {
      id: rest.id,
      rest,
      output: objectsAt(output),
      by: { provider, held: provider !== null && rest.store === true },
      input: isWhole ? await this.masked(owner, execution, conversation) : undefined,
    });
  }

  /** Input is stored as it was sent, so that no later change of the rules can release what they masked. */
  private async masked(
    key: Owner,
    { config, permit }: Execution,
    entries: Entry[],
  ): Promise<Entry[] | undefined> {
    const { redactions } = permit.verdict;
    if (!redactions && !permit.signed.resource_attributes_json.facts.firewall?.masked) return entries;
    // Between two turns of the user's, every item is history, which the firewall masks.
    const input = [BLANK_TURN, ...entries.map(({ item }) => item), BLANK_TURN];
    const history = { protocol: openAiResponses, payload: JsonDocument.parse(writeExact({ input })) };
    const { firewall, payload } = await this.screening.of(config, { key }, history);
    if (firewall.blocked) return undefined;
    const items = itemsOf(
      exactly(redactions ? JsonDocument.parse(redact(payload, redactions).text) : payload),
    );
    return entries.map((entry, index) => ({ ...entry, item: items[index + 1] }));
  }
}
