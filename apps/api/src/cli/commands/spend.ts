import { Option, type Command } from 'commander';
import type { Schemas } from '#sdk';
import { limitOption, timeValue } from '../option-values.js';
import { remoteCommand, remotely, type Session } from '../session.js';
import { isToolProvider, targetHeading, targetText } from '../targets.js';
import { dollars, table, toSecond } from '../terminal.js';

type Overview = Schemas['UsageOverview'];
type Row = Omit<Overview['by_provider'][number], 'provider'> & { name: string };

const BREAKDOWNS = {
  model: ({ by_model }) => by_model.map((row) => ({ ...row, name: targetText(row) })),
  provider: ({ by_provider }) =>
    by_provider.map((row) => ({ ...row, name: isToolProvider(row.provider) ? 'MCP tools' : row.provider })),
  subject: ({ by_subject }) =>
    by_subject.map((row) => ({
      ...row,
      name: row.subject_name === row.subject_id ? `${row.subject_type}:${row.subject_id}` : row.subject_name,
    })),
  team: ({ by_team }) => by_team.map((row) => ({ ...row, name: row.team ?? '(no team)' })),
} satisfies Record<string, (overview: Overview) => Row[]>;

interface Options {
  from?: string;
  to?: string;
  by: keyof typeof BREAKDOWNS;
  limit: number;
  allProjects?: true;
}

function caveats({
  estimated_spend_usd_micros: estimated,
  unpriced_count: unpriced,
  cache_savings_usd_micros: saved,
}: Overview['totals']): string[] {
  return [
    ...(estimated > 0
      ? [`${dollars(estimated)} of that is an estimate, because no usage was reported.`]
      : []),
    ...(unpriced > 0 ? [`Calls to models with no price, which are left out: ${unpriced}.`] : []),
    ...(saved > 0 ? [`The cache saved ${dollars(saved)} more.`] : []),
  ];
}

async function spend(session: Session, { from, to, by, limit, allProjects }: Options): Promise<void> {
  const project_id = allProjects ? undefined : await session.projectId();
  const overview = await session
    .client()
    .request('get', '/v1/dashboard/observability/usage', { query: { project_id, from, to, limit } });
  const { window, totals } = overview;
  const heading =
    by === 'model' ? targetHeading(overview.by_model.map(({ provider }) => provider)) : by.toUpperCase();
  session.print(overview, [
    `${dollars(totals.spend_usd_micros)} from ${toSecond(window.from)} to ${toSecond(window.to)}`,
    ...caveats(totals),
    '',
    ...table<Row>(BREAKDOWNS[by](overview), 'There were no requests.', (row) => ({
      [heading]: row.name,
      SPEND: dollars(row.spend_usd_micros),
      REQUESTS: row.request_count,
      DENIED: row.deny_count,
      FAILED: row.error_count,
    })),
  ]);
}

export function spendCommand(): Command {
  return remoteCommand('spend', 'show what was spent, and on what')
    .option('--from <time>', 'a date, or a span back from now such as 30d (default: 24h)', timeValue('ago'))
    .option('--to <time>', 'the end, which is left out (default: now)', timeValue('ago'))
    .addOption(
      new Option('--by <breakdown>', 'what each row is').choices(Object.keys(BREAKDOWNS)).default('model'),
    )
    .addOption(new Option('--all-projects', 'every project that you may see').conflicts('project'))
    .addOption(limitOption(20))
    .action(remotely(spend));
}
