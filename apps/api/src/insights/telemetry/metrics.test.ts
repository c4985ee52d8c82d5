import { expect, test } from 'vitest';
import { MAX_MODELS, Metrics } from './metrics.js';

test('models beyond the limit share one label, and none of their spend is lost', async () => {
  const metrics = new Metrics();
  const ending = { status: 'closed', charge: { inputTokens: 1, outputTokens: 1, costMicros: 2 } };
  for (let n = 0; n < MAX_MODELS + 50; n++)
    metrics.attempt({ permit: { provider: 'p', model: `m${n}` }, ending });
  const series = (await metrics.render()).match(/^keel_spend_usd_micros_total.*/gm);
  expect(series).toHaveLength(MAX_MODELS + 1);
  expect(series.at(-1)).toBe('keel_spend_usd_micros_total{provider="other",model="other"} 100');
});
