import { z } from 'zod';

/** Times are counted in bins, each this many to a doubling, so that percentiles add up over any window. */
export const BINS_PER_DOUBLING = 8;

const percentiles = z
  .object({ count: z.int(), p50: z.int(), p95: z.int(), p99: z.int() })
  .meta({ id: 'Percentiles', description: 'In milliseconds, to within 5%.' })
  .nullable();

export const latencySchema = z
  .object({ duration_ms: percentiles, first_token_ms: percentiles })
  .describe('Of calls that a provider answered in full. Null where there are none, and for one subject.');

export function percentilesOf(
  bins: { milliseconds: number; request_count: number }[],
): z.infer<typeof percentiles> {
  const count = bins.reduce((sum, bin) => sum + bin.request_count, 0);
  if (count === 0) return null;
  const ascending = bins.toSorted((a, b) => a.milliseconds - b.milliseconds);
  const at = (percent: number) => {
    let seen = 0;
    return ascending.find((bin) => (seen += bin.request_count) * 100 >= count * percent)?.milliseconds ?? 0;
  };
  return { count, p50: at(50), p95: at(95), p99: at(99) };
}
