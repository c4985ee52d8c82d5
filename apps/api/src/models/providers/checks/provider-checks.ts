import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { LISTED_PROVIDERS } from '../../../budgets/catalogue/providers.js';
import { priceList, type PriceList } from '../../../budgets/project-prices.js';
import { Database } from '../../../platform/database/database.js';
import { notFound } from '../../../platform/errors.js';
import { Outbound, hostnameOf } from '../../../platform/outbound/outbound.js';
import { Vault } from '../../../platform/secrets/vault.js';
import { openConnection } from '../endpoints/connection.js';
import { openSettings, providerRecord, type ProviderRecord } from '../endpoints/stored-providers.js';
import { likelyMistakeIn, mistakeIn, otherSpellingOf } from './base-urls.js';
import { probe, type Probe } from './probe.js';
import {
  keyRefused,
  noApiAt,
  privateAddress,
  providerProblem,
  unpricedModels,
  type ProviderProblem,
} from './problems.js';

/** Longer than a connection may take, so that a failure to make one is named. */
const TEST_TIMEOUT_MS = 15_000;

export const checkedProvider = providerRecord
  .extend({ problems: z.array(providerProblem).describe('What can be seen without asking the provider.') })
  .meta({ id: 'ProviderKey' });
type Checked = z.infer<typeof checkedProvider>;

export const providerTest = z
  .object({
    provider: z.string(),
    ok: z.boolean().describe('Whether the provider answered, and accepted the key.'),
    message: z.string(),
    problems: z.array(providerProblem),
  })
  .meta({ id: 'ProviderTest' });

type Setup = Pick<ProviderRecord, 'provider' | 'kind' | 'models'>;

/** @param offered the models that the provider itself lists */
function priceProblem(prices: PriceList, { provider, kind, models }: Setup, offered: string[] = []) {
  const unpriced = (models ?? offered).filter((model) => !prices.find(provider, model, { listedAs: kind }));
  const hasList = LISTED_PROVIDERS.has(kind);
  // A large provider always offers a few that no list prices, and that nobody here has asked for.
  if (hasList && !models && unpriced.length < offered.length) return undefined;
  const hasNone = !hasList && !prices.ownPrices.some((price) => price.provider === provider);
  return unpriced.length > 0 || hasNone ? unpricedModels(provider, unpriced) : undefined;
}

const found = (...problems: (ProviderProblem | undefined)[]) => problems.filter((each) => each !== undefined);

/** Finds what would make a provider's calls fail, while whoever set it up is still there to fix it. */
@Injectable()
export class ProviderChecks {
  constructor(
    private readonly database: Database,
    private readonly vault: Vault,
    private readonly outbound: Outbound,
  ) {}

  /** Adds the problems that are certain without the network. */
  async review(projectId: string, records: ProviderRecord[]): Promise<Checked[]> {
    const prices = await this.pricesOf(projectId);
    return records.map((record) => this.checked(record, prices, mistakeIn));
  }

  /** The same for one that was just saved, with what is only likely, which would be noise beside one that works. */
  async saved(projectId: string, record: ProviderRecord): Promise<Checked> {
    return this.checked(record, await this.pricesOf(projectId), likelyMistakeIn);
  }

  async test(project_id: string, provider: string): Promise<z.infer<typeof providerTest>> {
    const stored = await this.database.tenant(project_id, (db) =>
      db.providerKey.findUnique({ where: { project_id_provider: { project_id, provider } } }),
    );
    if (!stored) throw notFound('provider key');
    const { kind } = stored;
    const settings = openSettings(this.vault, stored);
    const signal = AbortSignal.timeout(TEST_TIMEOUT_MS);
    const ask = async (base_url = settings.base_url) => {
      const connection = await openConnection(provider, kind, { ...settings, base_url });
      if (!connection) throw notFound('provider key');
      return probe(this.outbound, connection, signal);
    };

    const first = await ask();
    const { problem, answer } = settings.base_url
      ? await findPath(kind, settings.base_url, first, ask)
      : { answer: first };
    const problems = found(
      first.outcome === 'not_allowed' ? privateAddress(hostnameOf(first.url)) : undefined,
      problem,
      answer.outcome === 'key_refused' ? keyRefused(Boolean(settings.raw_key)) : undefined,
      priceProblem(
        await this.pricesOf(project_id),
        { provider, kind, models: settings.models },
        answer.models,
      ),
    );
    return { provider, ok: first.outcome === 'ok', message: first.message, problems };
  }

  private checked(record: ProviderRecord, prices: PriceList, judgePath: typeof mistakeIn): Checked {
    const { base_url, kind } = record;
    const url = base_url ? new URL(base_url) : undefined;
    const problems = found(
      url && this.outbound.refuses(url) ? privateAddress(hostnameOf(url)) : undefined,
      base_url ? judgePath(kind, base_url) : undefined,
      priceProblem(prices, record),
    );
    return { ...record, problems };
  }

  private pricesOf(projectId: string): Promise<PriceList> {
    return this.database.tenant(projectId, (db) => priceList(db, projectId, ''));
  }
}

/** What is wrong with a base URL's path, and the answer from the best address that was found. */
async function findPath(
  kind: string,
  baseUrl: string,
  first: Probe,
  ask: (baseUrl: string | undefined) => Promise<Probe>,
): Promise<{ problem?: ProviderProblem; answer: Probe }> {
  const mistake = mistakeIn(kind, baseUrl);
  if (first.outcome === 'not_allowed' || first.outcome === 'unreached')
    return { problem: likelyMistakeIn(kind, baseUrl), answer: first };
  if (first.outcome !== 'no_api') return { problem: mistake, answer: first };
  const problem = mistake ?? otherSpellingOf(baseUrl);
  const answer = await ask(problem.base_url);
  if (answer.outcome === 'ok' || answer.outcome === 'key_refused') return { problem, answer };
  return { problem: mistake ?? noApiAt(first.url), answer: first };
}
