import { z } from 'zod';
import { ENVELOPE_METER, microsSchema, totals, type Counter, type EnvelopeTerms } from '#policy';
import type { ConfigView } from '../ledger/config.js';
import type { TenantDb } from '../platform/database/database.js';
import type { BudgetEnvelope } from '../platform/database/generated/client.js';
import { notFound } from '../platform/errors.js';
import { shortText, timestamp, uuid } from '../platform/http/validation.js';
import { isUuid, newId } from '../platform/ids.js';
import type { Author, Chain } from './administration.js';
import { account } from './counters.js';

const terms = { name: shortText, total_budget_usd_micros: microsSchema, is_active: z.boolean() };

export const newEnvelope = z
  .strictObject({ project_id: uuid, ...terms, is_active: z.boolean().default(true) })
  .meta({ id: 'NewBudgetEnvelope' });
export type NewEnvelope = z.infer<typeof newEnvelope>;

export const envelopePatch = z.strictObject(terms).partial().meta({ id: 'BudgetEnvelopePatch' });
export type EnvelopePatch = z.infer<typeof envelopePatch>;

export const envelopeTotals = {
  total_budget_usd_micros: z.int(),
  reserved_budget_usd_micros: z.int(),
  spent_budget_usd_micros: z.int(),
  remaining_budget_usd_micros: z
    .int()
    .describe('Below zero after an overrun, or when the total was lowered.'),
};

export const envelopeRecord = z
  .object({
    id: uuid,
    project_id: uuid,
    ...terms,
    ...envelopeTotals,
    created_at: timestamp,
    updated_at: timestamp,
  })
  .meta({ id: 'BudgetEnvelope' });

export function toTotals(total: number, { spent, held }: { spent: number; held: number }) {
  return {
    total_budget_usd_micros: total,
    reserved_budget_usd_micros: held,
    spent_budget_usd_micros: spent,
    remaining_budget_usd_micros: total - held - spent,
  };
}

const termsOf = ({ total_micros, is_active }: BudgetEnvelope): EnvelopeTerms => ({
  total_micros: Number(total_micros),
  is_active,
});

const find = (db: TenantDb, project_id: string, id: string) =>
  db.budgetEnvelope.findUnique({ where: { project_id_id: { project_id, id } } });

/** An envelope's terms, by its id. */
export const envelopeTerms: ConfigView<EnvelopeTerms | undefined> = async (db, projectId, id) => {
  const envelope = isUuid(id) ? await find(db, projectId, id) : null;
  return envelope ? termsOf(envelope) : undefined;
};

/** A project's envelopes with their balances, oldest first; or only those in `ids`. */
export async function listEnvelopes(db: TenantDb, project_id: string, ids?: string[]) {
  const envelopes = await db.budgetEnvelope.findMany({
    where: { project_id, id: { in: ids } },
    orderBy: { id: 'asc' },
  });
  const keys = envelopes.map(({ id }) => account(ENVELOPE_METER, id).key);
  const counters = await db.counter.findMany({ where: { project_id, key: { in: keys } } });
  const byId = new Map(counters.map(({ scope, buckets }) => [scope, buckets as unknown as Counter]));
  const items = envelopes.map(
    ({ total_micros, created_at, updated_at, ...envelope }): z.infer<typeof envelopeRecord> => ({
      ...envelope,
      ...toTotals(Number(total_micros), totals(byId.get(envelope.id) ?? [])),
      created_at: created_at.toISOString(),
      updated_at: updated_at.toISOString(),
    }),
  );
  return { items };
}

async function record(
  db: TenantDb,
  chain: Chain,
  { actor }: Author,
  change: string,
  envelope: BudgetEnvelope,
) {
  chain.append({
    type: `budget_envelope.${change}`,
    resource: { type: 'budget_envelope', id: envelope.id },
    payload: { envelope: termsOf(envelope), ...actor },
  });
  return (await listEnvelopes(db, envelope.project_id, [envelope.id])).items[0];
}

export async function createEnvelope(
  db: TenantDb,
  chain: Chain,
  author: Author,
  input: Omit<NewEnvelope, 'project_id'>,
) {
  const { name, is_active, total_budget_usd_micros: total_micros } = input;
  const times = { created_at: chain.now, updated_at: chain.now };
  const data = { project_id: author.projectId, id: newId(), name, is_active, total_micros, ...times };
  return record(db, chain, author, 'created', await db.budgetEnvelope.create({ data }));
}

export async function updateEnvelope(
  db: TenantDb,
  chain: Chain,
  author: Author,
  id: string,
  patch: EnvelopePatch,
) {
  if (!(await find(db, author.projectId, id))) throw notFound('budget envelope');
  const { total_budget_usd_micros: total_micros, ...rest } = patch;
  const envelope = await db.budgetEnvelope.update({
    where: { project_id_id: { project_id: author.projectId, id } },
    data: { ...rest, total_micros, updated_at: chain.now },
  });
  return record(db, chain, author, 'updated', envelope);
}
