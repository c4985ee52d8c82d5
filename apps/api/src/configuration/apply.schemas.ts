import { z } from 'zod';
import { instant } from '../platform/http/validation.js';
import { backtestRecord } from '../policies/backtest.schemas.js';
import { warningList } from '../policies/policies.schemas.js';
import { configuration } from './configuration.js';
import { difference } from './differences.js';

export const applyRequest = z
  .strictObject({
    config: configuration,
    prune: z
      .boolean()
      .default(false)
      .describe('In each section that is given, remove what it does not name.'),
    dry_run: z.boolean().default(false).describe('Change nothing, and add a backtest if the rules differ.'),
    backtest_from: instant.optional().describe('Where the backtest begins. By default, seven days ago.'),
  })
  .meta({ id: 'ApplyConfig' });
export type ApplyRequest = z.infer<typeof applyRequest>;

const entry = z.object({
  kind: z.enum(['provider', 'model', 'price', 'mcp_server', 'policy', 'key']),
  name: z.string(),
});
export type Entry = z.infer<typeof entry>;

const change = entry
  .extend({
    action: z.enum(['create', 'update', 'remove', 'move']).describe('A policy moves in the running order.'),
    differences: z.array(difference).describe('A secret is shown as "(secret)".'),
  })
  .meta({ id: 'ConfigChange' });
export type Change = z.infer<typeof change>;

export const applyRecord = z
  .object({
    applied: z.boolean().describe('False for a dry run, and when nothing differs.'),
    changes: z.array(change),
    kept: z.array(entry).describe('What the project has and the configuration does not name. It stays.'),
    backtest: backtestRecord.nullable(),
    warnings: warningList,
    created_keys: z
      .array(z.object({ name: z.string(), id: z.uuid(), raw_key: z.string() }))
      .optional()
      .describe('Shown only here.'),
  })
  .meta({ id: 'AppliedConfig' });
export type ApplyRecord = z.infer<typeof applyRecord>;
