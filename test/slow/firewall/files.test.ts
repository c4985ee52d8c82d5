import { join } from 'node:path';
import { expect, test } from 'vitest';
import { matchesIn } from '../../../bench/firewall/corpus.js';
import { Firewall } from '../../../dist/apps/api/src/firewall/firewall.js';
import { ROOT } from '../../support/processes.js';

test("the baseline matches fewer than 1 in 2,000 of the installed packages' files", () => {
  const { files, matches } = matchesIn(join(ROOT, 'node_modules'), Firewall.baseline);
  expect(files).toBeGreaterThanOrEqual(10_000);
  expect(matches.length / files, JSON.stringify(matches, null, 1)).toBeLessThan(1 / 2000);
}, 300_000);
