import { expect, test } from 'vitest';
import { MAX_MODELS, MAX_TOOLS, Metrics } from './metrics.js';

const ending = { status: 'closed', charge: { inputTokens: 1, outputTokens: 1, costMicros: 2 } };
const signing = (facts) => ({ resource_attributes_json: { facts } });
const modelCall = (model) => ({ permit: { provider: 'p', model, signed: signing({}) }, ending });

test('models beyond the limit share one label, and none of their spend is lost', async () => {
  const metrics = new Metrics();
  for (let n = 0; n < MAX_MODELS + 50; n++) metrics.attempt(modelCall(`m${n}`));
  const series = (await metrics.render()).match(/^keel_spend_usd_micros_total.*/gm);
  expect(series).toHaveLength(MAX_MODELS + 1);
  expect(series.at(-1)).toBe('keel_spend_usd_micros_total{provider="other",model="other"} 100');
});

test('tools have a limit of their own, and leave the labels of models free', async () => {
  const metrics = new Metrics();
  for (let n = 0; n < MAX_TOOLS + 50; n++) {
    const facts = { kind: 'tool', action: { name: 'mcp.tool.call' }, attrs: { server: 's', tool: `t${n}` } };
    metrics.attempt({ permit: { provider: 'mcp', model: `s__t${n}`, signed: signing(facts) }, ending });
  }
  metrics.attempt(modelCall('late'));
  const text = await metrics.render();
  const series = text.match(/^keel_mcp_spend_usd_micros_total.*/gm);
  expect(series).toHaveLength(MAX_TOOLS + 1);
  expect(series.at(-1)).toBe('keel_mcp_spend_usd_micros_total{server="other",name="other"} 100');
  expect(text.match(/^keel_spend_usd_micros_total.*/gm)).toEqual([
    'keel_spend_usd_micros_total{provider="p",model="late"} 2',
  ]);
});
