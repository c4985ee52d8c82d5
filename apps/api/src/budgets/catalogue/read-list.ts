import { createHash } from 'node:crypto';
import { z } from 'zod';
import { isJsonObject } from '#evidence';
import { likeliest } from '#policy';
import { describeError, invalidRequest } from '../../platform/errors.js';
import { JsonDocument } from '../../platform/http/json-document.js';
import { inTurns } from '../../platform/in-turns.js';
import type { RateCard } from '../rate-card.js';
import { CATALOGUE_FORMAT, catalogueFormat } from './catalogue-format.js';
import { SHIPPED_CATALOGUE } from './catalogue.js';
import type { Loaded } from './entries.js';
import { Entry, leavesOf } from './entry.js';
import { MAX_LIST_BYTES } from './limits.js';
import { listFormat, toCard, type ListedModel } from './list-format.js';
import { isLinear, linear } from './patterns.js';
import { LISTED_PROVIDERS } from './providers.js';

/** Each name and pattern is tried whenever a model is first looked up. */
const MOST_NAMES = 20_000;
const MOST_PATTERNS = 1000;
/** No price has fallen this far at once, but one given for a token and not for a million has. */
const GREATEST_FALL = 100;
const OUTPUTS = ['output', 'output_audio', 'output_image', 'images'] as const;

const OUR_NAMES = new Map([...LISTED_PROVIDERS].map(([name, { listed_as }]) => [listed_as, name]));

export interface ReadList {
  format: 'genai-prices' | typeof CATALOGUE_FORMAT;
  /** Of the text with no byte order mark and with plain line endings. */
  digest: string;
  content: Loaded;
  models: number;
  rules: number;
  skipped: { provider: string; model: string; reason: string }[];
}

const refused = (problem: string) => invalidRequest('text', problem);

function parseJson(text: string): unknown {
  const start = text.trimStart();
  if (start === '') throw refused('the price list is empty');
  if (start.startsWith('<'))
    throw refused("this is a web page, not a price list. Give the raw file's address.");
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    // The parser's message may quote the text, and a wrong file may hold a secret.
    const [, position] = /position (\d+)/.exec(describeError(error)) ?? [];
    const line = position && text.slice(0, Number(position)).split('\n').length;
    const [token] = /^Unexpected (token '.'|end)/u.exec(describeError(error)) ?? [];
    const cause = line ? `at line ${line}` : token?.replace('U', 'u');
    throw refused(`the price list is not valid JSON${cause ? ` (${cause})` : ''}`);
  }
  JsonDocument.parse(`{"list":${text}}`); // refuses a key that is given twice
  return value;
}

function checked<Output>(
  schema: z.ZodType<Output>,
  value: unknown,
  nameOf?: (path: PropertyKey[]) => string,
): Output {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const { path, message } = likeliest(result.error.issues);
  const where = [z.core.toDotPath(path), nameOf?.(path)].filter(Boolean).join(' ');
  throw refused(`at ${where.slice(0, 300) || 'the top'} of the price list: ${message.slice(0, 400)}`);
}

/** Why a price cannot be believed, if it would let a paid model run almost free. */
function implausible(provider: string, model: string, card: RateCard | null): string | undefined {
  const { tariff, source } = SHIPPED_CATALOGUE.lookUp(provider, model);
  const pricesOutput = OUTPUTS.some((bucket) => card?.[bucket]);
  if (source === 'assumed' && card?.input && !pricesOutput && tariff?.on().card.output?.[0]?.rate)
    return 'it has no price for output, which the rest of its family charges for';
  const shipped = source === 'list' ? tariff?.on().card : undefined;
  const fallen = (['input', 'output', 'seconds', 'characters'] as const).find(
    (bucket) => (card?.[bucket]?.[0]?.rate ?? 0) * GREATEST_FALL < (shipped?.[bucket]?.[0]?.rate ?? 0),
  );
  return fallen && `its price for ${fallen} is missing, or under a hundredth of the one that ships with Keel`;
}

function whySkipped(provider: string, model: ListedModel): string | undefined {
  if (leavesOf(model.match).some((leaf) => 'regex' in leaf && !isLinear(leaf.regex)))
    return 'its pattern is not in RE2 syntax';
  return implausible(provider, model.id, new Entry(model, linear, true).cardAt(Date.now()));
}

async function readPublished(given: unknown[]): Promise<Omit<ReadList, 'digest'>> {
  // The entries of providers that Keel cannot call are not read, so nothing in them can be in the way.
  const wanted = given.map((each) =>
    isJsonObject(each) && typeof each.id === 'string' && !OUR_NAMES.has(each.id)
      ? { id: each.id, models: [] }
      : each,
  );
  const idAt = (path: PropertyKey[]) => {
    const model = path
      .slice(0, 3)
      .reduce<unknown>((at, key) => Reflect.get(Object(at) as object, key), given);
    return path.length > 2 && isJsonObject(model) && typeof model.id === 'string' ? `(${model.id})` : '';
  };
  const list = checked(listFormat, wanted, idAt).filter(({ models }) => models.length > 0);
  const twice = list.find(({ id }, index) => list.findIndex((each) => each.id === id) < index);
  if (twice) throw refused(`the price list gives the provider ${twice.id} twice`);
  const leaves = list.flatMap(({ models }) => models.flatMap(({ match }) => leavesOf(match)));
  if (leaves.length > MOST_NAMES || leaves.filter((leaf) => 'regex' in leaf).length > MOST_PATTERNS)
    throw refused(`the price list has more than ${MOST_NAMES} names or ${MOST_PATTERNS} patterns`);

  const skipped: ReadList['skipped'] = [];
  for (const each of list) {
    const provider = OUR_NAMES.get(each.id) ?? each.id;
    const kept: ListedModel[] = [];
    for await (const model of inTurns(each.models)) {
      const reason = whySkipped(provider, model);
      if (reason) skipped.push({ provider, model: model.id, reason });
      else kept.push(model);
    }
    each.models = kept;
  }
  const models = list.reduce((sum, each) => sum + each.models.length, 0);
  const [first] = skipped;
  if (first && skipped.length >= models)
    throw refused(
      `too much of the price list cannot be used, such as ${first.provider}/${first.model}: ${first.reason}`,
    );
  if (models === 0)
    throw refused(
      `the price list has no model of any provider that Keel can call. Their ids are ${[...OUR_NAMES.keys()].join(', ')}`,
    );
  return { format: 'genai-prices', content: { list }, models, rules: 0, skipped };
}

function readCatalogue(given: unknown): Omit<ReadList, 'digest'> {
  const catalogue = checked(catalogueFormat, given);
  const prices = Object.entries(catalogue.prices);
  for (const [ref, price] of prices) {
    const slash = ref.indexOf('/');
    const reason = implausible(ref.slice(0, slash), ref.slice(slash + 1), toCard(price));
    if (reason) throw refused(`${ref}: ${reason}. If that is right, set it as a project price.`);
  }
  const { rules, standard_terms, kind_words } = catalogue;
  if (prices.length + rules.length + standard_terms.length + kind_words.length === 0)
    throw refused('the catalogue has no prices and no rules');
  return {
    format: CATALOGUE_FORMAT,
    content: { catalogue },
    models: prices.length,
    rules: rules.length,
    skipped: [],
  };
}

/** Reads genai-prices' data.json or a catalogue of ours, or throws the 400 that says what is wrong with it. */
export async function readList(given: string): Promise<ReadList> {
  if (Buffer.byteLength(given) > MAX_LIST_BYTES)
    throw refused(`the price list is larger than ${MAX_LIST_BYTES / 2 ** 20} MiB`);
  const text = given.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  const value = parseJson(text);
  const digest = `sha256:${createHash('sha256').update(text).digest('hex')}`;
  if (Array.isArray(value)) return { ...(await readPublished(value)), digest };
  if (isJsonObject(value) && 'format' in value) return { ...readCatalogue(value), digest };
  throw refused(
    `expected genai-prices' data.json, which is a list of providers, or an object whose format is ${CATALOGUE_FORMAT}`,
  );
}
