import { Link } from 'wouter';
import { saveFile } from '../../api/download.js';
import { useGet } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { dollars } from '../../text/money.js';
import { count, humanize } from '../../text/words.js';
import { ActionButton } from '../../ui/form.js';
import { Card, Page, Segments } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { Clipped } from '../../ui/values.js';
import { SubjectLink } from '../activity/links.js';
import { Gauges } from '../budgets/gauges.js';
import { PendingNotice, usePendingChanges } from '../tools/standing.js';
import {
  DenialReasons,
  FailureCauses,
  PERIODS,
  Ranking,
  SpendByModel,
  Trends,
  providerText,
  usePeriod,
  type Period,
} from './usage.js';

/** The API's words for these are not the ones used everywhere else. */
const OUTCOMES: Record<string, string> = {
  challenged: 'Awaiting approval',
  completed: 'Succeeded',
  errored: 'Failed',
};

function Outcomes({ period }: { period: Period }) {
  const { project } = useWorkspace();
  const summary = useGet(
    '/v1/dashboard/observability/summary',
    { query: { project_id: project.id, window: period } },
    { live: true },
  );
  return (
    <Card title="Requests by outcome">
      <Loaded query={summary}>
        {({ breakdowns }) => (
          <Ranking
            empty="No requests in this period"
            format={count}
            rows={breakdowns.request_counts_by_status.map((row) => [
              OUTCOMES[row.status] ?? humanize(row.status),
              row.count,
            ])}
          />
        )}
      </Loaded>
    </Card>
  );
}

export function OverviewPage() {
  const { keel, project } = useWorkspace();
  const [period, setPeriod] = usePeriod();
  const query = { project_id: project.id, window: period };
  const usage = useGet(
    '/v1/dashboard/observability/usage',
    { query: { ...query, limit: 6 } },
    { live: true },
  );
  const limits = useGet('/v1/limits', {}, { live: true });
  async function saveChargeback() {
    const reply = await keel.download('/v1/dashboard/observability/chargeback', { query });
    saveFile(`keel-chargeback-${period}.csv`, await reply.blob());
  }
  return (
    <Page
      title="Overview"
      actions={
        <>
          <Segments label="Period" options={PERIODS} value={period} onChange={setPeriod} />
          <ActionButton label="Chargeback CSV" run={saveChargeback} />
        </>
      }
    >
      <PendingNotice count={usePendingChanges()} />
      <Loaded query={usage}>
        {(figures) => (
          <>
            <Trends usage={figures} />
            <div className="columns thirds">
              <SpendByModel usage={figures} />
              <Card title="Spend by subject">
                <Ranking
                  empty="No spend in this period"
                  format={dollars}
                  rows={figures.by_subject.map((row) => [<SubjectLink of={row} />, row.spend_usd_micros])}
                />
              </Card>
              <Card title="Spend by team">
                <Ranking
                  empty="No call named a team"
                  format={dollars}
                  rows={(figures.by_team.some(({ team }) => team !== null) ? figures.by_team : []).map(
                    ({ team, spend_usd_micros }) => [
                      team === null ? <span className="muted">No team</span> : <Clipped>{team}</Clipped>,
                      spend_usd_micros,
                    ],
                  )}
                />
              </Card>
              <Card title="Budgets" actions={<Link href="/limits">All limits</Link>}>
                <Loaded query={limits}>{({ items }) => <Gauges limits={items} />}</Loaded>
              </Card>
              <FailureCauses usage={figures} />
              <DenialReasons usage={figures} />
              <Card title="Spend by provider">
                <Ranking
                  empty="No spend in this period"
                  format={dollars}
                  rows={figures.by_provider.map((row) => [
                    <Clipped>{providerText(row.provider)}</Clipped>,
                    row.spend_usd_micros,
                  ])}
                />
              </Card>
              <Outcomes period={period} />
            </div>
          </>
        )}
      </Loaded>
    </Page>
  );
}
