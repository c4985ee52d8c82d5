import { InvalidArgumentError, Option } from 'commander';

const UNIT_MS = { m: 60_000, h: 3_600_000, d: 86_400_000 };

export const limitOption = (otherwise: number) =>
  new Option('-n, --limit <count>', 'how many to show').default(otherwise).argParser((text) => {
    if (!/^[1-9]\d{0,5}$/.test(text))
      throw new InvalidArgumentError('Expected a whole number from 1 to 999999.');
    return Number(text);
  });

/** Reads a time, or a span such as `30d` that is counted from now in the given direction. */
export const timeValue = (direction: 'ago' | 'ahead') => (text: string) => {
  const [, count, unit] = /^(\d{1,5})([mhd])$/.exec(text) ?? [];
  if (unit) {
    const span = Number(count) * UNIT_MS[unit as keyof typeof UNIT_MS];
    return new Date(Date.now() + (direction === 'ago' ? -span : span)).toISOString();
  }
  if (/^\d{4}-\d\d-\d\d/.test(text)) return text;
  throw new InvalidArgumentError(
    'Expected a date (2026-05-01, in UTC), a time (2026-05-01T09:00:00Z) or a span (30m, 12h, 7d).',
  );
};

export function subjectValue(text: string): { type: string; id: string } {
  const [, type, id] = /^([^:]+):(.+)$/s.exec(text) ?? [];
  if (!type || !id) throw new InvalidArgumentError('Expected <type>:<id>, such as user:42.');
  return { type, id };
}

/** The first `limit` items, without asking for a page that is not needed. */
export async function firstOf<Item>(items: AsyncIterable<Item>, limit = Infinity): Promise<Item[]> {
  const taken: Item[] = [];
  for await (const item of items) if (taken.push(item) >= limit) break;
  return taken;
}

export const pageSize = (limit: number) => Math.min(limit, 200);
