import { expect, onTestFinished } from 'vitest';
import { useEveryProvider } from '../../support/calls.js';
import { succeeded } from '../../support/client.js';
import { advanceClock } from '../../support/counters.js';
import { eventually } from '../../support/evidence.js';
import { dailyCap } from '../../support/limits.js';
import { createProject } from '../../support/project.js';
import { openProvider } from './provider/server.js';

export const DOLLAR = 1_000_000;
const HOUR = 3_600_000;

/** A project with a daily cap, whose providers are all one stand-in that keeps its own bill. */
export async function budgeted(cap, planFor = undefined, { rules = [], owner = undefined } = {}) {
  const [project, provider] = await Promise.all([createProject(owner), openProvider(planFor)]);
  onTestFinished(provider.close);
  // At midnight the cap would reset mid-test.
  if (!owner && Date.now() % (24 * HOUR) > 23.5 * HOUR) await advanceClock(project, HOUR);
  await useEveryProvider(project, provider.url);
  await project.addPolicy(dailyCap(cap), ...rules);

  /** The project's limits, the daily cap first, once no call holds anything. */
  const settledLimits = () =>
    eventually(async () => {
      const { items } = await succeeded(project.owner.get('/v1/limits?scopes=200'));
      expect(items.filter(({ held }) => held > 0)).toEqual([]);
      return items.toSorted((one, other) => one.rule_index - other.rule_index);
    });

  /** Checks the two promises of a budget against the provider's bill, and gives both amounts. */
  async function expectBudgetKept() {
    const [{ spent: charged }] = await settledLimits();
    const billed = provider.bill();
    expect(billed, 'the bill, against the cap').toBeLessThanOrEqual(cap);
    expect(charged, "Keel's charge, against the bill").toBeGreaterThanOrEqual(billed);
    return { billed, charged };
  }

  return { project, client: project.client, provider, settledLimits, expectBudgetKept };
}
