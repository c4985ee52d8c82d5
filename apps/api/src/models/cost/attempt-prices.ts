import { LRUCache } from 'lru-cache';
import { Price, type ModelFacts, type Terms } from '../../budgets/prices.js';
import type { PriceList } from '../../budgets/project-prices.js';
import type { PayloadFacts, ReplyFacts } from '../providers/protocol.js';
import type { Provider } from '../providers/provider.js';

/** A model that may answer a call. */
export interface Candidate {
  model: string;
  terms: Terms | undefined;
  price: Price | null;
  facts: ModelFacts;
  /** It can be billed as well as the others, rather than in their place. */
  afterwards: boolean;
}

type Served = Pick<ReplyFacts, 'model' | 'terms'>;

const NO_COST = new Price({});

const REMEMBERED_MS = 86_400_000;
/** For each price list, what was last served in place of what was asked: a retired alias's successor, or an account's tier. */
const surprises = new WeakMap<PriceList, LRUCache<string, Served>>();

/** The prices that one attempt can be charged at. */
export class AttemptPrices {
  /** The model asked for comes first. */
  readonly candidates: [Candidate, ...Candidate[]];
  /** The price of a model that has none of its own. */
  private readonly unpriced: Price | null;

  constructor(
    private readonly prices: PriceList,
    private readonly provider: Provider,
    model: string,
    { terms, fallbackModels = [], freeUnlessPriced }: PayloadFacts,
  ) {
    this.unpriced = freeUnlessPriced ? NO_COST : null;
    const asked = this.candidate(model, terms);
    this.candidates = [
      asked,
      ...fallbackModels.map((each) =>
        this.candidate(each.model, { ...terms, ...each.terms }, each.afterwards),
      ),
    ];
    const surprise = surprises.get(prices)?.get(this.keyOf(model));
    if (surprise) this.candidates.push({ ...asked, price: this.priceServed(surprise) });
  }

  priceOf(model: string, terms?: Terms): Price | null {
    return (
      this.prices.find(this.provider.name, model, { ...terms, listedAs: this.provider.pricedAs }) ??
      this.unpriced
    );
  }

  factsOf(model: string): ModelFacts {
    return this.prices.factsOf(this.provider.name, model, { listedAs: this.provider.pricedAs });
  }

  /** The price of the model that a reply names, on the terms that it names. Where it is silent, as they were asked. */
  priceServed({ model, terms: given }: Served): Price | null {
    // A reply names a dated snapshot of its model, so the longest name that begins it is the one that answered.
    let named: Candidate | undefined;
    for (const each of this.candidates)
      if (model?.startsWith(each.model) && each.model.length > (named?.model.length ?? 0)) named = each;
    const asked = named ?? this.candidates[0];
    if (!given && (!model || model === asked.model)) return asked.price;
    const terms = {
      serviceTier: given?.serviceTier ?? asked.terms?.serviceTier,
      speed: given?.speed ?? asked.terms?.speed,
      region: given?.region ?? asked.terms?.region,
    };
    return model ? this.served(asked, model, terms) : this.priceOf(asked.model, terms);
  }

  /** Notes a reply that was dearer than anything held for, so that later calls to its model hold that price too. */
  remember({ model, terms }: Served, price: Price): void {
    const { input, output } = price.plainRates(0);
    const wasHeld = ({ price: held }: Candidate) =>
      !held || (held.plainRates(0).input >= input && held.plainRates(0).output >= output);
    if (this.candidates.some(wasHeld)) return;
    const known =
      surprises.get(this.prices) ?? new LRUCache<string, Served>({ max: 1000, ttl: REMEMBERED_MS });
    surprises.set(this.prices, known.set(this.keyOf(this.candidates[0].model), { model, terms }));
  }

  private served({ model }: Candidate, served: string, terms: Terms | undefined): Price | null {
    return this.prices.served(this.provider.name, model, served, {
      ...terms,
      listedAs: this.provider.pricedAs,
    });
  }

  private candidate(model: string, terms: Terms | undefined, afterwards = false): Candidate {
    return { model, terms, price: this.priceOf(model, terms), facts: this.factsOf(model), afterwards };
  }

  private keyOf(model: string): string {
    return `${this.provider.name}\n${model}`;
  }
}
