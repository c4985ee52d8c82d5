import { useSearchParams } from 'wouter';
import type { Schemas } from '#sdk';
import { useNamed } from '../../api/names.js';
import { useGet } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { revealed } from '../../text/words.js';
import { Card, Page, Segments } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Gauges } from '../budgets/gauges.js';
import { DenialReasons, PERIODS, SpendByModel, Trends, usePeriod } from '../overview/usage.js';
import { Feed } from './feed.js';

export function SubjectPage() {
  const { project } = useWorkspace();
  const [search] = useSearchParams();
  const subject = { subject_type: search.get('type') ?? '', subject_id: search.get('id') ?? '' };
  const written = `${subject.subject_type}:${subject.subject_id}`;
  const name = useNamed(subject.subject_type === 'api_key' ? written : '') || written;
  const scope = `${subject.subject_type.replace(/[%:]/g, encodeURIComponent)}:${subject.subject_id}`;
  const isOwn = (limit: Schemas['Limit']) =>
    limit.per === 'key'
      ? `api_key:${limit.scope}` === written
      : limit.per === 'subject' && limit.scope === scope;
  const [period, setPeriod] = usePeriod();
  const query = { project_id: project.id, window: period, limit: 6, ...subject };
  const usage = useGet('/v1/dashboard/observability/usage', { query }, { live: true });
  const limits = useGet('/v1/limits', { query: { scopes: 200 } }, { live: true });
  return (
    <Page
      title={revealed(name)}
      note="What this subject has asked for, and what it has cost."
      actions={<Segments label="Period" options={PERIODS} value={period} onChange={setPeriod} />}
    >
      <Loaded query={usage}>
        {(figures) => (
          <>
            <Trends usage={figures} subject={written} />
            <div className="columns thirds">
              <SpendByModel usage={figures} />
              <DenialReasons usage={figures} />
              <Card title="Its own budgets">
                <Loaded query={limits}>{({ items }) => <Gauges limits={items.filter(isOwn)} />}</Loaded>
              </Card>
            </div>
          </>
        )}
      </Loaded>
      <Card title="Activity">
        <Feed filters={subject} empty={<Empty title="No permit names this subject" />} />
      </Card>
    </Page>
  );
}
