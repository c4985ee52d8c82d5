import { Injectable } from '@nestjs/common';
import { Admission } from '../../calls/admission.js';
import { Listings } from './listings.js';
import { Subscriptions } from './notices/subscriptions.js';
import type { Round } from './rounds/round.js';
import { Sessions } from './state/sessions.js';
import { Uses, type Used } from './uses.js';
import type { Introduction } from './wire/protocol.js';
import { CODES, RpcRefusal } from './wire/rpc-errors.js';

type Outcome = Used | { introduction: Introduction };

interface Method {
  answer(round: Round): Promise<Outcome> | Outcome;
  /** The only era that has it. */
  era?: 'legacy' | 'modern';
  /** It checks the key in the commit that decides it, and needs no check before. */
  governed?: true;
}

const NOT_IN_SEARCH = /^(prompts|resources|completion)\//;

/** Every request that the endpoints answer. */
@Injectable()
export class Methods {
  private readonly byName: ReadonlyMap<string, Method>;

  constructor(
    private readonly admission: Admission,
    listings: Listings,
    uses: Uses,
    subscriptions: Subscriptions,
    sessions: Sessions,
  ) {
    const initialize = async ({ visit, params, exchange }: Round) => {
      const outcome = await listings.introduce(visit);
      exchange.headers['mcp-session-id'] = sessions.begin(visit, params.capabilities);
      return outcome;
    };
    this.byName = new Map<string, Method>([
      ['initialize', { era: 'legacy', answer: initialize }],
      ['server/discover', { era: 'modern', answer: ({ visit }) => listings.introduce(visit) }],
      ['ping', { era: 'legacy', answer: () => ({ result: {} }) }],
      ['tools/list', { answer: ({ visit }) => listings.pinned(visit, 'tools') }],
      ['prompts/list', { answer: ({ visit }) => listings.pinned(visit, 'prompts') }],
      ['resources/list', { answer: (round) => listings.resources(round, 'resources') }],
      ['resources/templates/list', { answer: (round) => listings.resources(round, 'resourceTemplates') }],
      ['completion/complete', { answer: (round) => listings.complete(round) }],
      ['tools/call', { governed: true, answer: (round) => uses.named(round, 'tools/call') }],
      ['prompts/get', { governed: true, answer: (round) => uses.named(round, 'prompts/get') }],
      ['resources/read', { governed: true, answer: (round) => uses.read(round) }],
      ['subscriptions/listen', { era: 'modern', answer: (round) => subscriptions.listen(round) }],
      ['resources/subscribe', { era: 'legacy', answer: (round) => subscriptions.subscribe(round, true) }],
      ['resources/unsubscribe', { era: 'legacy', answer: (round) => subscriptions.subscribe(round, false) }],
      ['logging/setLevel', { era: 'legacy', answer: (round) => subscriptions.setLogLevel(round) }],
    ]);
  }

  async answer(round: Round): Promise<Outcome> {
    const { visit, request, modernVersion } = round;
    const era = modernVersion ? 'modern' : 'legacy';
    const method = this.byName.get(request.method);
    if (
      !method ||
      (method.era ?? era) !== era ||
      (visit.endpoint.kind === 'search' && NOT_IN_SEARCH.test(request.method))
    ) {
      const message = `Method not found: ${request.method.slice(0, 100)}`;
      // To a legacy client, a 404 says that its session has ended.
      throw new RpcRefusal(modernVersion ? 404 : 200, { code: CODES.unknownMethod, message });
    }
    if (!method.governed) await this.admission.assertKeyInForce(visit.origin);
    return method.answer(round);
  }
}
